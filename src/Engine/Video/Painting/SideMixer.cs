using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Floats = System.Runtime.Intrinsics.Vector256<float>;
using Words = System.Runtime.Intrinsics.Vector256<short>;

namespace Likewise.Engine.Video.Painting;

/// <summary>Mixes two premultiplied pictures at full size, by factors that are interpolated between the centres of squares.</summary>
/// <param name="squares">How many there are.</param>
/// <param name="side">Their side in pixels, a power of two from 4.</param>
internal sealed class SideMixer(Size squares, int side)
{
    // The lanes of a mix, after the four channels to add.
    private const int EarlyFactor = 4, LateFactor = 5, Sharpening = 6;

    /// <summary>Pixels that share a mix. Factors change too slowly for the steps to show.</summary>
    private const int Group = 4;

    // Sharpening is done in 16-bit integers, in these fractions.
    private const int FactorBits = 7;

    /// <summary>The high pass finds only part of the grain, so it counts for more.</summary>
    private const float HighPassGain = 2;

    private readonly Floats[] _mixes = new Floats[squares.Area];

    /// <summary>A square's pixels become rest + early · a + late · b, and then gain this share of their own grain.</summary>
    public void Set(int column, int row, Vector128<float> rest, float early, float late, float sharpening) =>
        _mixes[(row * squares.Width) + column] = Vector256.Create(rest, Vector128.Create(early, late, sharpening, 0));

    /// <summary>Leaves the result in <paramref name="early"/>, and uses <paramref name="late"/> as scratch.</summary>
    public void Run(Image early, Image late, Compute compute)
    {
        compute.ForRows(early.Width / 4, early.Height, (first, end) => Pass(early, late, first, end, sharpens: false));
        compute.ForRows(early.Width / 4, early.Height, (first, end) => Pass(early, late, first, end, sharpens: true));
    }

    /// <summary>Four pixels from any place in a row, which repeats its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Words Load(ReadOnlySpan<uint> row, int x)
    {
        Vector128<uint> pixels = x >= 0 && x + Group <= row.Length
            ? Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(row), (nuint)x)
            : LoadAtEnd(row, x);
        return Vector256.WidenLower(pixels.AsByte().ToVector256Unsafe()).AsInt16();
    }

    private static Vector128<uint> LoadAtEnd(ReadOnlySpan<uint> row, int x)
    {
        int last = row.Length - 1;
        return Vector128.Create(
            row[FastMath.Clamp(x, last)], row[FastMath.Clamp(x + 1, last)],
            row[FastMath.Clamp(x + 2, last)], row[FastMath.Clamp(x + 3, last)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Words words, Span<uint> row, int x)
    {
        Vector128<uint> pixels = PremultipliedPaint.Pack(words, default).GetLower();
        if (x + Group <= row.Length)
        {
            pixels.StoreUnsafe(ref MemoryMarshal.GetReference(row), (nuint)x);
            return;
        }

        for (int i = 0; x + i < row.Length; i++)
        {
            row[x + i] = pixels[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Mix(Vector256<int> early, Vector256<int> late, Floats mix) => FastMath.Truncate(
        (Vector256.ConvertToSingle(early) * mix[EarlyFactor]) + (Vector256.ConvertToSingle(late) * mix[LateFactor])
            + Vector256.Create(mix.GetLower()) + Vector256.Create(0.5f));

    private void Pass(Image early, Image late, int first, int end, bool sharpens)
    {
        const int Unit = 1 << FactorBits;
        int columns = squares.Width, shift = int.Log2(side), half = side / 2;
        var line = new Floats[columns + 2];
        for (int y = first; y < end; y++)
        {
            int above = Math.Max(0, (y - half) >> shift) * columns, below = Math.Min(squares.Height - 1, (y + half) >> shift) * columns;
            float down = (((y + half) & (side - 1)) + 0.5f) / side, perPixel = 1f / side;
            for (int i = 0; i < line.Length; i++)
            {
                int column = FastMath.Clamp(i - 1, columns - 1);
                line[i] = _mixes[above + column] + ((_mixes[below + column] - _mixes[above + column]) * down);
            }

            Span<uint> a = early.Words(y), b = late.Words(y);
            Span<uint> upper = late.Words(Math.Max(0, y - 1)), lower = late.Words(Math.Min(late.Height - 1, y + 1));
            for (int x = 0; x < a.Length; x += Group)
            {
                int place = x + (Group / 2) + half, i = Math.Min(place >> shift, columns);
                Floats mix = line[i] + ((line[i + 1] - line[i]) * ((place & (side - 1)) * perPixel));
                Words own = Load(b, x);
                if (sharpens)
                {
                    short share = (short)FastMath.Round(mix[Sharpening] * (HighPassGain * Unit / 8));
                    Words grain = (own << 2) - Load(b, x - 1) - Load(b, x + 1) - Load(upper, x) - Load(lower, x);
                    Store(own + (((grain * share) + Vector256.Create<short>(Unit / 2)) >> FactorBits), a, x);
                }
                else
                {
                    Words other = Load(a, x);
                    Store(
                        Vector256.Narrow(
                            Mix(Vector256.WidenLower(other), Vector256.WidenLower(own), mix),
                            Mix(Vector256.WidenUpper(other), Vector256.WidenUpper(own), mix)),
                        b, x);
                }
            }
        }
    }
}
