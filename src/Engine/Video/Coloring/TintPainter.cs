using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Engine.Video.Coloring;

/// <summary>
/// Adds the anchors' tints to a frame. A pixel takes most from those of the four around it whose cells are as bright as it is, so colour
/// stops at the frame's own outlines (joint bilateral upsampling, Kopf et al. 2007).
/// </summary>
/// <param name="size">The frame's.</param>
/// <param name="side">A cell's, in pixels of the frame.</param>
internal sealed class TintPainter(Size size, int side)
{
    /// <summary>The difference in brightness at which a cell counts a quarter.</summary>
    private const float Outline = 24;

    // A row of cells is spread over the pixels as four planes: the tint's channels, and the cell's brightness.
    private const int Channels = 3, Brightness = 3, Planes = 4;

    private readonly Image _means = Image.Uninitialized(size.InSquares(side));
    private readonly int _planeLength = size.Width + (2 * side) + Vector<float>.Count;

    /// <summary>How far each column of pixels lies from the middle of the cell before it, towards the next.</summary>
    private readonly float[] _across = [.. Enumerable.Range(side / 2, size.Width).Select(x => ((x % side) + 0.5f) / side)];

    /// <summary>Fills the canvas, in the key's light.</summary>
    public void Paint(AnchorField field, Image picture, Image canvas, Compute compute)
    {
        BoxShrink.Into(_means, picture, side, compute);
        compute.ForRows(side * picture.Width, _means.Height + 1, (first, end) =>
        {
            float[] above = ArrayPool<float>.Shared.Rent(Planes * _planeLength), below = ArrayPool<float>.Shared.Rent(above.Length);
            Spread(field, first - 1, below);
            for (int row = first; row < end; row++)
            {
                (above, below) = (below, above);
                Spread(field, row, below);
                for (int top = (row * side) - (side / 2), y = Math.Max(0, top); y < Math.Min(picture.Height, top + side); y++)
                {
                    PaintRow(picture.Words(y), field.Exposure, above, below, (y - top + 0.5f) / side, canvas.Words(y));
                }
            }

            ArrayPool<float>.Shared.Return(above);
            ArrayPool<float>.Shared.Return(below);
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Misfit(Vector<float> cell, Vector<float> pixel)
    {
        Vector<float> apart = (cell - pixel) * (1 / Outline), misfit = Vector<float>.One + (apart * apart);
        return misfit * misfit;
    }

    /// <summary>Gives each pixel the cell whose middle lies before it. The one after it is then a side further on.</summary>
    private void Spread(AnchorField field, int row, float[] planes)
    {
        Span<uint> means = _means.Words(FastMath.Clamp(row, _means.Height - 1));
        for (int column = -1, x = 0, length = _planeLength; column <= means.Length; column++)
        {
            Vector3 tint = field[column, row].Tint;
            float brightness = Luma.Of(PixelVector.Unpack(means[FastMath.Clamp(column, means.Length - 1)]));
            for (int end = Math.Min(length, ((column + 1) * side) + (side / 2)); x < end; x++)
            {
                (planes[x], planes[length + x], planes[(2 * length) + x]) = (tint.X, tint.Y, tint.Z);
                planes[(Brightness * length) + x] = brightness;
            }
        }
    }

    private void PaintRow(Span<uint> pixels, Vector4 exposure, float[] above, float[] below, float down, Span<uint> painted)
    {
        for (int x = 0, length = _planeLength, next = side; x < pixels.Length; x += Vector<int>.Count)
        {
            Vector<int> own = PixelLanes.Load(pixels, x), result = new(0xFF << 24);
            Vector<float> brightness = Luma.Of(own), right = PixelLanes.Load(_across, x), left = Vector<float>.One - right;
            int at = (Brightness * length) + x;
            Vector<float> a = left * (1 - down) / Misfit(new(above, at), brightness);
            Vector<float> b = right * (1 - down) / Misfit(new(above, at + next), brightness);
            Vector<float> c = left * down / Misfit(new(below, at), brightness);
            Vector<float> d = right * down / Misfit(new(below, at + next), brightness);
            Vector<float> share = Vector<float>.One / (a + b + (c + d));
            for (int channel = 0; channel < Channels; channel++)
            {
                at = (channel * length) + x;
                Vector<float> tint = (a * new Vector<float>(above, at)) + (b * new Vector<float>(above, at + next))
                    + ((c * new Vector<float>(below, at)) + (d * new Vector<float>(below, at + next)));
                result |= PixelLanes.Levels((PixelLanes.Channel(own, 8 * channel) * exposure[channel]) + (tint * share)) << (8 * channel);
            }

            PixelLanes.Store(result, painted, x);
        }
    }
}
