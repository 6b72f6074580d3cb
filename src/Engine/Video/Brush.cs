using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Imaging;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Likewise.Engine.Video;

/// <summary>
/// Paints a frame from its anchors. Where a vote would average overlapping patches, and blur them wherever they disagree
/// by a fraction of a pixel, this averages their places and reads the key once. Colours mix only across seams.
/// </summary>
/// <param name="palette">The key.</param>
/// <param name="scale">Pixels of the key and the canvas to one of the footage.</param>
internal sealed unsafe class Brush(Palette palette, int scale)
{
    private const int Step = AnchorField.Step;

    // A cell is painted in tiles of 4x2 pixels, from the 4x4 anchors around it and their former places.
    private const int MostDabs = 2 * 4 * 4;

    /// <summary>How far a dab reaches, in lattice steps: just beyond the widest gap that drift can open.</summary>
    private const float Reach = 1.1f;

    private const int Block = 4;

    /// <summary>The change of offset over a cell that keeps every pixel of a block within a third of a pixel of its place.</summary>
    private const float RigidBelow = 0.4f;

    // A pixel's size, and the place of a cell's first pixel, in lattice steps.
    private readonly float _perPixel = 1f / (Step * scale);
    private readonly float _start = ((0.5f / scale) - 0.5f) / Step;

    private static Floats LaneX => Vector256.Create(0f, 1, 2, 3, 0, 1, 2, 3);

    private static Floats LaneY => Vector256.Create(0f, 0, 0, 0, 1, 1, 1, 1);

    /// <param name="field">The matches.</param>
    /// <param name="canvas">Receives premultiplied pixels.</param>
    /// <param name="compute">The threads to use.</param>
    public void Paint(AnchorField field, Image canvas, Compute compute) =>
        compute.ForRows(8 * field.Columns, field.Rows, (first, end) => PaintRows(field, canvas, first, end));

    /// <summary>Keeps for each column a bit for each of the last three rows: whether its anchor fades or borders a seam.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PushSeams(AnchorField field, int row, Span<byte> seams)
    {
        for (int column = 0; column < field.Columns; column++)
        {
            Vector2 own = field[column, row].Offset;
            bool whole = AnchorField.Cohere(own, field[column + 1, row].Offset) & AnchorField.Cohere(own, field[column, row + 1].Offset);
            seams[column + 1] = (byte)(((seams[column + 1] << 1) | (whole & (field[column, row].Fade == 0) ? 0 : 1)) & 7);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Tent(Floats position, float centre) =>
        Vector256.MaxNative(Vector256.Create(Reach) - Vector256.Abs(position - Vector256.Create(centre)), default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Mix(Floats u, Floats v, float a, float b, float c, float d) =>
        Vector256.Create(a) + (u * (b - a)) + (v * (Vector256.Create(c - a) + (u * (a - b - c + d))));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private void PaintRows(AnchorField field, Image canvas, int first, int end)
    {
        int side = Step * scale;
        byte[] seams = new byte[field.Columns + 2];
        Dab* dabs = stackalloc Dab[MostDabs];
        PushSeams(field, first - 1, seams);
        PushSeams(field, first, seams);
        for (int row = first; row < end; row++)
        {
            PushSeams(field, row + 1, seams);
            for (int column = 0; column < field.Columns; column++)
            {
                bool whole = (seams[column] | seams[column + 1] | seams[column + 2]) == 0;
                var cell = new Corners(field[column, row].Offset, field[column + 1, row].Offset, field[column, row + 1].Offset, field[column + 1, row + 1].Offset);
                if (!whole || !TryCopy(cell, canvas, column * side, row * side))
                {
                    PaintCell(cell, dabs, whole ? 0 : CollectDabs(field, column, row, dabs), canvas, column * side, row * side);
                }
            }
        }
    }

    /// <summary>Paints a cell in rigid blocks, if it is stretched too little for that to show.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryCopy(in Corners cell, Image canvas, int left, int top)
    {
        int side = Step * scale;
        Vector2 across = cell.B - cell.A, down = cell.C - cell.A, twist = cell.D - cell.C - across;
        Vector2 strain = Vector2.Abs(across) + Vector2.Abs(down) + Vector2.Abs(twist);
        if (side < Block || left + side > canvas.Width || top + side > canvas.Height || strain.X > RigidBelow || strain.Y > RigidBelow)
        {
            return false;
        }

        bool copied = true;
        fixed (byte* pixels = &canvas[left, top])
        {
            for (int y = 0; y < side; y += Block)
            {
                for (int x = 0; x < side; x += Block)
                {
                    float u = _start + ((x + 1.5f) * _perPixel), v = _start + ((y + 1.5f) * _perPixel);
                    Vector2 offset = cell.A + (across * u) + ((down + (twist * u)) * v);
                    nint stride = canvas.Width * Image.Rgba;
                    copied &= palette.TryCopyBlock(new Vector2(left + x, top + y) + (offset * scale), pixels + (y * stride) + (x * Image.Rgba), stride);
                }
            }
        }

        return copied;
    }

    /// <summary>Paints a cell pixel by pixel: from its corners, or from dabs if there are any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private void PaintCell(in Corners cell, Dab* dabs, int count, Image canvas, int left, int top)
    {
        Vector128<float>* sums = stackalloc Vector128<float>[8];
        int width = Math.Min(Step * scale, canvas.Width - left), height = Math.Min(Step * scale, canvas.Height - top);
        for (int down = 0; down < height; down += 2)
        {
            for (int across = 0; across < width; across += 4)
            {
                Floats x = LaneX + Vector256.Create<float>(across), y = LaneY + Vector256.Create<float>(down);
                Floats inside = Floats.One & Vector256.LessThan(x, Vector256.Create<float>(width)) & Vector256.LessThan(y, Vector256.Create<float>(height));
                Floats u = (x * _perPixel) + Vector256.Create(_start), v = (y * _perPixel) + Vector256.Create(_start);
                x += Vector256.Create<float>(left);
                y += Vector256.Create<float>(top);
                Unsafe.InitBlockUnaligned(sums, 0, 8 * (uint)sizeof(Vector128<float>));
                if (count == 0)
                {
                    x += Mix(u, v, cell.A.X, cell.B.X, cell.C.X, cell.D.X) * scale;
                    y += Mix(u, v, cell.A.Y, cell.B.Y, cell.C.Y, cell.D.Y) * scale;
                    palette.Gather(x, y, inside, sums);
                }
                else
                {
                    GatherPieces(dabs, count, u, v, x, y, inside, sums);
                }

                Store(sums, canvas, left + across, top + down, width - across, height - down);
            }
        }
    }

    /// <summary>Lists the dabs that reach a cell, those of one piece of the key together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CollectDabs(AnchorField field, int column, int row, Dab* dabs)
    {
        // The middle of the cell's pixels, and how far from it a dab may lie.
        Vector2 middle = new(0.25f), limit = new(0.5f - (0.25f / scale) + Reach);
        int count = 0;
        for (int j = -1; j <= 2; j++)
        {
            for (int i = -1; i <= 2; i++)
            {
                ref Anchor anchor = ref field[column + i, row + j];
                Vector2 place = new Vector2(i, j) + (anchor.Drift * (1f / Step));
                int reaches = Unsafe.BitCast<bool, byte>(Vector2.LessThanAll(Vector2.Abs(place - middle), limit));
                dabs[count] = new() { Place = place, Offset = anchor.Offset, Share = 1 - anchor.Fade };
                count += reaches;
                if (anchor.Fade > 0)
                {
                    dabs[count] = new() { Place = place, Offset = anchor.Offset + anchor.Former, Share = anchor.Fade };
                    count += reaches;
                }
            }
        }

        // A breadth-first search in place: dabs before `joined` belong to this piece or an earlier one.
        for (int next = 0, joined = 1; next < count; next++)
        {
            Vector2 offset = dabs[next].Offset;
            for (int other = joined; other < count; other++)
            {
                if (AnchorField.Cohere(offset, dabs[other].Offset))
                {
                    (dabs[other], dabs[joined]) = (dabs[joined], dabs[other]);
                    joined++;
                }
            }

            dabs[next].EndsPiece = next + 1 == joined;
            joined = Math.Max(joined, next + 2);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private void GatherPieces(Dab* dabs, int count, Floats u, Floats v, Floats x, Floats y, Floats inside, Vector128<float>* sums)
    {
        Floats* pieces = stackalloc Floats[3 * MostDabs];
        Floats* piece = pieces;
        Floats weight = default, sumX = default, sumY = default, total = default, tiny = Vector256.Create(1e-12f);
        for (int i = 0; i < count; i++)
        {
            Floats share = Tent(u, dabs[i].Place.X) * Tent(v, dabs[i].Place.Y) * dabs[i].Share;
            weight += share;
            sumX += share * dabs[i].Offset.X;
            sumY += share * dabs[i].Offset.Y;
            if (dabs[i].EndsPiece)
            {
                Floats toPixels = Vector256.Create<float>(scale) / (weight + tiny);
                total += piece[0] = weight;
                piece[1] = x + (sumX * toPixels);
                piece[2] = y + (sumY * toPixels);
                piece += 3;
                weight = sumX = sumY = default;
            }
        }

        for (Floats normal = inside / (total + tiny); pieces < piece; pieces += 3)
        {
            palette.Gather(pieces[1], pieces[2], pieces[0] * normal, sums);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector128<float>* sums, Image canvas, int left, int top, int width, int height)
    {
        for (int down = 0; down < Math.Min(2, height); down++, sums += 4)
        {
            Span<uint> row = MemoryMarshal.Cast<byte, uint>(canvas.Row(top + down))[left..];
            Vector128<uint> pixels = Paints.Pack(((Floats*)sums)[0], ((Floats*)sums)[1]);
            if (width >= 4)
            {
                pixels.CopyTo(row);
                continue;
            }

            for (int across = 0; across < width; across++)
            {
                row[across] = pixels[across];
            }
        }
    }

    /// <summary>The offsets at a cell's top left, top right, bottom left and bottom right.</summary>
    private readonly record struct Corners(Vector2 A, Vector2 B, Vector2 C, Vector2 D);

    private struct Dab
    {
        /// <summary>In lattice steps from the cell's first anchor.</summary>
        public Vector2 Place;
        public Vector2 Offset;
        public float Share;
        public bool EndsPiece;
    }
}
