using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelVector;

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

    /// <summary>Levels are stored as they are up to this, and in threes beyond, so that a signed difference fits a byte.</summary>
    private const float Exact = 64;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 Decode(Vector4 stored)
    {
        Vector4 value = stored - new Vector4(128);
        return (3 * value) - (2 * Vector4.ClampNative(value, new(-Exact), new(Exact)));
    }

    public (Image Even, Image Odd) Split(Compute compute)
    {
        Size size = glyph.Distances.Size;
        Image[] pictures = [Image.Uninitialized(size), Image.Uninitialized(size)];
        float[] edges = glyph.Edges;
        compute.ForEachRow(8 * size.Width, size.Height, y =>
        {
            for (int x = 0, i = y * size.Width; x < size.Width; x++, i++)
            {
                float distance = glyph.Distances.Values[i], smoothness = grain.SmoothnessAt(distance);
                int zone = Outline.ZoneOf(edges, distance);
                float kept = Trust(i) * (1 - smoothness);
                uint own = Encode(kept == 1 ? values[i] : (values[i] * kept) + (Along(x, y, zone, smoothness) * (1 - kept)));
                float inwards = zone > 0 ? distance - edges[zone - 1] : float.MaxValue;
                float outwards = zone < edges.Length ? edges[zone] - distance : float.MaxValue;
                pictures[zone % 2].Words()[i] = own;
                pictures[1 - (zone % 2)].Words()[i] =
                    FastMath.Min(inwards, outwards) < FilterReach ? Encode(Along(x, y, inwards < outwards ? zone - 1 : zone + 1, 1)) : own;
            }
        });
        return (pictures[0], pictures[1]);
    }

    private static uint Encode(Vector4 value) =>
        Pack(((value + (2 * Vector4.ClampNative(value, new(-Exact), new(Exact)))) / 3) + new Vector4(128));

    /// <summary>A pixel in an edge's blur is of neither zone, and is where patches fit worst.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Trust(int pixel) => FastMath.Clamp((clearances[pixel] - 0.45f) * (1 / 0.75f), 0, 1);

    /// <summary>The mean of a zone's nearest pixels along a line that keeps its distance from the outline.</summary>
    private Vector4 Along(int x, int y, int zone, float smoothness)
    {
        const float Across = 1 / 0.8f;
        FloatPlane distances = glyph.Distances;
        float wanted = SharpProfile.Within(glyph.Edges, zone, distances[x, y]);
        float inner = zone > 0 ? glyph.Edges[zone - 1] : float.MinValue;
        float outer = zone < glyph.Edges.Length ? glyph.Edges[zone] : float.MaxValue;
        Vector2 outwards = distances.Outwards(x, y), tangent = new Vector2(-outwards.Y, outwards.X) / (2 + (1.5f * smoothness));
        int middleX = x + FastMath.Round(outwards.X * (wanted - distances[x, y]));
        int middleY = y + FastMath.Round(outwards.Y * (wanted - distances[x, y]));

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
                    float weight = (1 - (along * along)) / (1 + (4 * across * across));
                    weight *= weight * Trust(other);
                    (sum, weights) = (sum + (values[other] * weight), weights + weight);
                }
            }
        }

        return sum / weights;
    }
}
