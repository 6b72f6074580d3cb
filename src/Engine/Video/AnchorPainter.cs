using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Video;

/// <summary>
/// Paints a frame from its anchors. Where a vote would average overlapping patches, and blur them wherever they disagree
/// by a fraction of a pixel, this averages their places and reads the key once. Colours mix only across seams.
/// </summary>
/// <param name="sampler">The key.</param>
/// <param name="scale">Pixels of the key and the canvas to one of the footage.</param>
internal sealed unsafe class AnchorPainter(KeySampler sampler, int scale)
{
    private const int Step = AnchorField.Step;

    /// <summary>The change of offset over a cell that keeps every pixel of a rigid block within a third of a pixel of its place.</summary>
    private const float RigidBelow = 0.4f;

    // A cell's side in pixels; then a pixel's size, and the place of a cell's first pixel, in lattice steps.
    private readonly int _side = Step * scale;
    private readonly float _perPixel = 1f / (Step * scale);
    private readonly float _start = ((0.5f / scale) - 0.5f) / Step;

    /// <summary>Fills the canvas with premultiplied pixels.</summary>
    public void Paint(AnchorField field, Image canvas, Compute compute) =>
        compute.ForRows(8 * field.Columns, field.Rows, (first, end) => PaintRows(field, canvas, first, end));

    /// <summary>Keeps for each column a bit for each of the last three rows: whether its anchor fades or borders a seam.</summary>
    private static void PushSeams(AnchorField field, int row, Span<byte> seams)
    {
        ReadOnlySpan<Anchor> line = field.Row(row), below = field.Row(row + 1);
        for (int column = 0; column < line.Length; column++)
        {
            Vector2 own = line[column].Offset, right = line[Math.Min(column + 1, line.Length - 1)].Offset;
            bool whole = AnchorField.Cohere(own, right) & AnchorField.Cohere(own, below[column].Offset) & (line[column].Fade == 0);
            seams[column + 1] = (byte)(((seams[column + 1] << 1) | Unsafe.BitCast<bool, byte>(!whole)) & 7);
        }
    }

    /// <summary>Writes the top left square of a block, as far as the canvas goes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector256<short>* rows, int side, Image canvas, int left, int top)
    {
        int width = Math.Min(side, canvas.Width - left), height = Math.Min(side, canvas.Height - top);
        for (int y = 0; y < height && width > 0; y++)
        {
            Debug.Assert(canvas.Size.Contains(left, top + y, width) && canvas.Channels == Image.Rgba);
            ref byte first = ref Unsafe.Add(
                ref MemoryMarshal.GetArrayDataReference(canvas.Pixels), (((top + y) * canvas.Width) + left) * Image.Rgba);
            Vector128<uint> pixels = PremultipliedPaint.Pack(rows[y]);
            if (width == KeySampler.Block)
            {
                Unsafe.WriteUnaligned(ref first, pixels);
            }
            else if (width == 2)
            {
                Unsafe.WriteUnaligned(ref first, pixels.AsUInt64().ToScalar());
            }
            else
            {
                for (int x = 0; x < width; x++)
                {
                    Unsafe.WriteUnaligned(ref Unsafe.Add(ref first, x * Image.Rgba), pixels[x]);
                }
            }
        }
    }

    private void PaintRows(AnchorField field, Image canvas, int first, int end)
    {
        byte[] seams = new byte[field.Columns + 2];
        Vector256<short>* rows = stackalloc Vector256<short>[KeySampler.Block];
        SeamMixer mixer = default;
        PushSeams(field, first - 1, seams);
        PushSeams(field, first, seams);
        for (int row = first; row < end; row++)
        {
            PushSeams(field, row + 1, seams);
            ReadOnlySpan<Anchor> upper = field.Row(row), lower = field.Row(row + 1);
            for (int column = 0; column < upper.Length; column++)
            {
                if ((seams[column] | seams[column + 1] | seams[column + 2]) != 0)
                {
                    mixer.Collect(field, column, row, 0.5f - (_perPixel / 2));
                    PaintSeam(in mixer, rows, canvas, column * _side, row * _side);
                    continue;
                }

                int next = Math.Min(column + 1, upper.Length - 1);
                Vector2 offset = upper[column].Offset, across = upper[next].Offset - offset, down = lower[column].Offset - offset;
                PaintWhole(
                    offset, across, down, lower[next].Offset - lower[column].Offset - across, rows, canvas, column * _side, row * _side);
            }
        }
    }

    /// <summary>Paints a cell whose offset is bilinear, in blocks small enough to be taken as rigid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PaintWhole(
        Vector2 offset, Vector2 across, Vector2 down, Vector2 twist, Vector256<short>* rows, Image canvas, int left, int top)
    {
        Vector2 strain = Vector2.Abs(across) + Vector2.Abs(down) + Vector2.Abs(twist);
        int block = _side >= KeySampler.Block && Vector2.LessThanAll(strain, new(RigidBelow)) ? KeySampler.Block : 2;
        float middle = _start + ((block - 1) * 0.5f * _perPixel);
        for (int y = 0; y < _side; y += block)
        {
            for (int x = 0; x < _side; x += block)
            {
                float u = middle + (x * _perPixel), v = middle + (y * _perPixel);
                sampler.Read(new Vector2(left + x, top + y) + ((offset + (across * u) + ((down + (twist * u)) * v)) * scale), block, rows);
                Store(rows, block, canvas, left + x, top + y);
            }
        }
    }

    private void PaintSeam(in SeamMixer mixer, Vector256<short>* rows, Image canvas, int left, int top)
    {
        for (int y = 0; y < _side; y += KeySampler.Block)
        {
            for (int x = 0; x < _side; x += KeySampler.Block)
            {
                mixer.Mix(sampler, new(left + x, top + y), scale, new Vector2(_start) + (new Vector2(x, y) * _perPixel), rows);
                Store(rows, Math.Min(_side, KeySampler.Block), canvas, left + x, top + y);
            }
        }
    }
}
