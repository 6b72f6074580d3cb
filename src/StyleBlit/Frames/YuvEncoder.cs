namespace Likewise.StyleBlit;

/// <summary>RGBA to YUV, two rows of eight pixels at a time in 16-bit fixed point.</summary>
internal static unsafe class YuvEncoder
{
    /// <summary>As <see cref="FrameWriter.WriteTile"/>. Mixing in YUV leaves a pixel with no weight exactly as it was.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Encode(in Frame frame, Box box, uint* tile, uint* weights)
    {
        const int Stride = FrameWriter.TileStride;
        FrameLayout layout = frame.Layout;
        int width = box.Width, lumaStride = layout.RowStride;
        for (int y = 0; (width & 1) == 1 && y < box.Height; y++)
        {
            tile[(y * Stride) + width] = tile[(y * Stride) + width - 1];
        }

        fixed (byte* lumas = &frame.Pixels[(box.Top * lumaStride) + box.Left])
        fixed (byte* u = frame.U, v = frame.V)
        {
            var planes = new ChromaPlanes(layout, u, v);
            var (luma, chroma) = (Gains.ForLuma(layout), Gains.ForChroma(layout, planes.IsVFirst));
            for (int y = 0; y < box.Height; y += 2)
            {
                int next = y + 1 < box.Height ? 1 : 0;
                for (int x = 0; x < width; x += 8)
                {
                    int at = (y * Stride) + x, below = at + (next * Stride), count = Math.Min(8, width - x);
                    Channels(tile + at, out Vector128<ushort> red, out Vector128<ushort> green, out Vector128<ushort> blue);
                    Channels(tile + below, out Vector128<ushort> red2, out Vector128<ushort> green2, out Vector128<ushort> blue2);
                    Vector128<ushort> upper = luma.Apply(red, green, blue), lower = luma.Apply(red2, green2, blue2);
                    Vector128<ushort> pairs = chroma.Apply(MeanOfFour(red + red2), MeanOfFour(green + green2), MeanOfFour(blue + blue2));

                    byte* row = lumas + (y * lumaStride) + x;
                    if (weights is not null)
                    {
                        Vector128<ushort> upperShare = Shares(weights + at), lowerShare = Shares(weights + below);
                        upper = Mix(Load(row, count), upper, upperShare);
                        lower = Mix(Load(row + (next * lumaStride), count), lower, lowerShare);
                        pairs = Mix(Widen(planes.Load(box.Left + x, box.Top + y, count)), pairs, MeanOfFour(upperShare + lowerShare));
                    }

                    Store(upper, row, count);
                    Store(lower, row + (next * lumaStride), count);
                    planes.Store(Narrow(pairs), box.Left + x, box.Top + y, count);
                }
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Channels(uint* pixels, out Vector128<ushort> red, out Vector128<ushort> green, out Vector128<ushort> blue)
    {
        Vector128<uint> first = Vector128.Load(pixels), second = Vector128.Load(pixels + 4);
        Vector128<ushort> redAndGreen = Vector128.Narrow(first, second), low = Vector128.Create((ushort)255);
        (red, green, blue) = (redAndGreen & low, redAndGreen >> 8, Vector128.Narrow(first >> 16, second >> 16) & low);
    }

    /// <summary>From the sums of two rows, the mean of each 2x2 block, in both of its lanes.</summary>
    [MethodImpl(Kernel.Inline)]
    private static Vector128<ushort> MeanOfFour(Vector128<ushort> sums) =>
        (sums + ((sums.AsUInt32() << 16) | (sums.AsUInt32() >> 16)).AsUInt16() + Vector128.Create((ushort)2)) >> 2;

    [MethodImpl(Kernel.Inline)]
    private static Vector128<ushort> Shares(uint* weights) => Vector128.Narrow(Vector128.Load(weights), Vector128.Load(weights + 4));

    [MethodImpl(Kernel.Inline)]
    private static Vector128<ushort> Mix(Vector128<ushort> from, Vector128<ushort> to, Vector128<ushort> shares) =>
        ((from << 8) + ((to - from) * shares) + Vector128.Create((ushort)128)) >> 8;

    [MethodImpl(Kernel.Inline)]
    private static Vector128<ushort> Widen(ulong bytes) => Vector128.WidenLower(Vector128.CreateScalar(bytes).AsByte());

    [MethodImpl(Kernel.Inline)]
    private static ulong Narrow(Vector128<ushort> values) => Vector128.Narrow(values, values).AsUInt64().ToScalar();

    [MethodImpl(Kernel.Inline)]
    private static Vector128<ushort> Load(byte* from, int count) => Widen(count == 8 ? *(ulong*)from : LoadFew(from, count));

    [MethodImpl(Kernel.Inline)]
    private static void Store(Vector128<ushort> values, byte* to, int count)
    {
        ulong bytes = Narrow(values);
        if (count == 8)
        {
            *(ulong*)to = bytes;
            return;
        }

        for (int i = 0; i < count; i++, bytes >>= 8)
        {
            to[i] = (byte)bytes;
        }
    }

    private static ulong LoadFew(byte* from, int count)
    {
        ulong bytes = 0;
        Buffer.MemoryCopy(from, &bytes, sizeof(ulong), count);
        return bytes;
    }

    /// <summary>In 256ths. The sums wrap around on the way, and end between 0 and 65535.</summary>
    private readonly struct Gains(Vector128<ushort> fromRed, Vector128<ushort> fromGreen, Vector128<ushort> fromBlue, int offset)
    {
        private readonly Vector128<ushort> _offset = Vector128.Create((ushort)((offset << 8) + 127));

        [MethodImpl(Kernel.Inline)]
        public static Gains ForLuma(in FrameLayout layout)
        {
            var (red, green, blue) = layout.Matrix == YuvMatrix.Bt601
                ? layout.IsVideoRange ? (66, 129, 25) : (77, 150, 29)
                : layout.IsVideoRange ? (47, 157, 16) : (54, 183, 19);
            return new(Pairs(red, red), Pairs(green, green), Pairs(blue, blue), layout.IsVideoRange ? 16 : 0);
        }

        [MethodImpl(Kernel.Inline)]
        public static Gains ForChroma(in FrameLayout layout, bool isVFirst)
        {
            // The gains of U, and those of V, add up to nothing, since grey has no chroma.
            int turn = isVFirst ? 16 : 0, peak = layout.IsVideoRange ? 112 : 128;
            var (redInU, blueInV) = layout.Matrix == YuvMatrix.Bt601
                ? layout.IsVideoRange ? (38, 18) : (43, 21)
                : layout.IsVideoRange ? (26, 10) : (29, 12);
            return new(Pairs(-redInU, peak, turn), Pairs(redInU - peak, blueInV - peak, turn), Pairs(peak, -blueInV, turn), 128);
        }

        [MethodImpl(Kernel.Inline)]
        public Vector128<ushort> Apply(Vector128<ushort> red, Vector128<ushort> green, Vector128<ushort> blue) =>
            ((red * fromRed) + (green * fromGreen) + (blue * fromBlue) + _offset) >> 8;

        [MethodImpl(Kernel.Inline)]
        private static Vector128<ushort> Pairs(int first, int second, int turn = 0) =>
            Vector128.Create(BitOperations.RotateLeft((ushort)first | (uint)(second << 16), turn)).AsUInt16();
    }
}
