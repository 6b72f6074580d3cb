using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelVector;

namespace Likewise.Engine.DynamicText;

/// <summary>
/// Enlarges frames that were made for a shrunken glyph, and gives them the large glyph's outline. Resampling spreads the small outline's
/// one soft pixel over many, so a pixel near the outline takes its colour from further in or out, clear of that blur. Where it does
/// so is the same in every frame, so nothing flickers.
/// </summary>
internal sealed class OutlineEnlarger
{
    /// <summary>In small pixels: how far a pixel on the outline looks away from it, and the distance from which a pixel stays.</summary>
    private const float Push = 0.9f, Band = 2.5f;

    /// <summary>The share of the change across the band that lies within the push: 0.36 on an even slope, and 1 at a clean edge.</summary>
    private const float Soft = 0.45f, Crisp = 0.65f;

    private readonly Resampler _resampler;
    private readonly EdgePixel[] _edge = [];

    /// <param name="typical">A small picture, by which it is judged whether the effect has an edge at the outline at all.</param>
    /// <param name="size">The size to give the frames.</param>
    /// <param name="mask">The glyph at that size. A doodle has none, and is only resampled.</param>
    /// <param name="compute">Threads and cancellation.</param>
    public OutlineEnlarger(Image typical, Size size, Image? mask, Compute compute)
    {
        (Size, _resampler) = (size, new(typical.Size, size));
        if (mask is null)
        {
            return;
        }

        FloatPlane distances = new GlyphOutline(mask, compute).SignedDistance;
        float pitch = MathF.Sqrt((float)size.Area / typical.Size.Area);
        float push = Push * Matte.Ramp(Crispness(_resampler.Apply(typical, compute), distances, pitch), Soft, Crisp);

        // A slight enlargement adds only a slight blur.
        push *= Math.Min(1, 2 * (1 - (1 / pitch)));
        List<EdgePixel> edge = [];
        for (int y = 1; y < size.Height - 1 && push > 0; y++)
        {
            for (int x = 1; x < size.Width - 1; x++)
            {
                float distance = distances[x, y], reach = push * (pitch - (MathF.Abs(distance) / Band));
                if (reach > 0)
                {
                    edge.Add(new(x, y, mask[x, y] / 255f, Away(distances, x, y, -reach), Away(distances, x, y, reach)));
                }
            }
        }

        _edge = [.. edge];
    }

    public Size Size { get; }

    /// <summary>Both images have straight alpha. The small one is left premultiplied.</summary>
    public void Enlarge(Image small, Image result, Compute compute)
    {
        bool isOpaque = small.IsOpaqueRgba();
        if (!isOpaque)
        {
            Transparency.Premultiply(small.Pixels);
        }

        compute.ForEachRow(Size.Width, Size.Height, y => _resampler.Row(small, y, result.Row(y)));

        // Every colour is read before any is written.
        uint[] colors = new uint[_edge.Length];
        compute.ForRows(16, _edge.Length, (first, end) =>
        {
            for (int i = first; i < end; i++)
            {
                colors[i] = ColorOf(_edge[i], result);
            }
        });
        Span<uint> pixels = result.Words();
        for (int i = 0; i < colors.Length; i++)
        {
            pixels[(_edge[i].Y * Size.Width) + _edge[i].X] = colors[i];
        }

        if (!isOpaque)
        {
            Transparency.Unpremultiply(result.Pixels);
        }
    }

    private static uint ColorOf(in EdgePixel pixel, Image picture) => Pack(pixel.Ink switch
    {
        0 => Sample(picture, pixel.Outside),
        1 => Sample(picture, pixel.Inside),
        _ => (pixel.Ink * Sample(picture, pixel.Inside)) + ((1 - pixel.Ink) * Sample(picture, pixel.Outside)),
    });

    private static float Crispness(Image picture, FloatPlane distances, float pitch)
    {
        double near = 0, far = 1;
        for (int y = 1; y < picture.Height - 1; y++)
        {
            for (int x = 1; x < picture.Width - 1; x++)
            {
                if (MathF.Abs(distances[x, y]) < 0.5f)
                {
                    near += Change(x, y, Push * pitch);
                    far += Change(x, y, Band * pitch);
                }
            }
        }

        return (float)(near / far);

        float Change(int x, int y, float reach)
        {
            Vector4 inside = Sample(picture, Away(distances, x, y, -reach)), outside = Sample(picture, Away(distances, x, y, reach));
            return MathF.Max(Matte.Contrast(inside, outside), MathF.Abs(inside.W - outside.W));
        }
    }

    /// <summary>The point so much further out, or in if negative, but not past the middle of a thin stroke or a narrow gap.</summary>
    private static Vector2 Away(FloatPlane distances, int x, int y, float reach)
    {
        Vector2 step = 0.5f * reach * new Vector2(distances[x + 1, y] - distances[x - 1, y], distances[x, y + 1] - distances[x, y - 1]);
        float gained = (distances.Sample(x + step.X, y + step.Y) - distances[x, y]) / reach;
        Vector2 point = new Vector2(x, y) + (FastMath.Clamp((1 + gained) / 2, 0, 1) * step);
        return Vector2.Clamp(point, Vector2.Zero, new(distances.Width - 1.01f, distances.Height - 1.01f));
    }

    private static Vector4 Sample(Image picture, Vector2 point)
    {
        int x = (int)point.X, y = (int)point.Y;
        float right = point.X - x, down = point.Y - y;
        ReadOnlySpan<uint> pixels = picture.Words()[((y * picture.Width) + x)..];
        Vector4 above = ((1 - right) * Unpack(pixels[0])) + (right * Unpack(pixels[1]));
        Vector4 below = ((1 - right) * Unpack(pixels[picture.Width])) + (right * Unpack(pixels[picture.Width + 1]));
        return ((1 - down) * above) + (down * below);
    }

    /// <summary>A pixel near the outline, with its share of ink and the points that give the ink's colour and the rest's.</summary>
    private readonly record struct EdgePixel(int X, int Y, float Ink, Vector2 Inside, Vector2 Outside);
}
