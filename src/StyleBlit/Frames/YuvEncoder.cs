namespace Likewise.StyleBlit;

/// <summary>RGBA to BT.601, two rows of eight pixels at a time in 16-bit fixed point.</summary>
internal static unsafe class YuvEncoder
{
    /// <summary>As <see cref="FrameWriter.WriteTile"/>. Mixing in YUV leaves a pixel with no weight exactly as it was.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Encode(in Frame frame, Box box, uint* tile, uint* weights)
    {
        const int Stride = FrameWriter.TileStride;
        FrameLayout layout = frame.Layout;
        var (luma, chroma) = (Gains.ForLuma(layout), Gains.ForChroma(layout));
        int width = box.Width, lumaStride = layout.RowStride, chromaStride = layout.ChromaRowStride;
        for (int y = 0; (width & 1) == 1 && y < box.Height; y++)
        {
            tile[(y * Stride) + width] = tile[(y * Stride) + width - 1];
        }

        fixed (byte* lumas = &frame.Pixels[(box.Top * lumaStride) + box.Left])
        fixed (byte* chromas = &frame.Chroma[(box.Top / 2 * chromaStride) + box.Left])
        {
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

                    byte* row = lumas + (y * lumaStride) + x, chromaRow = chromas + (y / 2 * chromaStride) + x;
                    if (weights is not null)
                    {
                        Vector128<ushort> upperShare = Shares(weights + at), lowerShare = Shares(weights + below);
                        upper = Mix(Load(row, count), upper, upperShare);
                        lower = Mix(Load(row + (next * lumaStride), count), lower, lowerShare);
                        pairs = Mix(Load(chromaRow, (count + 1) & ~1), pairs, MeanOfFour(upperShare + lowerShare));
                    }

                    Store(upper, row, count);
                    Store(lower, row + (next * lumaStride), count);
                    Store(pairs, chromaRow, (count + 1) & ~1);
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
    private static Vector128<ushort> Load(byte* from, int count) =>
        Vector128.WidenLower(Vector128.CreateScalar(count == 8 ? *(ulong*)from : LoadFew(from, count)).AsByte());

    [MethodImpl(Kernel.Inline)]
    private static void Store(Vector128<ushort> values, byte* to, int count)
    {
        ulong bytes = Vector128.Narrow(values, values).AsUInt64().ToScalar();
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
        public static Gains ForLuma(in FrameLayout layout) => layout.IsVideoRange
            ? new(Pairs(66, 66), Pairs(129, 129), Pairs(25, 25), 16)
            : new(Pairs(77, 77), Pairs(150, 150), Pairs(29, 29), 0);

        [MethodImpl(Kernel.Inline)]
        public static Gains ForChroma(in FrameLayout layout)
        {
            int turn = layout.Format == PixelFormat.Nv21 ? 16 : 0;
            return layout.IsVideoRange
                ? new(Pairs(-38, 112, turn), Pairs(-74, -94, turn), Pairs(112, -18, turn), 128)
                : new(Pairs(-43, 128, turn), Pairs(-85, -107, turn), Pairs(128, -21, turn), 128);
        }

        [MethodImpl(Kernel.Inline)]
        public Vector128<ushort> Apply(Vector128<ushort> red, Vector128<ushort> green, Vector128<ushort> blue) =>
            ((red * fromRed) + (green * fromGreen) + (blue * fromBlue) + _offset) >> 8;

        [MethodImpl(Kernel.Inline)]
        private static Vector128<ushort> Pairs(int first, int second, int turn = 0) =>
            Vector128.Create(BitOperations.RotateLeft((ushort)first | (uint)(second << 16), turn)).AsUInt16();
    }
}
