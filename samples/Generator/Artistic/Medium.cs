using System.Numerics;
using Likewise.Engine.Pixels;
using static Likewise.Generator.Artistic.Motif;

namespace Likewise.Generator.Artistic;

/// <summary>One stroke: a slightly bent band around its middle.</summary>
internal sealed record Stroke(Vector2 Middle, Vector2 Along, float Length, float Breadth, float Bend, ulong Seed);

/// <summary>A pixel under a stroke.</summary>
/// <param name="Index">Counted row by row.</param>
/// <param name="Along">From -1 at the stroke's start to 1 at its end.</param>
/// <param name="Across">From -1 to 1 between its sides.</param>
internal readonly record struct Touch(int Index, float Along, float Across);

/// <summary>A way to paint the <see cref="Motif"/>, and the sheet that it is painted on.</summary>
internal abstract class Medium
{
    public abstract string Name { get; }

    /// <summary>The colours so far, from 0 to 1.</summary>
    protected Vector3[] Sheet { get; } = new Vector3[Width * Height];

    protected Random Random { get; } = new(7);

    public Image Draw()
    {
        Paint();
        var picture = new Image(Width, Height);
        for (int i = 0; i < Sheet.Length; i++)
        {
            picture.Words()[i] = PixelVector.Pack(255 * new Vector4(Sheet[i], 1));
        }

        return picture;
    }

    protected static Vector2 Place(int index) => new(index % Width, index / Width);

    protected static T[] EachPixel<T>(Func<Vector2, T> valueAt) => [.. Enumerable.Range(0, Width * Height).Select(i => valueAt(Place(i)))];

    /// <summary>The hills of a paper, from about 0 to 1, so many pixels apart.</summary>
    protected static float[] Tooth(float pitch) => EachPixel(at => 0.5f + (0.7f * Noise.Fractal(at.X / pitch, at.Y / pitch, 21, 2)));

    protected static Vector2 Turned(Vector2 along, float angle) => Vector2.Transform(along, Matrix3x2.CreateRotation(angle));

    /// <summary>Visits the pixels under a stroke, and a fifth beyond it for ragged edges.</summary>
    protected static void Trace(Stroke stroke, Action<Touch> touch)
    {
        const float Beyond = 1.2f;
        Vector2 along = stroke.Along, across = new(-along.Y, along.X);
        float halfLength = stroke.Length / 2, halfBreadth = stroke.Breadth / 2, bulge = stroke.Bend * halfLength;
        Vector2 reach = Beyond * ((halfLength * Vector2.Abs(along)) + ((halfBreadth + (Beyond * MathF.Abs(bulge))) * Vector2.Abs(across)));
        Vector2 first = Vector2.Max(stroke.Middle - reach, Vector2.Zero);
        Vector2 last = Vector2.Min(stroke.Middle + reach, new(Width - 1, Height - 1));
        for (int y = (int)first.Y; y <= last.Y; y++)
        {
            for (int x = (int)first.X; x <= last.X; x++)
            {
                Vector2 offset = new Vector2(x, y) - stroke.Middle;
                float u = Vector2.Dot(offset, along) / halfLength, v = (Vector2.Dot(offset, across) - (bulge * u * u)) / halfBreadth;
                if (MathF.Abs(u) < Beyond && MathF.Abs(v) < Beyond)
                {
                    touch(new((y * Width) + x, u, v));
                }
            }
        }
    }

    protected abstract void Paint();

    protected float Between(float low, float high) => float.Lerp(low, high, Random.NextSingle());

    protected Vector2 Anywhere() => new(Between(-10, Width + 10), Between(-10, Height + 10));

    /// <summary>A stroke of about this size and direction, as a hand would make it.</summary>
    protected Stroke Freehand(Vector2 middle, Vector2 along, float length, float breadth, float wobble) => new(
        middle, Turned(along, Between(-wobble, wobble)), length * Between(0.6f, 1.4f), breadth * Between(0.7f, 1.3f),
        Between(-wobble, wobble), (ulong)Random.Next());

    /// <summary>The colour as it comes off a palette: a little lighter or darker, and a little off in hue.</summary>
    protected Vector3 Mixed(Vector3 color, float tone, float hue) => Vector3.Clamp(
        color + new Vector3(Between(-tone, tone)) + new Vector3(Between(-hue, hue), Between(-hue, hue) / 2, Between(-hue, hue)),
        new(0.02f), Vector3.One);

    protected void Cover(int index, Vector3 color, float share) => Sheet[index] = Vector3.Lerp(Sheet[index], color, share);
}
