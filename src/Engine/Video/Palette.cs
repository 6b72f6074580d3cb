using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Flow;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Video;

/// <summary>A premultiplied painting that can be read between its pixels, with a Catmull-Rom filter so that strokes stay sharp.</summary>
internal sealed class Palette
{
    private const int Margin = 2;
    private const int PhaseBits = 5;
    private const int Phases = 1 << PhaseBits;

    // Pixels are weighed in 16-bit integers, in units that leave room for the filter's overshoot.
    private const int UnitBits = 6;
    private const int Unit = 1 << UnitBits;

    private readonly short[] _whole = MakeWhole();
    private readonly float[] _across = MakeAcross();
    private readonly byte[] _bytes;
    private readonly int _stride;
    private readonly int _fold;
    private readonly Size _size;

    /// <param name="premultiplied">The painting.</param>
    /// <param name="fold">The width beyond which it continues as its mirror image.</param>
    public Palette(Image premultiplied, int fold)
    {
        _fold = fold;
        (_size, _stride) = (premultiplied.Size, premultiplied.Width + (2 * Margin));
        _bytes = GC.AllocateUninitializedArray<byte>(checked(_stride * (_size.Height + (2 * Margin)) * Image.Rgba));
        for (int y = -Margin; y < _size.Height + Margin; y++)
        {
            Span<uint> from = MemoryMarshal.Cast<byte, uint>(premultiplied.Row(Math.Clamp(y, 0, _size.Height - 1)));
            Span<uint> to = MemoryMarshal.Cast<byte, uint>(_bytes.AsSpan()).Slice((y + Margin) * _stride, _stride);
            from.CopyTo(to[Margin..]);
            to[..Margin].Fill(from[0]);
            to[^Margin..].Fill(from[^1]);
        }
    }

    /// <summary>Adds the colours at eight points, times their weights, to eight sums. Points outside move to the border.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public unsafe void Gather(Vector256<float> x, Vector256<float> y, Vector256<float> weight, Vector128<float>* sums)
    {
        x = Vector256.MinNative(x, Vector256.Create<float>((2 * _fold) - 1) - x);
        Vector256<int> column = ToPhases(x, _size.Width), row = ToPhases(y, _size.Height), phase = Vector256.Create(Phases - 1);
        int* lanes = stackalloc int[32];
        ((((row >> PhaseBits) * _stride) + (column >> PhaseBits) + Vector256.Create((Margin - 1) * (_stride + 1))) << 2).Store(lanes);
        ((column & phase) << 4).Store(lanes + 8);
        ((row & phase) << 6).Store(lanes + 16);
        weight.Store((float*)lanes + 24);
        nint stride = _stride * Image.Rgba;
        fixed (byte* pixels = &MemoryMarshal.GetArrayDataReference(_bytes))
        fixed (short* down = &MemoryMarshal.GetArrayDataReference(_whole))
        fixed (float* across = &MemoryMarshal.GetArrayDataReference(_across))
        {
            for (uint wanted = Vector256.GreaterThan(weight, default).ExtractMostSignificantBits(); wanted != 0; wanted &= wanted - 1)
            {
                nint lane = (nint)uint.TrailingZeroCount(wanted);
                byte* first = pixels + lanes[lane];
                var rowWeights = (Vector256<short>*)(down + lanes[16 + lane]);
                var columnWeights = (Vector256<float>*)(across + lanes[8 + lane]);
                Vector256<short> four = (Widen(first) * rowWeights[0]) + (Widen(first + stride) * rowWeights[1])
                    + (Widen(first + (2 * stride)) * rowWeights[2]) + (Widen(first + (3 * stride)) * rowWeights[3]);
                Vector256<float> two = (Vector256.ConvertToSingle(Vector256.WidenLower(four)) * columnWeights[0])
                    + (Vector256.ConvertToSingle(Vector256.WidenUpper(four)) * columnWeights[1]);
                sums[lane] += (two.GetLower() + two.GetUpper()) * ((float*)lanes)[24 + lane];
            }
        }
    }

    /// <summary>
    /// Copies 4x4 pixels from any place, several times faster than <see cref="Gather"/>, as they share their weights.
    /// Returns false, and does nothing, if they touch the border or the fold.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe bool TryCopyBlock(Vector2 corner, byte* output, nint outputStride)
    {
        bool mirrored = corner.X > _fold;
        Vector128<uint> order = mirrored ? Vector128.Create(3u, 2, 1, 0) : Vector128<uint>.Indices;
        corner.X = mirrored ? (2 * _fold) - 4 - corner.X : corner.X;
        int column = Fast.Round(corner.X * Phases), row = Fast.Round(corner.Y * Phases), left = column >> PhaseBits, top = row >> PhaseBits;
        if (left < 0 || top < 0 || left > _size.Width - 4 || top > _size.Height - 4)
        {
            return false;
        }

        nint stride = _stride * Image.Rgba;
        fixed (byte* pixels = &MemoryMarshal.GetArrayDataReference(_bytes))
        fixed (short* weights = &MemoryMarshal.GetArrayDataReference(_whole))
        {
            byte* line = pixels + ((top + Margin - 1) * stride) + ((left + Margin - 1) * Image.Rgba);
            var across = (Vector256<short>*)weights + (4 * (column & (Phases - 1)));
            var down = (Vector256<short>*)weights + (4 * (row & (Phases - 1)));
            Vector256<short> a = FilterLine(line, across), b = FilterLine(line + stride, across), c = FilterLine(line + (2 * stride), across);
            line += 3 * stride;
            for (int i = 0; i < 4; i++, line += stride, output += outputStride)
            {
                Vector256<short> d = FilterLine(line, across);
                Vector128.ShuffleNative(Paints.Pack(Weigh(a, b, c, d, down)), order).Store((uint*)output);
                a = b;
                b = c;
                c = d;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector256<short> FilterLine(byte* line, Vector256<short>* taps) =>
        Weigh(Widen(line), Widen(line + Image.Rgba), Widen(line + (2 * Image.Rgba)), Widen(line + (3 * Image.Rgba)), taps);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector256<short> Weigh(Vector256<short> a, Vector256<short> b, Vector256<short> c, Vector256<short> d, Vector256<short>* taps) =>
        ((a * taps[0]) + (b * taps[1]) + (c * taps[2]) + (d * taps[3]) + Vector256.Create<short>(Unit / 2)) >> UnitBits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector256<short> Widen(byte* pixels) => Vector256.WidenLower(Vector128.Load(pixels).ToVector256Unsafe()).AsInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> ToPhases(Vector256<float> position, int length) => Vector256.Clamp(
        Vector256.ConvertToInt32Native((position * Phases) + Vector256.Create(0.5f)), default, Vector256.Create((length - 1) * Phases));

    private static double Weight(int phase, int tap) =>
        Math.Abs(tap - 1 - ((double)phase / Phases)) is var t && t < 1 ? 1 + (t * t * ((1.5 * t) - 2.5)) : (1 - t) * (2 - t) * (2 - t) / 2;

    // For each phase, four taps of 16 lanes. The second takes up the rounding, so that a flat colour stays as it is.
    private static short[] MakeWhole()
    {
        short[] weights = new short[Phases * 64];
        for (int phase = 0; phase < Phases; phase++)
        {
            int rest = Unit;
            foreach (int tap in (ReadOnlySpan<int>)[0, 3, 2, 1])
            {
                int weight = tap == 1 ? rest : (int)Math.Round(Weight(phase, tap) * Unit);
                weights.AsSpan((phase * 64) + (tap * 16), 16).Fill((short)weight);
                rest -= weight;
            }
        }

        return weights;
    }

    // For each phase, four taps of four channels.
    private static float[] MakeAcross()
    {
        float[] weights = new float[Phases * 16];
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = (float)(Weight(i / 16, i / 4 % 4) / Unit);
        }

        return weights;
    }
}
