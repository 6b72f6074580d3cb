using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Glyphs;

/// <summary>The colours of a ground on a coarse grid, with alpha as the weight of each cell, and zero where ink hides it.</summary>
internal sealed class GroundColors(Size size)
{
    private readonly Vector4[] _cells = new Vector4[size.Area];

    public static Vector4 Of(ReadOnlySpan<byte> pixel) => new(pixel[0], pixel[1], pixel[2], 1);

    public static float Brightness(Vector4 color) => Planes.Luminance(color.X, color.Y, color.Z);

    /// <summary>Green counts double. Distance rather than brightness, so that red ink on green paper shows too.</summary>
    public static float Distance(Vector4 first, Vector4 second) => Vector4.Dot(Vector4.Abs(first - second), new(0.25f, 0.5f, 0.25f, 0));

    public void Add(int x, int y, Vector4 color) => _cells[(y * size.Width) + x] += color;

    /// <summary>Gives the hidden cells the colours around them, from ever coarser grids (Gortler et al. 1996, pull-push).</summary>
    public GroundColors Filled()
    {
        GroundColors? coarse = null;
        if (size.Area > 1)
        {
            coarse = new(size.Halved());
            for (int i = 0; i < _cells.Length; i++)
            {
                coarse.Add(i % size.Width / 2, i / size.Width / 2, _cells[i]);
            }

            coarse = coarse.Filled();
        }

        var filled = new GroundColors(size);
        for (int i = 0; i < _cells.Length; i++)
        {
            filled._cells[i] = _cells[i].W > 0 ? _cells[i] / _cells[i].W : coarse!.At(i % size.Width, i / size.Width, 0.5f);
        }

        return filled;
    }

    /// <summary>The colour at a pixel of a finer grid, whose pixels measure so many cells.</summary>
    public Vector4 At(int x, int y, float scale)
    {
        float across = Math.Clamp(((x + 0.5f) * scale) - 0.5f, 0, size.Width - 1);
        float down = Math.Clamp(((y + 0.5f) * scale) - 0.5f, 0, size.Height - 1);
        int left = (int)across, top = (int)down, at = (top * size.Width) + left;
        int right = left + 1 < size.Width ? 1 : 0, below = top + 1 < size.Height ? size.Width : 0;
        return Vector4.Lerp(
            Vector4.Lerp(_cells[at], _cells[at + right], across - left),
            Vector4.Lerp(_cells[at + below], _cells[at + below + right], across - left),
            down - top);
    }
}
