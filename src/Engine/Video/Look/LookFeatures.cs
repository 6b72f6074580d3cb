using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Video.Painting;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Likewise.Engine.Video.Look;

/// <summary>
/// What a look may depend on, for one tile of a frame at full size: smoothed colour, brightness in three bands, and its slope. None has a
/// direction, so they hold for the key's mirror image too. Each is scaled to about one on ordinary footage.
/// </summary>
internal sealed class LookFeatures
{
    public const int Count = 7;
    public const int Tile = 32;

    private const int Lanes = EightPixels.Count;

    // The three blurs reach 2, 4 and 6 pixels further.
    private const int Halo = 12;
    private const int Side = Tile + (2 * Halo);

    private readonly uint[] _line = new uint[Side];
    private readonly FloatPlane _luma = Plane(), _redness = Plane(), _blueness = Plane(), _between = Plane();
    private readonly FloatPlane _fine = Plane(), _middle = Plane(), _broad = Plane();

    /// <summary>Takes the tile at a corner. Beyond the picture, its border repeats.</summary>
    public void Load(Image picture, Vector128<float> exposure, int left, int top)
    {
        for (int y = 0; y < Side; y++)
        {
            ReadOnlySpan<uint> line = Line(picture.Words(FastMath.Clamp(top - Halo + y, picture.Height - 1)), left - Halo);
            for (int x = 0; x < Side; x += Lanes)
            {
                var (red, green, blue) = new ColorLanes(Vector256.Create(line[x..]).AsInt32()).Times(exposure);
                Floats luma = (red + green + blue) * (1f / 3);
                _luma.At(x, y)[0, 0] = luma;
                _redness.At(x, y)[0, 0] = red - luma;
                _blueness.At(x, y)[0, 0] = blue - luma;
            }
        }

        Blur(_redness, _redness, spacing: 1, margin: Halo);
        Blur(_blueness, _blueness, spacing: 1, margin: Halo);
        Blur(_luma, _fine, spacing: 1, margin: 2);
        Blur(_fine, _middle, spacing: 2, margin: 6);
        Blur(_middle, _broad, spacing: 3, margin: Halo);
    }

    /// <summary>The features of eight pixels of the tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(int x, int y, out FeatureLanes features)
    {
        (x, y) = (x + Halo, y + Halo);
        EightPixels fine = _fine.At(x, y);
        Floats own = fine[0, 0], middle = _middle.At(x, y)[0, 0], across = fine.SlopeX, down = fine.SlopeY;
        Unsafe.SkipInit(out features);
        features[0] = (own - Vector256.Create(128f)) * (1f / 56);
        features[1] = _redness.At(x, y)[0, 0] * (1f / 20);
        features[2] = _blueness.At(x, y)[0, 0] * (1f / 20);
        features[3] = (_luma.At(x, y)[0, 0] - own) * (1f / 16);
        features[4] = (own - middle) * (1f / 8);
        features[5] = (middle - _broad.At(x, y)[0, 0]) * (1f / 10);
        features[6] = Vector256.Sqrt((across * across) + (down * down)) * (1f / 10);
    }

    private static FloatPlane Plane() => FloatPlane.Padded(new(Side, Side));

    private ReadOnlySpan<uint> Line(ReadOnlySpan<uint> row, int left)
    {
        if (left >= 0 && left + Side <= row.Length)
        {
            return row.Slice(left, Side);
        }

        for (int x = 0; x < Side; x++)
        {
            _line[x] = row[FastMath.Clamp(left + x, row.Length - 1)];
        }

        return _line;
    }

    /// <summary>The binomial filter 1 4 6 4 1 with its taps spread apart, for all but a margin of the plane.</summary>
    private void Blur(FloatPlane from, FloatPlane to, int spacing, int margin)
    {
        for (int y = margin - (2 * spacing); y < Side - margin + (2 * spacing); y++)
        {
            EightPixels source = from.At(0, y), between = _between.At(0, y);
            for (int x = margin; x < Side - margin; x += Lanes)
            {
                between[x, 0] = source[x - (2 * spacing), 0] + source[x + (2 * spacing), 0]
                    + ((source[x - spacing, 0] + source[x + spacing, 0]) * 4) + (source[x, 0] * 6);
            }
        }

        for (int y = margin; y < Side - margin; y++)
        {
            EightPixels between = _between.At(0, y), result = to.At(0, y);
            for (int x = margin; x < Side - margin; x += Lanes)
            {
                result[x, 0] = (between[x, -2 * spacing] + between[x, 2 * spacing]
                    + ((between[x, -spacing] + between[x, spacing]) * 4) + (between[x, 0] * 6)) * (1f / 256);
            }
        }
    }
}

[InlineArray(LookFeatures.Count)]
internal struct FeatureLanes
{
    private Floats _first;

    /// <summary>The size of the two broader bands and of the slope: how near a line or an edge each pixel lies.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Floats Contrast() => Vector256.Abs(this[4]) + Vector256.Abs(this[5]) + this[6];
}
