using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Imaging;
using Words = System.Runtime.Intrinsics.Vector256<short>;

namespace Likewise.Engine.Video;

/// <summary>
/// Paints part of a frame from its anchors. Where a vote would average overlapping patches, and blur them wherever they disagree
/// by a fraction of a pixel, this averages their places and reads the key once. Colours are voted on only across seams.
/// </summary>
/// <param name="dabs">The anchors.</param>
/// <param name="sampler">The key, or any picture that lies over it.</param>
/// <param name="guide">Weighs the votes.</param>
/// <param name="scale">Pixels of the key and the frame to one of the footage.</param>
/// <param name="tinted">Whether the anchors' tints are added.</param>
internal readonly unsafe struct AnchorPainter(DabGrid dabs, KeySampler sampler, SeamGuide guide, int scale, bool tinted)
{
    private const int Block = KeySampler.Block;

    /// <summary>The change of offset over a cell that keeps every pixel of a rigid block within a third of a pixel of its place.</summary>
    private const float RigidBelow = 0.4f;

    // Tints are interpolated in sixteenths of a lattice step.
    private const int TintBits = 4;

    // A cell's side in pixels; then a pixel's size, and the place of a cell's first pixel, in lattice steps.
    private readonly int _side = AnchorField.Step * scale;
    private readonly float _perPixel = 1f / (AnchorField.Step * scale);
    private readonly float _start = ((0.5f / scale) - 0.5f) / AnchorField.Step;

    /// <summary>Fills rows of a canvas with premultiplied pixels. Its corner and the first row lie on whole blocks.</summary>
    /// <param name="canvas">The frame, or a part of it.</param>
    /// <param name="left">The canvas's place in the frame.</param>
    /// <param name="top">The same, down.</param>
    /// <param name="first">The first row of the canvas to paint.</param>
    /// <param name="end">The row after the last.</param>
    public void Paint(Image canvas, int left, int top, int first, int end)
    {
        Words* rows = stackalloc Words[Block];
        SeamMixer mixer = default;
        int shift = int.Log2(_side), step = Math.Min(_side, Block), right = Math.Min(left + canvas.Width, dabs.X.Width << shift);
        for (int row = (top + first) >> shift; row << shift < top + end && row < dabs.X.Height; row++)
        {
            ReadOnlySpan<long> upperTints = dabs.Tints(row), lowerTints = dabs.Tints(row + 1);
            int fromY = Math.Max(row << shift, top + first), toY = Math.Min((row + 1) << shift, top + end);
            uint seams = 0;
            for (int column = left >> shift, done = 0; column << shift < right; column++, done++)
            {
                seams = done % EightPixels.Count == 0 ? dabs.Seams(column, row) : seams >> 1;
                bool isSeam = (seams & 1) != 0;
                if (isSeam)
                {
                    mixer.Collect(dabs, column, row, 0.5f - (_perPixel / 2));
                }

                int next = Math.Min(column + 1, upperTints.Length - 1);
                var tints = Vector256.Create(upperTints[column], upperTints[next], lowerTints[column], lowerTints[next]);
                bool hasTint = tinted && tints != default;
                int fromX = Math.Max(column << shift, left), toX = Math.Min((column + 1) << shift, right);
                for (int y = fromY; y < toY; y += Block)
                {
                    for (int x = fromX; x < toX; x += Block)
                    {
                        float u = _start + ((x & (_side - 1)) * _perPixel), v = _start + ((y & (_side - 1)) * _perPixel);
                        if (isSeam)
                        {
                            mixer.Mix(sampler, guide, x, y, scale, new(u, v), rows);
                        }
                        else
                        {
                            ReadWhole(column, row, x, y, u, v, rows);
                        }

                        if (hasTint)
                        {
                            AddTints(tints, u, v, rows);
                        }

                        Store(rows, step, canvas, x - left, y - top);
                    }
                }
            }
        }
    }

    /// <summary>Writes the top left square of a block, as far as the canvas goes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Words* rows, int side, Image canvas, int left, int top)
    {
        int width = Math.Min(side, canvas.Width - left), height = Math.Min(side, canvas.Height - top);
        Debug.Assert(canvas.Size.Contains(left, top + height - 1, width) && canvas.Channels == Image.Rgba);
        ref uint first = ref Unsafe.Add(
            ref Unsafe.As<byte, uint>(ref MemoryMarshal.GetArrayDataReference(canvas.Pixels)), (top * canvas.Width) + left);
        if (width == Block && height == Block)
        {
            nuint stride = (nuint)canvas.Width;
            Vector256<uint> upper = PremultipliedPaint.Pack(rows[0], rows[1]), lower = PremultipliedPaint.Pack(rows[2], rows[3]);
            upper.GetLower().StoreUnsafe(ref first);
            upper.GetUpper().StoreUnsafe(ref first, stride);
            lower.GetLower().StoreUnsafe(ref first, 2 * stride);
            lower.GetUpper().StoreUnsafe(ref first, 3 * stride);
            return;
        }

        for (int y = 0; y < height; y++)
        {
            Vector256<uint> pixels = PremultipliedPaint.Pack(rows[y], default);
            for (int x = 0; x < width; x++)
            {
                Unsafe.Add(ref first, (y * canvas.Width) + x) = pixels[x];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Bilinear(EightPixels corners, Vector128<float> u, Vector128<float> v)
    {
        float own = corners.First(0, 0), across = corners.First(1, 0) - own, down = corners.First(0, 1) - own;
        float twist = corners.First(1, 1) - own - across - down;
        return Vector128.Create(own) + (u * across) + ((Vector128.Create(down) + (u * twist)) * v);
    }

    /// <summary>Reads a block of a cell whose offset is bilinear: at once, or by quarters if its stretch would show.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadWhole(int column, int row, int left, int top, float u, float v, Words* rows)
    {
        Vector128<float> quarterX = Vector128.Create(0f, 2, 0, 2), quarterY = Vector128.Create(0f, 0, 2, 2), half = Vector128.Create(0.5f);
        Vector128<float> us = Vector128.Create(u) + ((quarterX + half) * _perPixel);
        Vector128<float> vs = Vector128.Create(v) + ((quarterY + half) * _perPixel);
        Vector128<float> x = Bilinear(dabs.X.At(column, row), us, vs) * scale, y = Bilinear(dabs.Y.At(column, row), us, vs) * scale;
        Vector128<float> oppositeX = Vector128.Shuffle(x, Vector128.Create(3, 2, 1, 0));
        Vector128<float> oppositeY = Vector128.Shuffle(y, Vector128.Create(3, 2, 1, 0));
        if (_side < Block)
        {
            sampler.Read(left + x[0], top + y[0], _side, rows);
        }
        else if (Vector128.LessThanAll(Vector128.MaxNative(x - oppositeX, y - oppositeY), Vector128.Create(RigidBelow)))
        {
            sampler.Read(left + ((x[0] + oppositeX[0]) * 0.5f), top + ((y[0] + oppositeY[0]) * 0.5f), Block, rows);
        }
        else
        {
            sampler.ReadQuarters(x + quarterX + Vector128.Create<float>(left), y + quarterY + Vector128.Create<float>(top), rows);
        }
    }

    /// <summary>Adds the tints of a cell's four corners, interpolated, and in proportion to the paint's alpha.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTints(Vector256<long> corners, float u, float v, Words* rows)
    {
        const int Whole = 1 << TintBits;
        Words upperLeft = Vector256.Create(corners[0]).AsInt16(), upperRight = Vector256.Create(corners[1]).AsInt16();
        Words lowerLeft = Vector256.Create(corners[2]).AsInt16(), lowerRight = Vector256.Create(corners[3]).AsInt16();
        short perPixel = (short)(Whole / _side);
        Words across = Vector256.Create((short)FastMath.Round(u * Whole))
            + (Vector256.Create(0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3) * perPixel);
        Words upper = (upperLeft << TintBits) + ((upperRight - upperLeft) * across);
        Words down = (lowerLeft << TintBits) + ((lowerRight - lowerLeft) * across) - upper;
        Words tint = (upper << TintBits) + (down * (short)FastMath.Round(v * Whole)) + Vector256.Create<short>(Whole * Whole / 2);
        for (int y = 0; y < Block; y++, tint += down * perPixel)
        {
            Words alpha = Vector256.Shuffle(rows[y], Vector256.Create(3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15));
            rows[y] += (((tint >> (2 * TintBits)) * alpha) + Vector256.Create<short>(128)) >> 8;
        }
    }
}
