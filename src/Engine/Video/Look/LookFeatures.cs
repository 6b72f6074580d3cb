using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Filters;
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

    private static readonly float[] Binomial = [1 / 16f, 4 / 16f, 6 / 16f, 4 / 16f, 1 / 16f];

    private readonly uint[] _line = new uint[Side];
    private readonly float[] _brightness = Plane(), _redness = Plane(), _blueness = Plane(), _between = Plane();
    private readonly float[] _fine = Plane(), _middle = Plane(), _broad = Plane();

    /// <summary>Takes the tile at a corner. Beyond the picture, its border repeats.</summary>
    public unsafe void Load(Image picture, Vector4 exposure, int left, int top)
    {
        for (int y = 0; y < Side; y++)
        {
            ReadOnlySpan<uint> line = Line(picture.Words(FastMath.Clamp(top - Halo + y, picture.Height - 1)), left - Halo);
            for (int x = 0; x < Side; x += Lanes)
            {
                // For the next tile.
                FastMath.Prefetch((uint*)Unsafe.AsPointer(in line[x]) + Tile);
                var (red, green, blue) = new ColorLanes(Vector256.Create(line[x..]).AsInt32()).Times(exposure);
                Floats brightness = (red + green + blue) * (1f / 3);
                At(_brightness, x, y)[0, 0] = brightness;
                At(_redness, x, y)[0, 0] = red - brightness;
                At(_blueness, x, y)[0, 0] = blue - brightness;
            }
        }

        Blur(_redness, _redness, spacing: 1, margin: Halo);
        Blur(_blueness, _blueness, spacing: 1, margin: Halo);
        Blur(_brightness, _fine, spacing: 1, margin: 2);
        Blur(_fine, _middle, spacing: 2, margin: 6);
        Blur(_middle, _broad, spacing: 3, margin: Halo);
    }

    /// <summary>The features of eight pixels of the tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(int x, int y, out FeatureLanes features)
    {
        (x, y) = (x + Halo, y + Halo);
        EightPixels fine = At(_fine, x, y);
        Floats own = fine[0, 0], middle = At(_middle, x, y)[0, 0], across = fine.SlopeX, down = fine.SlopeY;
        Unsafe.SkipInit(out features);
        features[0] = (own - Vector256.Create(128f)) * (1f / 56);
        features[1] = At(_redness, x, y)[0, 0] * (1f / 20);
        features[2] = At(_blueness, x, y)[0, 0] * (1f / 20);
        features[3] = (At(_brightness, x, y)[0, 0] - own) * (1f / 16);
        features[4] = (own - middle) * (1f / 8);
        features[5] = (middle - At(_broad, x, y)[0, 0]) * (1f / 10);
        features[6] = Vector256.Sqrt((across * across) + (down * down)) * (1f / 10);
    }

    private static float[] Plane() => new float[Side * Side];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static EightPixels At(float[] plane, int x, int y) => new(plane, (y * Side) + x, Side);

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

    /// <summary>
    /// The binomial filter with its taps spread apart, for all but a margin of the plane. The rows are taken as one long one, which
    /// spoils only the margin.
    /// </summary>
    private void Blur(float[] from, float[] to, int spacing, int margin)
    {
        int first = margin * (Side + 1), count = (Side * Side) - (2 * first), reach = 2 * spacing * Side;
        Pass(from, _between, first - reach, count + (2 * reach), spacing);
        Pass(_between, to, first, count, spacing * Side);

        static void Pass(float[] from, float[] to, int first, int count, int step) => LinearFilter.WeightedSum<float>(
            from.AsSpan(first - (2 * step)), [0, step, 2 * step, 3 * step, 4 * step], Binomial, to.AsSpan(first, count));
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
