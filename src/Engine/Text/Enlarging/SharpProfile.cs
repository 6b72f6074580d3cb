using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Text.Enlarging;

/// <summary>One outline's part of the base: a colour for each distance, smooth within a zone and as sharp as wanted between two.</summary>
internal sealed class SharpProfile
{
    private const int StepsPerPixel = 32, BinsPerPixel = DistanceProfile.BinsPerPixel;

    /// <summary>How far an edge's blur reaches to either side in the small picture.</summary>
    private const float Blur = 1;

    private readonly Step[] _steps;
    private readonly float _first;

    /// <param name="outline">Its edges and end.</param>
    /// <param name="profile">The small picture's colours around it.</param>
    /// <param name="flatColors">For each of its zones, the colour if it has only one.</param>
    /// <param name="scale">The large picture's pixels across one of the small.</param>
    public SharpProfile(Outline outline, DistanceProfile profile, Vector4?[] flatColors, float scale)
    {
        float[] edges = outline.Edges;
        _first = profile.DistanceOf(0);
        Vector4[] smooth = Smoothed(profile, edges);
        _steps = new Step[profile.Colors.Length * StepsPerPixel / BinsPerPixel];
        for (int i = 0; i < _steps.Length; i++)
        {
            float distance = _first + ((float)i / StepsPerPixel);
            int zone = 0;
            while (zone < edges.Length && Beyond(edges[zone]) == 1)
            {
                zone++;
            }

            float next = zone < edges.Length ? Beyond(edges[zone]) : 0;
            bool isMixed = next > 0 && edges[zone] < outline.End;
            Vector4 color = isMixed ? (ColorOf(zone) * (1 - next)) + (ColorOf(zone + 1) * next) : ColorOf(zone);
            _steps[i] = new(color, zone % 2 == 0 ? next : 1 - next, Beyond(outline.End));

            float Beyond(float edge) => FastMath.Clamp(0.5f + ((distance - edge) * scale), 0, 1);

            Vector4 ColorOf(int own) => flatColors[own] ?? Between(smooth, (Within(edges, own, distance) - _first) * BinsPerPixel);
        }
    }

    /// <summary>The nearest distance that lies in a zone, and clear of its edges' blur.</summary>
    public static float Within(float[] edges, int zone, float distance)
    {
        float inner = zone > 0 ? edges[zone - 1] : -1e6f, outer = zone < edges.Length ? edges[zone] : 1e6f;
        float blur = FastMath.Min(Blur, (outer - inner) / 2);
        return FastMath.Clamp(distance, inner + blur, outer - blur);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Step At(float distance) =>
        ref _steps[FastMath.Clamp(FastMath.Truncate(((distance - _first) * StepsPerPixel) + 0.5f), _steps.Length - 1)];

    /// <summary>
    /// Smooths each zone apart: over a pixel, since level edges fill only the bins at whole distances, and over more in a texture,
    /// whose chance ups and downs would be drawn as rings.
    /// </summary>
    private static Vector4[] Smoothed(DistanceProfile profile, float[] edges)
    {
        const int Widest = 8 * BinsPerPixel;
        var smooth = new Vector4[profile.Colors.Length];
        for (int bin = 0; bin < smooth.Length; bin++)
        {
            // A reach that jumped from bin to bin would draw rings of its own.
            int zone = Outline.ZoneOf(edges, profile.DistanceOf(bin));
            float variance = Around(2 * BinsPerPixel, other => new(profile.Variances[other])).X;
            smooth[bin] = Around(FastMath.Min(Widest, BinsPerPixel + (MathF.Sqrt(variance) / 2)), other => profile.Colors[other]);

            Vector4 Around(float reach, Func<int, Vector4> valueAt)
            {
                (Vector4 sum, float total) = (default, 0);
                for (int away = -(int)reach; away <= reach; away++)
                {
                    float weight = reach - Math.Abs(away);
                    (sum, total) = (sum + (valueAt(Clear(bin + away)) * weight), total + weight);
                }

                return sum / total;
            }

            int Clear(int other) => profile.Bin(Within(edges, zone, profile.DistanceOf(other)));
        }

        return smooth;
    }

    private static Vector4 Between(Vector4[] colors, float place)
    {
        int bin = FastMath.Clamp(FastMath.Truncate(place), colors.Length - 2);
        return colors[bin] + ((colors[bin + 1] - colors[bin]) * FastMath.Clamp(place - bin, 0, 1));
    }

    /// <param name="Color">Premultiplied.</param>
    /// <param name="Odd">How much of the pixel lies in a zone of odd number.</param>
    /// <param name="Behind">How much of it shows the outlines behind this one.</param>
    public readonly record struct Step(Vector4 Color, float Odd, float Behind);
}
