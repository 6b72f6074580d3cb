using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Text;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Glyphs.Faces;

/// <summary>A picture's colours and their slopes. Steep slopes are damped, so that a faint edge counts beside a glaring one.</summary>
internal sealed class ColorSlopes
{
    /// <summary>The slope, in levels for each pixel, that counts as half an edge.</summary>
    private const float HalfEdge = 20;

    public ColorSlopes(Image picture, Compute compute)
    {
        Size = picture.Size;
        (Colors, Across, Down) = (new Vector4[Size.Area], new Vector4[Size.Area], new Vector4[Size.Area]);
        compute.ForEachRow(4 * Size.Width, Size.Height, y =>
        {
            Span<uint> above = picture.Words(Math.Max(0, y - 1)), row = picture.Words(y);
            Span<uint> below = picture.Words(Math.Min(Size.Height - 1, y + 1));
            for (int x = 0, i = y * row.Length; x < row.Length; x++, i++)
            {
                int left = Math.Max(0, x - 1), right = Math.Min(row.Length - 1, x + 1);
                Colors[i] = (Mean(above[x], row[x], below[x]) + Mean(row[left], row[x], row[right])) / 2;
                At(picture, x, y, out Across[i], out Down[i]);
            }
        });
    }

    public Size Size { get; }

    /// <summary>Slightly blurred.</summary>
    public Vector4[] Colors { get; }

    /// <summary>With <see cref="Down"/>, of a length from 0 on flat colour to 1 on a hard edge.</summary>
    public Vector4[] Across { get; }

    public Vector4[] Down { get; }

    /// <summary>The two slopes at one pixel.</summary>
    public static void At(Image picture, int x, int y, out Vector4 across, out Vector4 down)
    {
        Span<uint> above = picture.Words(Math.Max(0, y - 1)), row = picture.Words(y);
        Span<uint> below = picture.Words(Math.Min(picture.Height - 1, y + 1));
        int left = Math.Max(0, x - 1), right = Math.Min(row.Length - 1, x + 1);
        across = (Mean(above[right], row[right], below[right]) - Mean(above[left], row[left], below[left])) / 2;
        down = (Mean(below[left], below[x], below[right]) - Mean(above[left], above[x], above[right])) / 2;
        float damping = 1 / MathF.Sqrt(ColorMath.Energy(across) + ColorMath.Energy(down) + (HalfEdge * HalfEdge));
        (across, down) = (across * damping, down * damping);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector4 Mean(uint before, uint middle, uint after) =>
        (PixelVector.Unpack(before) + (2 * PixelVector.Unpack(middle)) + PixelVector.Unpack(after)) / 4;
}
