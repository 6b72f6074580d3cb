namespace Likewise.StyleBlit;

/// <summary>Reads any pixel format as colours from 0 to 255 on a grid of any scale and angle.</summary>
internal static unsafe class ColorSampler
{
    private const int RunLength = 256;

    // Each tap adds to its cell four times a pixel's value, 16 bits to the channel.
    private const ulong EvenBytes = 0x00FF00FF00FF00FF;

    /// <summary>
    /// Fills one row of a grid with the mean colour under each cell. Outside the frame its edge is repeated. W is alpha, or 0 for YUV.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public static void SampleColors(in this ReadOnlyFrame frame, Affine gridToStored, int y, Span<Vector4> row)
    {
        // A small cell is interpolated. A larger one takes blocks of 2x2 pixels, and more of them lest fine patterns alias.
        FrameLayout layout = frame.Layout;
        int taps = Math.Clamp((int)((gridToStored.Scale + 3) / 4), 1, 3);
        bool isFine = gridToStored.Scale < 2;
        var (fromX, fromY, fromZ, offset) = ToRgb(layout);
        float share = 0.25f / (taps * taps);
        (fromX, fromY, fromZ) = (fromX * share, fromY * share, fromZ * share);
        Vector4 alpha = Vector4.UnitW * share;
        Span<ulong> buffer = stackalloc ulong[RunLength];
        for (int first = 0; first < row.Length; first += RunLength)
        {
            Span<Vector4> colors = row.Slice(first, Math.Min(RunLength, row.Length - first));
            Span<ulong> sums = buffer[..colors.Length];
            sums.Clear();
            for (int tap = 0; tap < taps * taps; tap++)
            {
                Vector2 within = (new Vector2((tap % taps) + 0.5f, (tap / taps) + 0.5f) / taps) - new Vector2(0.5f);
                Vector2 start = gridToStored.Apply(new Vector2(first, y) + within);
                if (layout.IsYuv)
                {
                    AddYuv(frame, start, gridToStored.Across, isFine, sums);
                }
                else
                {
                    AddRgba(frame, start, gridToStored.Across, isFine, sums);
                }
            }

            for (int i = 0; i < colors.Length; i++)
            {
                Vector128<float> sum =
                    Vector128.ConvertToSingle(Vector128.WidenLower(Vector128.CreateScalarUnsafe(sums[i]).AsUInt16()).AsInt32());
                Vector4 rgb = (fromX * sum[0]) + (fromY * sum[1]) + (fromZ * sum[2]) + (alpha * sum.AsVector4()) + offset;
                colors[i] = Kernel.Clamp(rgb.AsVector128(), 255).AsVector4();
            }
        }
    }

    private static (Vector4, Vector4, Vector4, Vector4) ToRgb(in FrameLayout layout)
    {
        if (!layout.IsYuv)
        {
            return layout.Format == PixelFormat.Rgba
                ? (Vector4.UnitX, Vector4.UnitY, Vector4.UnitZ, default)
                : (Vector4.UnitZ, Vector4.UnitY, Vector4.UnitX, default);
        }

        var (red, greenFromV, greenFromU, blue) = YuvDecoder.ChromaGains(layout);
        Vector4 fromLuma = new Vector4(1, 1, 1, 0) * (layout.IsVideoRange ? 255f / 219 : 1);
        Vector4 fromU = new Vector4(0, -greenFromU, blue, 0) / 64, fromV = new Vector4(red, -greenFromV, 0, 0) / 64;
        return (fromLuma, fromU, fromV, (fromLuma * (layout.IsVideoRange ? -16 : 0)) - ((fromU + fromV) * 128));
    }

    [MethodImpl(Kernel.Hot)]
    private static void AddRgba(in ReadOnlyFrame frame, Vector2 start, Vector2 step, bool isFine, Span<ulong> sums)
    {
        FrameLayout layout = frame.Layout;
        nint stride = layout.RowStride, right = layout.Width > 1 ? 4 : 0, down = layout.Height > 1 ? stride : 0;
        var line = new SampleLine(layout.Width, layout.Height, start, step);
        fixed (byte* pixels = frame.Pixels)
        {
            foreach (ref ulong sum in sums)
            {
                line.Next(out long x, out long y);
                byte* at = pixels + ((y >> 16) * stride) + ((x >> 16) * 4);
                var (lefts, rights) = Vector128.Widen(
                    Vector128.Create(*(uint*)at, *(uint*)(at + down), *(uint*)(at + right), *(uint*)(at + down + right)).AsByte());
                Vector128<ulong> rows = (isFine ? Mix(lefts, rights, x) : lefts + rights).AsUInt64();
                sum += isFine ? 4 * Mix(rows[0], rows[1], y) : rows[0] + rows[1];
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void AddYuv(in ReadOnlyFrame frame, Vector2 start, Vector2 step, bool isFine, Span<ulong> sums)
    {
        FrameLayout layout = frame.Layout;
        nint stride = layout.RowStride, right = layout.Width > 1 ? 1 : 0, down = layout.Height > 1 ? stride : 0;
        nint chromaStride = layout.ChromaRowStride, chromaStep = layout.ChromaStep;
        var line = new SampleLine(layout.Width, layout.Height, start, step);
        fixed (byte* lumas = frame.Pixels, u = frame.U, v = frame.V)
        {
            foreach (ref ulong sum in sums)
            {
                line.Next(out long x, out long y);
                byte* at = lumas + ((y >> 16) * stride) + (x >> 16);
                ulong a = *at, b = at[right], c = at[down], d = at[down + right];
                long pair = (((y + 0x8000) >> 17) * chromaStride) + (((x + 0x8000) >> 17) * chromaStep);
                sum += (isFine ? 4 * Mix(Mix(a, b, x), Mix(c, d, x), y) : a + b + c + d) + ((ulong)u[pair] << 18) + ((ulong)v[pair] << 34);
            }
        }
    }

    /// <summary>Interpolates by the fraction of a place in 16.16 fixed point.</summary>
    [MethodImpl(Kernel.Inline)]
    private static ulong Mix(ulong from, ulong to, long place) =>
        (((from << 8) + ((to - from) * (((ulong)place >> 8) & 255)) + 0x0080008000800080) >> 8) & EvenBytes;

    /// <inheritdoc cref="Mix(ulong, ulong, long)"/>
    [MethodImpl(Kernel.Inline)]
    private static Vector128<ushort> Mix(Vector128<ushort> from, Vector128<ushort> to, long place) =>
        ((from << 8) + ((to - from) * (ushort)((place >> 8) & 255)) + Vector128.Create((ushort)128)) >> 8;
}
