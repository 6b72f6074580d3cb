using Likewise.Engine.Pixels;

namespace Likewise.Engine.Artistic;

/// <summary>
/// A clip's colours, on a grid in a few frames that are spread over it. All its keys share one mapping of those, or a thing would change
/// its paint as others come into view.
/// </summary>
public sealed class ColorSamples
{
    private const int Side = 32, MostFrames = 16;

    private readonly int[] _frames;

    /// <summary>The grids fill a square, whose rest is transparent and does not count.</summary>
    private readonly Image _grids;

    /// <param name="frames">How many the clip has.</param>
    public ColorSamples(int frames)
    {
        _frames = new int[Math.Min(frames, MostFrames)];
        for (int i = 0; i < _frames.Length; i++)
        {
            _frames[i] = (int)(((2L * i) + 1) * frames / (2 * _frames.Length));
        }

        int across = (int)Math.Ceiling(Math.Sqrt(_frames.Length));
        _grids = new(across * Side, across * Side);
    }

    /// <summary>The frames that it takes, in order.</summary>
    public IReadOnlyList<int> Frames => _frames;

    /// <summary>All that it has taken.</summary>
    public byte[] Pixels => _grids.Pixels;

    internal ColorStatistics Statistics => ColorStatistics.Of(_grids);

    /// <summary>Takes a frame's colours, if it is one of <see cref="Frames"/>.</summary>
    public void Add(Image picture, int number)
    {
        int place = Array.IndexOf(_frames, number);
        var (top, left) = Math.DivRem(place, _grids.Width / Side);
        for (int i = 0; place >= 0 && i < Side * Side; i++)
        {
            var (y, x) = Math.DivRem(i, Side);
            _grids.Words((top * Side) + y)[(left * Side) + x] =
                picture.Words(((2 * y) + 1) * picture.Height / (2 * Side))[((2 * x) + 1) * picture.Width / (2 * Side)];
        }
    }
}
