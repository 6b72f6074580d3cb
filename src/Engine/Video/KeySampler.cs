using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Imaging;
using Words = System.Runtime.Intrinsics.Vector256<short>;

namespace Likewise.Engine.Video;

/// <summary>A premultiplied painting that can be read between its pixels, with a Catmull-Rom filter so that strokes stay sharp.</summary>
internal sealed unsafe class KeySampler
{
    /// <summary>The pixels that are read side by side, with the same weights.</summary>
    public const int Block = 4;

    // Pixels are weighed in 16-bit integers, in units that leave room for the filter's overshoot.
    public const int UnitBits = 6;
    public const int Unit = 1 << UnitBits;

    private const int Margin = Block + 1;
    private const int PhaseBits = 5;
    private const int Phases = 1 << PhaseBits;

    private readonly Words[] _taps = MakeTaps();
    private readonly byte[] _bytes;
    private readonly int _stride;
    private readonly int _fold;
    private readonly Vector2 _last;

    /// <param name="premultiplied">The painting.</param>
    /// <param name="fold">The width beyond which it continues as its mirror image.</param>
    public KeySampler(Image premultiplied, int fold)
    {
        var (width, height) = premultiplied.Size;
        (_fold, _last, _stride) = (fold, new(width - 1, height - 1), (width + (2 * Margin)) * Image.Rgba);
        _bytes = GC.AllocateUninitializedArray<byte>(checked(_stride * (height + (2 * Margin))));
        for (int y = -Margin; y < height + Margin; y++)
        {
            Span<uint> from = premultiplied.Words(Math.Clamp(y, 0, height - 1));
            Span<uint> to = MemoryMarshal.Cast<byte, uint>(_bytes.AsSpan((y + Margin) * _stride, _stride));
            from.CopyTo(to[Margin..]);
            to[..Margin].Fill(from[0]);
            to[^Margin..].Fill(from[^1]);
        }
    }

    /// <summary>Reads up to <see cref="Block"/> rows of as many pixels, from any place. Values may overshoot a byte a little.</summary>
    public void Read(Vector2 corner, int rows, Words* output)
    {
        bool mirrored = corner.X > _fold - (Block / 2);
        Vector256<int> order = mirrored ? Vector256.Create(6, 7, 4, 5, 2, 3, 0, 1) : Vector256<int>.Indices;
        corner = Vector2.ClampNative(mirrored ? corner with { X = (2 * _fold) - Block - corner.X } : corner, new(1 - Block), _last);
        int column = FastMath.Round(corner.X * Phases), row = FastMath.Round(corner.Y * Phases);
        nint stride = _stride;
        fixed (byte* pixels = &MemoryMarshal.GetArrayDataReference(_bytes))
        fixed (Words* taps = &MemoryMarshal.GetArrayDataReference(_taps))
        {
            byte* line = pixels + (((row >> PhaseBits) + Margin - 1) * stride) + (((column >> PhaseBits) + Margin - 1) * Image.Rgba);
            Debug.Assert(line >= pixels && line + ((rows + 2) * stride) + ((Block + 3) * Image.Rgba) <= pixels + _bytes.Length);
            Words* across = taps + (4 * (column & (Phases - 1))), down = taps + (4 * (row & (Phases - 1)));
            Words a = FilterLine(line, across), b = FilterLine(line + stride, across), c = FilterLine(line + (2 * stride), across);
            line += 3 * stride;
            for (Words* end = output + rows; output < end; output++, line += stride)
            {
                Words d = FilterLine(line, across);
                *output = Vector256.ShuffleNative(Weigh(a, b, c, d, down).AsInt32(), order).AsInt16();
                a = b;
                b = c;
                c = d;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Words FilterLine(byte* line, Words* taps) =>
        Weigh(Widen(line), Widen(line + Image.Rgba), Widen(line + (2 * Image.Rgba)), Widen(line + (3 * Image.Rgba)), taps);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Words Weigh(Words a, Words b, Words c, Words d, Words* taps) =>
        ((a * taps[0]) + (b * taps[1]) + (c * taps[2]) + (d * taps[3]) + Vector256.Create<short>(Unit / 2)) >> UnitBits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Words Widen(byte* pixels) => Vector256.WidenLower(Vector128.Load(pixels).ToVector256Unsafe()).AsInt16();

    // Four for each phase. The second takes up the rounding, so that a flat colour stays as it is.
    private static Words[] MakeTaps()
    {
        var taps = new Words[4 * Phases];
        for (int phase = 0; phase < Phases; phase++)
        {
            double t = (double)phase / Phases, s = 1 - t;
            Words before = Tap(-t * s * s / 2), next = Tap(1 + (s * s * ((1.5 * s) - 2.5))), after = Tap(-s * t * t / 2);
            (taps[4 * phase], taps[(4 * phase) + 2], taps[(4 * phase) + 3]) = (before, next, after);
            taps[(4 * phase) + 1] = Tap(1) - before - next - after;
        }

        return taps;

        static Words Tap(double weight) => Vector256.Create((short)Math.Round(weight * Unit));
    }
}
