using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelVector;

namespace Likewise.Engine.Text;

/// <summary>A silhouette in a result.</summary>
/// <param name="Distances">Each pixel's distance from it.</param>
/// <param name="Edges">The distances at which the colour steps.</param>
/// <param name="End">The distance up to which it hides those behind it.</param>
internal sealed record Outline(FloatPlane Distances, float[] Edges, float End)
{
    /// <summary>Which of some outlines, from front to back, shows at a pixel.</summary>
    public static int InFront(Outline[] outlines, int pixel)
    {
        int front = 0;
        while (front < outlines.Length - 1 && outlines[front].Distances.Values[pixel] > outlines[front].End)
        {
            front++;
        }

        return front;
    }
}

/// <summary>
/// Enlarges a result without blurring its outline and rims. A pixel in the blur of an edge takes the colour from beyond the blur on
/// its own side, so the texture runs right up to the edge.
/// </summary>
/// <param name="outlines">From front to back. The first is the glyph's.</param>
/// <param name="mask">The glyph at the full size, whose corners are sharper than distances can tell.</param>
internal sealed class SharpEnlarger(Outline[] outlines, Image mask)
{
    /// <summary>How far an edge's blur and ringing reach to either side, in the small picture's pixels.</summary>
    private const float Blur = 1.5f;

    /// <summary>An edge this near to the glyph's outline is that outline.</summary>
    private const float OnOutline = 0.6f;

    private readonly Vector2 _scale =
        new((float)mask.Width / outlines[0].Distances.Width, (float)mask.Height / outlines[0].Distances.Height);

    /// <summary>Both pictures are premultiplied.</summary>
    public Image Enlarge(Image picture, Compute compute)
    {
        Image soft = Resampler.Resize(picture, mask.Size, compute), sharp = soft.Clone();
        compute.ForEachRow(8 * picture.Width, picture.Height, y =>
        {
            for (int x = 0; x < picture.Width; x++)
            {
                SharpenBlock(x, y, soft, sharp);
            }
        });
        return sharp;
    }

    private static float Nearest(float[] edges, float distance)
    {
        float nearest = float.MaxValue;
        foreach (float edge in edges)
        {
            if (MathF.Abs(edge - distance) < MathF.Abs(nearest - distance))
            {
                nearest = edge;
            }
        }

        return nearest;
    }

    /// <summary>Sharpens what one small pixel became, if it is near an edge.</summary>
    private void SharpenBlock(int column, int row, Image soft, Image sharp)
    {
        int front = Outline.InFront(outlines, (row * outlines[0].Distances.Width) + column);
        var (distances, edges, _) = outlines[front];
        if (MathF.Abs(Nearest(edges, distances[column, row]) - distances[column, row]) > Blur + 1)
        {
            return;
        }

        for (int y = (int)((long)row * mask.Height / distances.Height); y < (row + 1L) * mask.Height / distances.Height; y++)
        {
            for (int x = (int)((long)column * mask.Width / distances.Width); x < (column + 1L) * mask.Width / distances.Width; x++)
            {
                Vector2 place = new(x, y), small = ((place + new Vector2(0.5f)) / _scale) - new Vector2(0.5f);
                float distance = At(0, 0), edge = Nearest(edges, distance);
                Vector2 outwards = new(At(1, 0) - At(-1, 0), At(0, 1) - At(0, -1));
                outwards *= _scale / MathF.Max(1, MathF.Sqrt(FastMath.SquaredLength(outwards)));

                // Two edges close together share the room between them.
                float inner = MathF.Min(distance, edge - MathF.Min(Blur, (edge - Neighbor(edges, edge, -1)) / 2));
                float outer = MathF.Max(distance, edge + MathF.Min(Blur, (Neighbor(edges, edge, 1) - edge) / 2));
                float beyond = front == 0 && MathF.Abs(edge) < OnOutline
                    ? 1 - (mask[x, y] / 255f)
                    : FastMath.Clamp(0.5f + ((distance - edge) * _scale.X), 0, 1);
                sharp.Words(y)[x] = Pack(((1 - beyond) * ColorAt(inner)) + (beyond * ColorAt(outer)));

                float At(int right, int down) => distances.Sample(small.X + right, small.Y + down);

                Vector4 ColorAt(float wanted)
                {
                    Vector2 at = place + (outwards * (wanted - distance));
                    return Unpack(soft.Words(FastMath.Clamp(FastMath.Round(at.Y), soft.Height - 1))[FastMath.Clamp(FastMath.Round(at.X),
                        soft.Width - 1)]);
                }
            }
        }
    }

    private static float Neighbor(float[] edges, float edge, int side)
    {
        int other = Array.IndexOf(edges, edge) + side;
        return (uint)other < edges.Length ? edges[other] : side * 1e6f;
    }
}
