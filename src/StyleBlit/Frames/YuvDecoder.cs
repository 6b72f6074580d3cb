namespace Likewise.StyleBlit;

/// <summary>YUV to RGBA or BGRA, eight pixels at a time in 16-bit fixed point.</summary>
internal static unsafe class YuvDecoder
{
    [MethodImpl(Kernel.Hot)]
    public static void Decode(in ReadOnlyFrame frame, Box box, byte* rows, int stride, PixelFormat format)
    {
        FrameLayout layout = frame.Layout;
        uint* spare = stackalloc uint[8];
        fixed (byte* lumaPlane = frame.Pixels, u = frame.U, v = frame.V)
        {
            var chroma = new ChromaPlanes(layout, u, v);
            var matrix = new Matrix(layout, format, chroma.IsVFirst);
            for (int y = box.Top; y < box.Bottom; y++, rows += stride)
            {
                byte* luma = lumaPlane + (y * layout.RowStride);
                Kernel.Prefetch(luma + box.Right + 64);
                for (int x = box.Left; x < box.Right;)
                {
                    if ((x & 1) == 0 && x + 8 <= box.Right)
                    {
                        matrix.Apply(*(ulong*)(luma + x), chroma.Load(x, y, 8), (uint*)rows + (x - box.Left));
                        x += 8;
                    }
                    else
                    {
                        matrix.Apply(luma[x], chroma.Load(x, y, 1), spare);
                        ((uint*)rows)[x++ - box.Left] = spare[0];
                    }
                }
            }
        }
    }

    /// <summary>In 64ths.</summary>
    [MethodImpl(Kernel.Inline)]
    public static (int Red, int GreenFromV, int GreenFromU, int Blue) ChromaGains(in FrameLayout layout) => layout.Matrix == YuvMatrix.Bt601
        ? layout.IsVideoRange ? (102, 52, 25, 129) : (90, 46, 22, 113)
        : layout.IsVideoRange ? (115, 34, 14, 135) : (101, 30, 12, 119);

    /// <summary>The gains for a pixel's low, green and high bytes: luma's in 128ths, and chroma's in 64ths.</summary>
    private readonly struct Matrix
    {
        private readonly Vector128<ushort> _lumaGain;
        private readonly Vector128<short> _black;
        private readonly Vector128<short> _greenFromLow;
        private readonly Vector128<short> _greenFromHigh;
        private readonly Vector128<short> _lowGain;
        private readonly Vector128<short> _highGain;
        private readonly Vector128<short> _lowComesFirst;

        [MethodImpl(Kernel.Inline)]
        public Matrix(in FrameLayout layout, PixelFormat format, bool isVFirst)
        {
            var (red, greenFromV, greenFromU, blue) = ChromaGains(layout);
            (_lumaGain, _black) =
                (Vector128.Create((ushort)(layout.IsVideoRange ? 149 : 128)), Vector128.Create((short)(layout.IsVideoRange ? 580 : -16)));

            // The low byte of a pixel is red, which comes from V, or blue, which comes from U.
            bool lowIsRed = format == PixelFormat.Rgba, lowComesFirst = lowIsRed == isVFirst;
            (_lowGain, _highGain) = (Vector128.Create((short)(lowIsRed ? red : blue)), Vector128.Create((short)(lowIsRed ? blue : red)));
            _greenFromLow = Vector128.Create((short)(lowIsRed ? greenFromV : greenFromU));
            _greenFromHigh = Vector128.Create((short)(lowIsRed ? greenFromU : greenFromV));
            _lowComesFirst = Vector128.Create((short)(lowComesFirst ? -1 : 0));
        }

        [MethodImpl(Kernel.Inline)]
        public void Apply(ulong luma, ulong chroma, uint* pixels)
        {
            // The sums are in 32nds, and hold the half that rounds them.
            Vector128<short> y = ((Vector128.WidenLower(Vector128.CreateScalar(luma).AsByte()) * _lumaGain) >> 2).AsInt16() - _black;
            Vector128<short> pairs = Vector128.WidenLower(Vector128.CreateScalar(chroma).AsByte()).AsInt16() - Vector128.Create((short)128);
            Vector128<short> first = Rgba.Spread(pairs.AsUInt32() & Vector128.Create(0xFFFFu)).AsInt16();
            Vector128<short> second = Rgba.Spread(pairs.AsUInt32() >> 16).AsInt16();
            Vector128<short> low = Vector128.ConditionalSelect(_lowComesFirst, first, second), high = first ^ second ^ low;
            Vector128<ushort> lowAndGreen =
                ToByte(y + ((low * _lowGain) >> 1)) | (ToByte(y - (((low * _greenFromLow) + (high * _greenFromHigh)) >> 1)) << 8);
            Vector128<ushort> highAndAlpha = ToByte(y + ((high * _highGain) >> 1)) | Vector128.Create((ushort)0xFF00);
            (Vector128.WidenLower(lowAndGreen) | (Vector128.WidenLower(highAndAlpha) << 16)).Store(pixels);
            (Vector128.WidenUpper(lowAndGreen) | (Vector128.WidenUpper(highAndAlpha) << 16)).Store(pixels + 4);
        }

        [MethodImpl(Kernel.Inline)]
        private static Vector128<ushort> ToByte(Vector128<short> sums) =>
            Vector128.Min(Vector128.Max(sums >> 5, Vector128<short>.Zero), Vector128.Create((short)255)).AsUInt16();
    }
}
