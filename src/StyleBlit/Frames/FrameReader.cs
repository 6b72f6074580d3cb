using System.Runtime.InteropServices;

namespace Likewise.StyleBlit;

/// <summary>Reads any pixel format as RGBA or as luma, in stored coordinates.</summary>
internal static unsafe class FrameReader
{
    /// <summary>Reads a box inside the frame into rows of RGBA or BGRA.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Read(in this ReadOnlyFrame frame, Box box, byte* rows, int stride, PixelFormat format)
    {
        FrameLayout layout = frame.Layout;
        if (layout.IsYuv)
        {
            YuvDecoder.Decode(frame, box, rows, stride, format);
            return;
        }

        for (int y = box.Top; y < box.Bottom; y++, rows += stride)
        {
            var row = new Span<uint>(rows, box.Width);
            MemoryMarshal.Cast<byte, uint>(frame.Pixels.Slice((y * layout.RowStride) + (box.Left * 4), box.Width * 4)).CopyTo(row);
            for (int i = 0; layout.Format != format && i < row.Length; i++)
            {
                row[i] = Rgba.SwapRedAndBlue(row[i]);
            }
        }
    }

    /// <summary>The pixel nearest to a point, which may lie outside the frame.</summary>
    [MethodImpl(Kernel.Hot)]
    public static uint ColorAt(in this ReadOnlyFrame frame, Vector2 point)
    {
        uint pixel = 0;
        int x = Math.Clamp((int)(point.X + 0.5f), 0, frame.Layout.Width - 1);
        int y = Math.Clamp((int)(point.Y + 0.5f), 0, frame.Layout.Height - 1);
        frame.Read(new(x, y, x + 1, y + 1), (byte*)&pixel, 0, PixelFormat.Rgba);
        return pixel;
    }

    /// <summary>
    /// Fills a rectangle of a grid with the mean luma under each of its cells.
    /// <paramref name="gridToStored"/> places the cells' centres; cells outside the frame repeat its edge.
    /// </summary>
    public static void SampleLuma(in this ReadOnlyFrame frame, Affine gridToStored, Box box, Span<float> grid, int gridWidth)
    {
        // Each tap is a block of 2x2 pixels. Larger cells take several, or the noise of a photograph would alias.
        int taps = Math.Clamp((int)((gridToStored.Scale / 2) + 0.3f), 1, 4);
        for (int y = box.Top; y < box.Bottom; y++)
        {
            Span<float> row = grid.Slice((y * gridWidth) + box.Left, box.Width);
            row.Clear();
            for (int tap = 0; tap < taps * taps; tap++)
            {
                Vector2 within = (new Vector2((tap % taps) + 0.5f, (tap / taps) + 0.5f) / taps) - new Vector2(0.5f);
                AddBlocks(frame, gridToStored.Apply(new Vector2(box.Left, y) + within), gridToStored.Across, 0.25f / (taps * taps), row);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void AddBlocks(in ReadOnlyFrame frame, Vector2 start, Vector2 step, float weight, Span<float> row)
    {
        FrameLayout layout = frame.Layout;
        long x = (long)(start.X * 65536), y = (long)(start.Y * 65536), stepX = (long)(step.X * 65536), stepY = (long)(step.Y * 65536);
        long lastX = Math.Max(0, layout.Width - 2), lastY = Math.Max(0, layout.Height - 2), stride = layout.RowStride;
        long right = layout.Width > 1 ? 1 : 0, down = layout.Height > 1 ? stride : 0;

        // One multiplication weighs red and blue and adds them in the upper half of the product.
        uint redAndBlue = layout.Format == PixelFormat.Rgba ? (19u << 16) | 7 : (7u << 16) | 19;
        bool isYuv = layout.IsYuv;
        weight /= isYuv ? 1 : 64;
        fixed (byte* pixels = frame.Pixels)
        {
            // Halving a luma plane, eight pixels at a time.
            int i = 0;
            bool halves = isYuv && stepY == 0 && stepX == 2 << 16 && x >= 0 && (ulong)(y >> 16) <= (ulong)lastY;
            for (; halves && i + 4 <= row.Length && (x >> 16) + 8 <= layout.Width; i += 4, x += 4 * stepX)
            {
                byte* upper = pixels + ((y >> 16) * stride) + (x >> 16);
                Vector128<uint> pairs = (Vector128.WidenLower(Vector128.CreateScalarUnsafe(*(ulong*)upper).AsByte())
                    + Vector128.WidenLower(Vector128.CreateScalarUnsafe(*(ulong*)(upper + down)).AsByte())).AsUInt32();
                (Vector128.Create<float>(row[i..]) + (Vector128.ConvertToSingle((((pairs << 16) + pairs) >> 16).AsInt32()) * weight))
                    .CopyTo(row[i..]);
            }

            for (; i < row.Length; i++, x += stepX, y += stepY)
            {
                long column = x >> 16, line = y >> 16;
                if ((ulong)column > (ulong)lastX || (ulong)line > (ulong)lastY)
                {
                    (column, line) = (Math.Clamp(column, 0, lastX), Math.Clamp(line, 0, lastY));
                }

                byte* upper = pixels + (line * stride), lower = upper + down;
                if (isYuv)
                {
                    row[i] += weight * (upper[column] + upper[column + right] + lower[column] + lower[column + right]);
                    continue;
                }

                uint a = ((uint*)upper)[column], b = ((uint*)upper)[column + right];
                uint c = ((uint*)lower)[column], d = ((uint*)lower)[column + right];
                uint outer = (a & 0xFF00FF) + (b & 0xFF00FF) + (c & 0xFF00FF) + (d & 0xFF00FF);
                uint green = (a & 0xFF00) + (b & 0xFF00) + (c & 0xFF00) + (d & 0xFF00);
                row[i] += weight * (int)(((outer * redAndBlue) >> 16) + ((green >> 8) * 38));
            }
        }
    }
}
