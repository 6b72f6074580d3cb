using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Generator.Text;

/// <summary>The geometry that a text effect is drawn from.</summary>
internal sealed class Lettering
{
    private const int Oversampling = 4;

    private readonly FloatPlane _distance;

    public Lettering(Image mask)
    {
        Mask = mask;
        Image large = Resampler.Resize(mask, new(Oversampling * mask.Width, Oversampling * mask.Height), Compute.Default);
        _distance = Resampler.Resize(new GlyphShape(large, Compute.Default).SignedDistance, mask.Size, Compute.Default);
    }

    public Image Mask { get; }

    public Size Size => Mask.Size;

    public static float Sample(FloatPlane plane, float x, float y)
    {
        (x, y) = (Math.Clamp(x, 0, plane.Width - 1.001f), Math.Clamp(y, 0, plane.Height - 1.001f));
        int left = (int)x, top = (int)y;
        return float.Lerp(Along(top), Along(top + 1), y - top);

        float Along(int row) => float.Lerp(plane[left, row], plane[left + 1, row], x - left);
    }

    /// <summary>The unit normal of a height map, with z towards the viewer.</summary>
    public static Vector3 Normal(FloatPlane height, float x, float y) => Vector3.Normalize(
        new(Sample(height, x - 1, y) - Sample(height, x + 1, y), Sample(height, x, y - 1) - Sample(height, x, y + 1), 2));

    /// <summary>The coverage of a pixel at a signed distance from an edge.</summary>
    public static float Inside(float distance) => Math.Clamp(0.5f - distance, 0, 1);

    /// <summary>Close to a Gaussian blur: three boxes in each direction.</summary>
    public static FloatPlane Blurred(FloatPlane plane, int radius)
    {
        for (int pass = 0; pass < 6; pass++)
        {
            var turned = new FloatPlane(plane.Height, plane.Width);
            for (int i = 0; i < plane.Values.Length; i++)
            {
                var (y, x) = Math.DivRem(i, plane.Width);
                for (int dx = -radius; dx <= radius; dx++)
                {
                    turned[y, x] += plane[Math.Clamp(x + dx, 0, plane.Width - 1), y] / ((2 * radius) + 1);
                }
            }

            plane = turned;
        }

        return plane;
    }

    /// <summary>Pixels to the outline, negative in the ink.</summary>
    public float Distance(float x, float y) => Sample(_distance, x, y) / Oversampling;

    public Vector2 Outwards(float x, float y) =>
        new((Distance(x + 1, y) - Distance(x - 1, y)) / 2, (Distance(x, y + 1) - Distance(x, y - 1)) / 2);

    public FloatPlane Map(Func<int, int, float> value)
    {
        var plane = new FloatPlane(Size.Width, Size.Height);
        for (int i = 0; i < plane.Values.Length; i++)
        {
            plane.Values[i] = value(i % Size.Width, i / Size.Width);
        }

        return plane;
    }

    /// <summary>Random points between two distances from the outline, so many to the pixel.</summary>
    public List<Vector2> Scatter(float from, float to, double density, Random random) =>
    [
        .. Enumerable.Range(0, (int)(density * Size.Area))
            .Select(_ => new Vector2(random.NextSingle() * Size.Width, random.NextSingle() * Size.Height))
            .Where(point => Distance(point.X, point.Y) >= from && Distance(point.X, point.Y) <= to),
    ];
}
