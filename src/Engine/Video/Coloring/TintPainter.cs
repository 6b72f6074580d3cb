using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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

    private readonly Image _means = Image.Uninitialized(size.InSquares(side));

    /// <summary>Fills the canvas, in the key's light.</summary>
    public void Paint(AnchorField field, Image picture, Image canvas, Compute compute)
    {
        BoxShrink.Into(_means, picture, side, compute);
        compute.ForEachRow(side * picture.Width, _means.Height + 1, row =>
        {
            for (int column = 0; column <= _means.Width; column++)
            {
                PaintSquare(field, picture, canvas, column, row);
            }
        });
    }

    /// <summary>The square between the middles of a cell and of the three before it.</summary>
    private void PaintSquare(AnchorField field, Image picture, Image canvas, int column, int row)
    {
        Vector4 levels = new(Level(column - 1, row - 1), Level(column, row - 1), Level(column - 1, row), Level(column, row));
        Vector4 a = field[column - 1, row - 1].Tint.AsVector4(), b = field[column, row - 1].Tint.AsVector4();
        Vector4 c = field[column - 1, row].Tint.AsVector4(), d = field[column, row].Tint.AsVector4();
        Vector4 exposure = field.Exposure.AsVector4(), perPixel = new Vector4(-1, 1, -1, 1) / side;
        int left = (column * side) - (side / 2), top = (row * side) - (side / 2);
        for (int y = Math.Max(0, top); y < Math.Min(picture.Height, top + side); y++)
        {
            float down = (y - top + 0.5f) / side;
            Vector4 rowWeights = new(1 - down, 1 - down, down, down);
            Span<uint> pixels = picture.Words(y), painted = canvas.Words(y);
            for (int x = Math.Max(0, left); x < Math.Min(pixels.Length, left + side); x++)
            {
                Vector4 color = PixelVector.Unpack(pixels[x]), apart = (levels - new Vector4(Luma.Of(color))) * (1 / Outline);
                Vector4 misfit = Vector4.One + (apart * apart);
                Vector4 weights = rowWeights * (new Vector4(1, 0, 1, 0) + (perPixel * (x - left + 0.5f))) / (misfit * misfit);
                Vector4 tint = ((a * weights.X) + (b * weights.Y) + ((c * weights.Z) + (d * weights.W)))
                    / (weights.X + weights.Y + (weights.Z + weights.W));
                painted[x] = PixelVector.Pack((color * exposure) + tint) | 0xFF000000;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Level(int column, int row) =>
        Luma.Of(PixelVector.Unpack(_means.Words(FastMath.Clamp(row, _means.Height - 1))[FastMath.Clamp(column, _means.Width - 1)]));
}
