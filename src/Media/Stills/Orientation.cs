using Likewise.Engine.Imaging;

namespace Likewise.Media.Stills;

/// <summary>What makes stored pixels upright: first the transposition, then the flips.</summary>
internal readonly record struct Orientation(bool Transpose, bool FlipX, bool FlipY)
{
    private const int Tile = 32;

    public static Orientation FromExif(long value) => new(value is >= 5 and <= 8, value is 2 or 3 or 6 or 7, value is 3 or 4 or 7 or 8);

    public Size Apply(Size stored) => Transpose ? new(stored.Height, stored.Width) : stored;

    public void Apply(Image stored, Image upright)
    {
        ReadOnlySpan<uint> from = stored.Words();
        Span<uint> to = upright.Words();
        var (width, height) = upright.Size;
        var (stepX, stepY) = Transpose ? (stored.Width, 1) : (1, stored.Width);
        int origin = (FlipX ? (width - 1) * stepX : 0) + (FlipY ? (height - 1) * stepY : 0);
        (stepX, stepY) = (FlipX ? -stepX : stepX, FlipY ? -stepY : stepY);

        // Narrow strips keep a transposition's reads in the cache.
        for (int left = 0; left < width; left += Tile)
        {
            for (int y = 0, right = Math.Min(width, left + Tile); y < height; y++)
            {
                for (int x = left; x < right; x++)
                {
                    to[(y * width) + x] = from[origin + (x * stepX) + (y * stepY)];
                }
            }
        }
    }
}
