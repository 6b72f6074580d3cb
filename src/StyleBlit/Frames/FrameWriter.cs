namespace Likewise.StyleBlit;

/// <summary>Writes square tiles of RGBA into any pixel format, in stored coordinates.</summary>
internal static unsafe class FrameWriter
{
    /// <summary>The distance between a tile's rows, in pixels, and its largest side.</summary>
    public const int TileStride = 16;

    public const int TileArea = TileStride * TileStride;

    /// <summary>Mixes a tile into the frame.</summary>
    /// <param name="frame">The frame to write to.</param>
    /// <param name="box">Where the tile goes: inside the frame, with an even left and top.</param>
    /// <param name="tile">The colours.</param>
    /// <param name="weights">Each pixel's share of the result, out of <see cref="Rgba.Whole"/>, or null for all of it.</param>
    /// <param name="keepAlpha">Whether the frame's alpha stays as it is.</param>
    [MethodImpl(Kernel.Hot)]
    public static void WriteTile(in this Frame frame, Box box, uint* tile, uint* weights, bool keepAlpha)
    {
        FrameLayout layout = frame.Layout;
        if (layout.IsYuv)
        {
            YuvEncoder.Encode(frame, box, tile, weights);
            return;
        }

        bool swap = layout.Format == PixelFormat.Bgra;
        var kept = Vector128.Create(keepAlpha ? Rgba.Opaque : 0);
        int width = box.Width, stride = layout.RowStride;
        fixed (byte* corner = &frame.Pixels[(box.Top * stride) + (box.Left * 4)])
        {
            for (int y = 0; y < box.Height; y++)
            {
                uint* row = (uint*)(corner + (y * stride));
                Kernel.Prefetch(row + (2 * TileStride));
                if (weights is null && !swap && !keepAlpha && width == TileStride)
                {
                    Unsafe.CopyBlockUnaligned(row, tile + (y * TileStride), TileStride * 4);
                    continue;
                }

                for (int x = 0, at = y * TileStride; x < width; x += 4, at += 4)
                {
                    Vector128<uint> before = x + 4 <= width ? Vector128.Load(row + x) : LoadFew(row + x, width - x);
                    Vector128<uint> after = swap ? Rgba.SwapRedAndBlue(Vector128.Load(tile + at)) : Vector128.Load(tile + at);
                    after = weights is null ? after : Rgba.Mix(before, after, Vector128.Load(weights + at));
                    after = Vector128.ConditionalSelect(kept, before, after);
                    if (x + 4 <= width)
                    {
                        after.Store(row + x);
                    }
                    else
                    {
                        StoreFew(after, row + x, width - x);
                    }
                }
            }
        }
    }

    /// <summary>Copies a frame into another of the same upright size, converting its format and rotation.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void CopyFrom(in this Frame frame, in ReadOnlyFrame source)
    {
        FrameLayout from = source.Layout, to = frame.Layout;
        bool isAligned = from.Rotation == to.Rotation && from.IsMirrored == to.IsMirrored;
        if (isAligned
            && (to.IsYuv ? from.IsYuv && (from.IsVideoRange, from.Matrix) == (to.IsVideoRange, to.Matrix) : from.Format == to.Format))
        {
            CopyPlane(source.Pixels, from.RowStride, frame.Pixels, to.RowStride, to.RowBytes, to.Height);
            if (to.IsYuv)
            {
                CopyChroma(source, frame);
            }

            return;
        }

        if (isAligned && from.IsYuv && !to.IsYuv)
        {
            fixed (byte* pixels = frame.Pixels)
            {
                source.Read(new(0, 0, to.Width, to.Height), pixels, to.RowStride, to.Format);
            }

            return;
        }

        Affine toSource = to.StoredToUpright.Then(from.UprightToStored);
        uint* read = stackalloc uint[TileArea], turned = stackalloc uint[TileArea];
        for (int top = 0; top < to.Height; top += TileStride)
        {
            for (int left = 0; left < to.Width; left += TileStride)
            {
                var box = new Box(left, top, Math.Min(to.Width, left + TileStride), Math.Min(to.Height, top + TileStride));
                Vector2 first = toSource.Apply(new(left, top)), last = toSource.Apply(new(box.Right - 1, box.Bottom - 1));
                Vector2 corner = Vector2.Min(first, last), end = Vector2.Max(first, last) + Vector2.One;
                source.Read(new((int)corner.X, (int)corner.Y, (int)end.X, (int)end.Y), (byte*)read, TileStride * 4, PixelFormat.Rgba);
                if (!isAligned)
                {
                    Turn(read + (int)(first.X - corner.X) + ((int)(first.Y - corner.Y) * TileStride), TileStride, toSource, box, turned);
                }

                frame.WriteTile(box, isAligned ? read : turned, null, keepAlpha: false);
            }
        }
    }

    /// <summary>Fills a tile of a box's size from rows of pixels that lie at a quarter turn to it, or in mirror image.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Turn(uint* first, int stride, Affine toSource, Box box, uint* turned)
    {
        nint across = (int)toSource.Across.X + ((int)toSource.Across.Y * stride);
        nint down = (int)toSource.Down.X + ((int)toSource.Down.Y * stride);
        for (int y = 0; y < box.Height; y++, first += down, turned += TileStride)
        {
            uint* from = first, to = turned, end = turned + box.Width;
            for (; to + 4 <= end; to += 4, from += 4 * across)
            {
                Vector128.Create(*from, from[across], from[2 * across], from[3 * across]).Store(to);
            }

            for (; to < end; to++, from += across)
            {
                *to = *from;
            }
        }
    }

    private static void CopyPlane(ReadOnlySpan<byte> from, int fromStride, Span<byte> to, int toStride, int rowBytes, int rows)
    {
        for (int y = 0; y < rows && !from.Overlaps(to); y++)
        {
            from.Slice(y * fromStride, rowBytes).CopyTo(to[(y * toStride)..]);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void CopyChroma(in ReadOnlyFrame source, in Frame frame)
    {
        FrameLayout layout = frame.Layout;
        fixed (byte* fromU = source.U, fromV = source.V, toU = frame.U, toV = frame.V)
        {
            ChromaPlanes from = new(source.Layout, fromU, fromV), to = new(layout, toU, toV);
            for (int y = 0; y < layout.Height && fromU != toU; y += 2)
            {
                for (int x = 0; x < layout.Width; x += 8)
                {
                    const ulong Firsts = 0x00FF00FF00FF00FF;
                    int pixels = Math.Min(8, layout.Width - x);
                    ulong pairs = from.Load(x, y, pixels);
                    to.Store(from.IsVFirst == to.IsVFirst ? pairs : ((pairs & Firsts) << 8) | ((pairs >> 8) & Firsts), x, y, pixels);
                }
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static Vector128<uint> LoadFew(uint* from, int count) => Vector128.Create(from[0], from[count > 1 ? 1 : 0], from[count - 1], 0);

    [MethodImpl(Kernel.Inline)]
    private static void StoreFew(Vector128<uint> pixels, uint* to, int count)
    {
        for (int i = 0; i < count; i++)
        {
            to[i] = Kernel.Lane(pixels, i);
        }
    }
}
