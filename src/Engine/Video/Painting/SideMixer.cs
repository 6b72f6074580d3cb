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

    /// <summary>The pixels across a block, which share a mix. Factors change too slowly for the steps to show.</summary>
    private const int Group = 4;

    // Sharpening is done in 16-bit integers, in these fractions.
    private const int FactorBits = 7, Unit = 1 << FactorBits;

    /// <summary>The high pass finds only part of the grain, so it counts for more.</summary>
    private const float HighPassGain = 2;

    private readonly Floats[] _mixes = new Floats[squares.Area];

    /// <summary>The rows of a block: a quarter of a square's, and no more than its columns.</summary>
    private readonly int _rows = Math.Min(Group, side / Group);

    /// <summary>For each block, the share of its own grain that it gains. Only where sides change is there any.</summary>
    private short[]? _shares;

    /// <summary>A square's pixels become rest + early · a + late · b, and then gain this share of their own grain.</summary>
    public void Set(int column, int row, Vector128<float> rest, float early, float late, float sharpening) =>
        _mixes[(row * squares.Width) + column] = Vector256.Create(rest, Vector128.Create(early, late, sharpening, 0));

    /// <summary>Leaves the result in <paramref name="early"/>, and uses <paramref name="late"/> as scratch.</summary>
    public void Run(Image early, Image late, Compute compute)
    {
        Size blocks = new((early.Width + Group - 1) / Group, (early.Height + _rows - 1) / _rows);
        short[] shares = _shares ??= new short[blocks.Area];
        compute.ForRows(blocks.Width * _rows, blocks.Height, (first, end) =>
        {
            var line = new Floats[squares.Width + 2];
            for (int row = first; row < end; row++)
            {
                MixBlocks(early, late, row * _rows, line, SharesOf(row));
            }
        });
        compute.ForEachRow(blocks.Width, blocks.Height, row => Sharpen(early, late, row * _rows, SharesOf(row)));
        compute.ForEachRow(blocks.Width, blocks.Height, row => TakeSharpened(early, late, row * _rows, SharesOf(row)));

        Span<short> SharesOf(int row) => shares.AsSpan(row * blocks.Width, blocks.Width);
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

    /// <summary>Most blocks have one side's strokes alone, and only take on the mix's broad colour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Shift(ReadOnlySpan<uint> from, Span<uint> to, int stride, Floats mix)
    {
        Vector128<float> rest = Vector128.Floor(mix.GetLower() + Vector128.Create(0.5f));
        Vector128<byte> more = Vector128.Create(PixelVector.Narrow(PixelVector.Levels(rest))).AsByte();
        Vector128<byte> less = Vector128.Create(PixelVector.Narrow(PixelVector.Levels(-rest))).AsByte();
        for (int at = 0; at < from.Length; at += stride)
        {
            Vector128<byte> pixels = Vector128.SubtractSaturate(Vector128.AddSaturate(Vector128.Create(from[at..]).AsByte(), more), less);
            Vector128<byte> alphas =
                Vector128.Shuffle(pixels, Vector128.Create((byte)3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15));
            Vector128.Min(pixels, alphas).AsUInt32().CopyTo(to[at..]);
        }
    }

    private void MixBlocks(Image early, Image late, int top, Floats[] line, Span<short> shares)
    {
        int columns = squares.Width, shift = int.Log2(side), half = side / 2, width = early.Width;
        int above = Math.Max(0, (top - half) >> shift) * columns, below = Math.Min(squares.Height - 1, (top + half) >> shift) * columns;
        float down = (((top + half) & (side - 1)) + (0.5f * _rows)) / side, perPixel = 1f / side;
        for (int i = 0; i < line.Length; i++)
        {
            int column = FastMath.Clamp(i - 1, columns - 1);
            line[i] = _mixes[above + column] + ((_mixes[below + column] - _mixes[above + column]) * down);
        }

        int length = Math.Min(_rows, early.Height - top) * width;
        Span<uint> a = early.Words().Slice(top * width, length), b = late.Words().Slice(top * width, length);
        for (int x = 0; x < width; x += Group)
        {
            int place = x + (Group / 2) + half, i = Math.Min(place >> shift, columns);
            Floats mix = line[i] + ((line[i + 1] - line[i]) * ((place & (side - 1)) * perPixel));
            shares[x / Group] = (short)FastMath.Round(mix[Sharpening] * (HighPassGain * Unit / 8));
            if (x + Group <= width && mix[EarlyFactor] + mix[LateFactor] == 1 && mix[EarlyFactor] * mix[LateFactor] == 0)
            {
                Shift((mix[LateFactor] == 0 ? a : b)[x..], a[x..], width, mix);
                continue;
            }

            for (int start = 0; start < length; start += width)
            {
                Words own = Load(a.Slice(start, width), x), other = Load(b.Slice(start, width), x);
                Words mixed = Vector256.Narrow(
                    Mix(Vector256.WidenLower(own), Vector256.WidenLower(other), mix),
                    Mix(Vector256.WidenUpper(own), Vector256.WidenUpper(other), mix));
                Store(mixed, a.Slice(start, width), x);
            }
        }
    }

    private void Sharpen(Image mixed, Image sharpened, int top, ReadOnlySpan<short> shares)
    {
        for (int y = top; y < Math.Min(top + _rows, mixed.Height); y++)
        {
            Span<uint> row = mixed.Words(y), result = sharpened.Words(y);
            Span<uint> upper = mixed.Words(Math.Max(0, y - 1)), lower = mixed.Words(Math.Min(mixed.Height - 1, y + 1));
            for (int block = 0, x = 0; block < shares.Length; block++, x += Group)
            {
                if (shares[block] != 0)
                {
                    Words own = Load(row, x), grain = (own << 2) - Load(row, x - 1) - Load(row, x + 1) - Load(upper, x) - Load(lower, x);
                    Store(own + (((grain * shares[block]) + Vector256.Create<short>(Unit / 2)) >> FactorBits), result, x);
                }
            }
        }
    }

    private void TakeSharpened(Image mixed, Image sharpened, int top, ReadOnlySpan<short> shares)
    {
        for (int end = 0; shares[end..].IndexOfAnyExcept((short)0) is >= 0 and var gap;)
        {
            int first = end + gap;
            end = shares[first..].IndexOf((short)0) is >= 0 and var run ? first + run : shares.Length;
            Range pixels = (first * Group)..Math.Min(end * Group, mixed.Width);
            for (int y = top; y < Math.Min(top + _rows, mixed.Height); y++)
            {
                sharpened.Words(y)[pixels].CopyTo(mixed.Words(y)[pixels]);
            }
        }
    }
}
