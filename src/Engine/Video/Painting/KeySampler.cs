using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Likewise.Engine.Pixels;
using Likewise.Engine.Video.Tracking;
using Floats = System.Runtime.Intrinsics.Vector256<float>;
using Words = System.Runtime.Intrinsics.Vector256<short>;

namespace Likewise.Engine.Video.Painting;

/// <summary>A premultiplied picture that can be read between its pixels, a block at a time. Values may overshoot a byte a little.</summary>
internal sealed unsafe class KeySampler
{
    /// <summary>The side of a block. A vector holds one of its rows.</summary>
    public const int Block = 4;

    private const int Margin = AnchorPainter.LargestSquare + 1;
    private const int Pixel = Image.Rgba;

    private readonly byte[] _bytes;
    private readonly int _stride;
    private readonly int _fold;
    private readonly Vector2 _last;

    /// <param name="premultiplied">The picture.</param>
    /// <param name="fold">The width beyond which it continues as its mirror image.</param>
    /// <param name="retired">One of the same size that is no longer read, whose memory this one takes.</param>
    public KeySampler(Image premultiplied, int fold, KeySampler? retired = null)
    {
        var (width, height) = premultiplied.Size;
        (_fold, _last, _stride) = (fold, new(width - 1, height - 1), (width + (2 * Margin)) * Pixel);
        _bytes = retired?._bytes ?? LargeArray.Uninitialized<byte>(checked(_stride * (height + (2 * Margin))), pinned: true);
        for (int y = -Margin; y < height + Margin; y++)
        {
            Span<uint> from = premultiplied.Words(Math.Clamp(y, 0, height - 1));
            Span<uint> to = MemoryMarshal.Cast<byte, uint>(_bytes.AsSpan((y + Margin) * _stride, _stride));
            from.CopyTo(to[Margin..]);
            to[..Margin].Fill(from[0]);
            to[^Margin..].Fill(from[^1]);
        }
    }

    /// <summary>How to read between pixels.</summary>
    public StrokeFilter Filter { get; set; } = StrokeFilter.CatmullRom;

    /// <summary>Asks for what lies further along a row. A large cell spans more rows than the processor follows by itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void FetchAhead(byte* pixel) => FastMath.Prefetch(pixel + 192);

    /// <summary>The shuffle that picks four samples, one or two apart, from eight pixels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> SampleOrder(int pitch) => Vector256.Create(0, 1, 2, 3, 0, 1, 2, 3) << (pitch - 1);

    /// <summary>The largest difference among four places, along either axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Spread(Vector128<float> x, Vector128<float> y)
    {
        Floats places = Vector256.Create(x, y);
        Floats apart = FastMath.Max(
            Vector256.Abs(places - Vector256.Shuffle(places, Vector256.Create(1, 3, 0, 2, 5, 7, 4, 6))),
            Vector256.Abs(places - Vector256.Shuffle(places, Vector256.Create(3, 2, 1, 0, 7, 6, 5, 4))));
        Vector128<float> four = Vector128.MaxNative(apart.GetLower(), apart.GetUpper());
        four = Vector128.MaxNative(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return FastMath.Max(four[0], four[1]);
    }

    /// <summary>Asks for the middle of each row of a square that is soon to be read, and of the rows that its filter reaches.</summary>
    public void Fetch(Vector2 place, int side)
    {
        float x = place.X > _fold ? (2 * _fold) - side - place.X : place.X;
        nint start = ((nint)(FastMath.Truncate(place.Y) + Margin - 1) * _stride) + ((FastMath.Truncate(x) + Margin + (side / 2)) * Pixel);
        FastMath.PrefetchRows((byte*)Unsafe.AsPointer(ref _bytes[0]) + start, _stride, side + 3);
    }

    public void Carry(Baton baton) => baton.CarryAll<byte>(_bytes);

    /// <summary>Reads a square that starts at any place: all rows of its first four columns, then those of the next four.</summary>
    public void Read(float x, float y, int side, Words* output)
    {
        int width = Math.Max(side, Block);
        bool mirrored = x > _fold - (width / 2);
        int column = Fixed(mirrored ? (2 * _fold) - width - x : x, _last.X, width), row = Fixed(y, _last.Y, width);
        Vector256<int> order = mirrored ? Vector256.Create(6, 7, 4, 5, 2, 3, 0, 1) : Vector256<int>.Indices;
        fixed (byte* pixels = &MemoryMarshal.GetArrayDataReference(_bytes))
        fixed (StrokeFilter.Taps* taps = &MemoryMarshal.GetArrayDataReference(Filter.Phases))
        {
            StrokeFilter.Taps* across = taps + (column & StrokeFilter.LastPhase), down = taps + (row & StrokeFilter.LastPhase);
            for (int done = 0; done < width; done += Block, output += side)
            {
                byte* line = FirstTap(pixels, column + ((mirrored ? width - Block - done : done) << StrokeFilter.PhaseBits), row, side);
                FilterRows(line, line + (2 * Pixel), across, across, down, down, order, side, output);
            }
        }
    }

    /// <summary>Reads one block, for less than a square of any side takes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReadBlock(float x, float y, Words* output)
    {
        if (x > _fold - (Block / 2))
        {
            Read(x, y, Block, output);
            return;
        }

        Vector128<int> place = Fixed(Vector128.Create(x, y, 0, 0), _last.AsVector128Unsafe());
        ReadBlock(place[0], place[1], output);
    }

    /// <summary>Reads a block whose quarters, row by row, each start at a place of their own.</summary>
    public void ReadQuarters(Vector128<float> x, Vector128<float> y, Words* output)
    {
        const int Half = Block / 2;
        Vector128<float> mirrored = Vector128.GreaterThan(x, Vector128.Create<float>(_fold - 1));
        x = Vector128.ConditionalSelect(mirrored, Vector128.Create<float>((2 * _fold) - Half) - x, x);
        Vector128<int> columns = Fixed(x, Vector128.Create(_last.X)), rows = Fixed(y, Vector128.Create(_last.Y));
        Vector128<int> flips = mirrored.AsInt32() & Vector128.Create(2);
        fixed (byte* pixels = &MemoryMarshal.GetArrayDataReference(_bytes))
        fixed (StrokeFilter.Taps* taps = &MemoryMarshal.GetArrayDataReference(Filter.Phases))
        {
            for (int half = 0; half < 2; half++)
            {
                int left = columns[0], right = columns[1], leftRow = rows[0], rightRow = rows[1];
                Vector256<int> order = Vector256<int>.Indices
                    ^ Vector256.Shuffle(flips.ToVector256Unsafe(), Vector256.Create(0, 0, 0, 0, 1, 1, 1, 1));
                FilterRows(
                    FirstTap(pixels, left, leftRow, Half), FirstTap(pixels, right, rightRow, Half),
                    taps + (left & StrokeFilter.LastPhase), taps + (right & StrokeFilter.LastPhase),
                    taps + (leftRow & StrokeFilter.LastPhase), taps + (rightRow & StrokeFilter.LastPhase),
                    order, Half, output + (half * Half));
                columns = Vector128.Shuffle(columns, Vector128.Create(2, 3, 2, 3));
                rows = Vector128.Shuffle(rows, Vector128.Create(2, 3, 2, 3));
                flips = Vector128.Shuffle(flips, Vector128.Create(2, 3, 2, 3));
            }
        }
    }

    /// <summary>The whole pixels nearest to 4x4 samples that lie one or two apart, two rows to a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReadNearest(float x, float y, int pitch, out Vector256<int> upper, out Vector256<int> lower)
    {
        int side = Block * pitch;
        bool mirrored = x > _fold - (side >> 1);
        int column = FastMath.Round(FastMath.Clamp(mirrored ? (2 * _fold) - side - x : x, 1 - side, _last.X));
        int row = FastMath.Round(FastMath.Clamp(y, 1 - side, _last.Y));
        ref byte first = ref _bytes[((row + Margin) * _stride) + ((column + Margin) * Pixel)];
        nuint stride = (nuint)(_stride * pitch);
        Debug.Assert(((row + Margin + (3 * pitch)) * _stride) + ((column + Margin + Vector256<int>.Count) * Pixel) <= _bytes.Length);
        Vector256<int> order = SampleOrder(pitch) ^ Vector256.Create(mirrored ? side - 1 : 0);
        upper = Vector256.Create(Samples(ref first, 0, order), Samples(ref first, stride, order));
        lower = Vector256.Create(Samples(ref first, 2 * stride, order), Samples(ref first, 3 * stride, order));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Samples(ref byte first, nuint offset, Vector256<int> order) =>
        FastMath.Shuffle(Vector256.LoadUnsafe(ref first, offset).AsInt32(), order).GetLower();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Fixed(float place, float last, int side) =>
        FastMath.Round(FastMath.Clamp(place, 1 - side, last) * StrokeFilter.PhaseCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Fixed(Vector128<float> places, Vector128<float> last) => FastMath.Truncate(Vector128.Floor(
        (Vector128.ClampNative(places, Vector128.Create(1f - Block), last) * StrokeFilter.PhaseCount)
            + Vector128.Create(0.5f)));

    /// <summary>Filters two pixels from each of two places, across and then down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Words FilterLine(byte* left, byte* right, Vector256<sbyte> early, Vector256<sbyte> late)
    {
        // Each channel of a pixel beside the same of the next, for two pixels.
        Vector128<byte> pairs = Vector128.Create((byte)0, 4, 1, 5, 2, 6, 3, 7, 4, 8, 5, 9, 6, 10, 7, 11);
        Vector256<byte> first, second;
        if (Avx2.IsSupported)
        {
            first = Avx2.Shuffle(Vector256.Create(Vector128.Load(left), Vector128.Load(right)), Vector256.Create(pairs));
            second = Avx2.Shuffle(
                Vector256.Create(Vector128.Load(left + (2 * Pixel)), Vector128.Load(right + (2 * Pixel))), Vector256.Create(pairs));
            return Rounded(Avx2.MultiplyAddAdjacent(first, early) + Avx2.MultiplyAddAdjacent(second, late));
        }

        first = Vector256.Create(Vector128.Shuffle(Vector128.Load(left), pairs), Vector128.Shuffle(Vector128.Load(right), pairs));
        second = Vector256.Create(
            Vector128.Shuffle(Vector128.Load(left + (2 * Pixel)), pairs), Vector128.Shuffle(Vector128.Load(right + (2 * Pixel)), pairs));
        return Rounded(PairProducts(first.AsInt16(), early.AsInt16()) + PairProducts(second.AsInt16(), late.AsInt16()));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Words PairProducts(Words bytes, Words taps) =>
        ((bytes & Vector256.Create<short>(0xFF)) * ((taps << 8) >> 8)) + ((bytes >>> 8) * (taps >> 8));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Words Rounded(Words sums) => (sums + Vector256.Create<short>(StrokeFilter.Unit / 2)) >> StrokeFilter.UnitBits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Words FilterLine(byte* line, Vector256<sbyte> early, Vector256<sbyte> late)
    {
        FetchAhead(line);
        return FilterLine(line, line + (2 * Pixel), early, late);
    }

    private void ReadBlock(int column, int row, Words* output)
    {
        ref StrokeFilter.Taps across = ref Filter.Phases[column & StrokeFilter.LastPhase];
        ref StrokeFilter.Taps down = ref Filter.Phases[row & StrokeFilter.LastPhase];
        Vector256<sbyte> early = Vector256.Create(across.Early), late = Vector256.Create(across.Late);
        Words before = Vector256.Create(down.Before), own = Vector256.Create(down.Own);
        Words next = Vector256.Create(down.Next), after = Vector256.Create(down.After);

        // The array is pinned for good.
        byte* line = FirstTap((byte*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(_bytes)), column, row, Block);
        nint stride = _stride;
        Words a = FilterLine(line, early, late), b = FilterLine(line += stride, early, late), c = FilterLine(line += stride, early, late);
        for (Words* end = output + Block; output < end; output++)
        {
            Words d = FilterLine(line += stride, early, late);
            *output = Rounded((a * before) + (b * own) + (c * next) + (d * after));
            a = b;
            b = c;
            c = d;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte* FirstTap(byte* pixels, int column, int row, int rows)
    {
        nint start = ((nint)((row >> StrokeFilter.PhaseBits) + Margin - 1) * _stride)
            + (((column >> StrokeFilter.PhaseBits) + Margin - 1) * Pixel);
        Debug.Assert(start >= 0 && start + ((rows + 2) * _stride) + ((Block + 3) * Pixel) <= _bytes.Length);
        return pixels + start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FilterRows(
        byte* left, byte* right, StrokeFilter.Taps* leftAcross, StrokeFilter.Taps* rightAcross, StrokeFilter.Taps* leftDown,
        StrokeFilter.Taps* rightDown, Vector256<int> order, int rows, Words* output)
    {
        nint stride = _stride;
        Vector256<sbyte> early = Vector256.Create(leftAcross->Early, rightAcross->Early);
        Vector256<sbyte> late = Vector256.Create(leftAcross->Late, rightAcross->Late);
        Words before = Vector256.Create(leftDown->Before, rightDown->Before), own = Vector256.Create(leftDown->Own, rightDown->Own);
        Words next = Vector256.Create(leftDown->Next, rightDown->Next), after = Vector256.Create(leftDown->After, rightDown->After);
        Words a = FilterLine(left, right, early, late), b = FilterLine(left + stride, right + stride, early, late);
        Words c = FilterLine(left + (2 * stride), right + (2 * stride), early, late);
        for (nint at = 3 * stride; rows > 0; rows--, at += stride)
        {
            FetchAhead(left + at);
            Words d = FilterLine(left + at, right + at, early, late);
            *output++ = FastMath.Shuffle(Rounded((a * before) + (b * own) + (c * next) + (d * after)).AsInt32(), order).AsInt16();
            a = b;
            b = c;
            c = d;
        }
    }
}
