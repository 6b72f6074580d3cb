using Likewise.Engine.Pixels;

namespace Likewise.Engine.Text;

/// <summary>A silhouette in a result.</summary>
/// <param name="Distances">Each pixel's distance from it.</param>
/// <param name="Edges">The distances at which the colour steps.</param>
/// <param name="End">The distance up to which it hides those behind it.</param>
internal sealed record Outline(FloatPlane Distances, float[] Edges, float End)
{
    /// <summary>An edge that is nearer than this is the silhouette's own.</summary>
    public const float OnSilhouette = 0.6f;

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

    /// <summary>How many of some edges, from the inside out, a distance lies beyond.</summary>
    public static int ZoneOf(float[] edges, float distance)
    {
        int zone = 0;
        while (zone < edges.Length && distance > edges[zone])
        {
            zone++;
        }

        return zone;
    }

    /// <summary>The same, with an edge that is all but on the silhouette put there, and an end just past an edge put on that.</summary>
    public Outline Sharpened()
    {
        const float JustPast = 3;
        float[] edges = (float[])Edges.Clone();
        for (int i = 0; i < edges.Length; i++)
        {
            if (MathF.Abs(edges[i]) < OnSilhouette)
            {
                edges[i] = 0;
                break;
            }
        }

        return new(Distances, edges, edges is [.., var last] && End - last < JustPast ? last : End);
    }
}
