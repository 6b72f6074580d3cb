using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Text.Enlarging;

/// <summary>
/// What a small result has beyond its base: texture and light. It is kept as two pictures, for the glyph's even and odd zones, each
/// carried on past its zones' edges, so that enlarging them mixes nothing across an edge.
/// </summary>
internal sealed class Residual(Vector4[] values, float[] clearances, Outline glyph, Grain grain)
{
    private const int Radius = 3;

    /// <summary>How far from an edge the enlarging filter still reads a pixel.</summary>
    private const float FilterReach = 2.2f;

    /// <summary>Values of its planes, which have four for each pixel.</summary>
    public static Span<Vector4> Pixels(Span<float> values) => MemoryMarshal.Cast<float, Vector4>(values);

    public (FloatPlane Even, FloatPlane Odd) Split(Compute compute)
    {
        Size size = glyph.Distances.Size;
        FloatPlane[] pictures = [new(Image.Rgba * size.Width, size.Height), new(Image.Rgba * size.Width, size.Height)];
        float[] edges = glyph.Edges;
        compute.ForEachRow(8 * size.Width, size.Height, y =>
        {
            for (int x = 0, i = y * size.Width; x < size.Width; x++, i++)
            {
                float distance = glyph.Distances.Values[i], smoothness = grain.SmoothnessAt(distance);
                int zone = Outline.ZoneOf(edges, distance);
                float kept = Trust(i) * (1 - smoothness);
                Vector4 own = kept == 1 ? values[i] : (values[i] * kept) + (Along(x, y, zone, smoothness) * (1 - kept));
                float inwards = zone > 0 ? distance - edges[zone - 1] : float.MaxValue;
                float outwards = zone < edges.Length ? edges[zone] - distance : float.MaxValue;
                Pixels(pictures[zone % 2].Values)[i] = own;
                Pixels(pictures[1 - (zone % 2)].Values)[i] =
                    FastMath.Min(inwards, outwards) < FilterReach ? Along(x, y, inwards < outwards ? zone - 1 : zone + 1, 1) : own;
            }
        });
        return (pictures[0], pictures[1]);
    }

    /// <summary>A pixel in an edge's blur is of neither zone, and is where patches fit worst.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Trust(int pixel) => FastMath.Clamp((clearances[pixel] - 0.45f) * (1 / 0.75f), 0, 1);

    /// <summary>The mean of a zone's nearest pixels along a line that keeps its distance from the outline.</summary>
    private Vector4 Along(int x, int y, int zone, float smoothness)
    {
        const float Across = 1 / 0.8f;
        FloatPlane distances = glyph.Distances;
        float own = distances[x, y], wanted = SharpProfile.Within(glyph.Edges, zone, own);
        float inner = zone > 0 ? glyph.Edges[zone - 1] : float.MinValue;
        float outer = zone < glyph.Edges.Length ? glyph.Edges[zone] : float.MaxValue;
        Vector2 outwards = distances.Outwards(x, y), tangent = new Vector2(-outwards.Y, outwards.X) / (2 + (1.5f * smoothness));
        int middleX = x + FastMath.Round(outwards.X * (wanted - own));
        int middleY = y + FastMath.Round(outwards.Y * (wanted - own));

        // With nothing to go by, the base stands alone.
        (Vector4 sum, float weights) = (default, 0.002f);
        for (int row = Math.Max(0, middleY - Radius); row <= Math.Min(distances.Height - 1, middleY + Radius); row++)
        {
            Span<float> others = distances.Row(row);
            for (int column = Math.Max(0, middleX - Radius); column <= Math.Min(others.Length - 1, middleX + Radius); column++)
            {
                float across = (others[column] - wanted) * Across, along = ((column - x) * tangent.X) + ((row - y) * tangent.Y);
                if (MathF.Abs(across) < 1.4f && MathF.Abs(along) < 1 && others[column] > inner && others[column] <= outer)
                {
                    int other = (row * others.Length) + column;

                    // Round a corner lies another face, whose distances leave this one's plane.
                    float bend = others[column] - own - ((column - x) * outwards.X) - ((row - y) * outwards.Y);
                    float weight = (1 - (along * along)) / (1 + (4 * across * across) + (8 * bend * bend));
                    weight *= weight * Trust(other);
                    (sum, weights) = (sum + (values[other] * weight), weights + weight);
                }
            }
        }

        return sum / weights;
    }
}
