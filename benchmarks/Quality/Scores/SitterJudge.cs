using System.Numerics;

namespace Likewise.Quality.Scores;

/// <summary>Scores whether portraits of one sitter in one painting's style still show the sitter, and are still paint.</summary>
internal sealed class SitterJudge
{
    /// <summary>In hundredths of the eye distance. A result in which no face is found counts as this far off.</summary>
    public const double LostFace = 25;

    private static readonly (int X, int Y)[] Inner = [.. Face.InnerPixels()];
    private static readonly (int X, int Y)[] StrokeSteps = [(1, 0), (1, 1), (0, 1), (-1, 1), (3, 0), (2, 2), (0, 3), (-2, 2)];

    private readonly Face _sitter;
    private readonly float[] _sitterShading, _modelShading, _paintedRoughness;

    /// <param name="model">The painting's own face.</param>
    public SitterJudge(Face sitter, Face model)
    {
        _sitter = sitter;
        _sitterShading = Shading(sitter.CloseUp());
        _modelShading = Shading(model.CloseUp(sitter.Shape));
        _paintedRoughness = Roughness(model.CloseUp());
    }

    /// <summary>The median lightness of a close-up's face, which is its skin's.</summary>
    public static double SkinLightness(Picture closeUp) => Median(pixel => Picture.Mean(closeUp[pixel.X, pixel.Y]));

    /// <summary>How much of the differences between the sitters' skin lightness their portraits keep: a least-squares slope.</summary>
    public static Score Tone(double[] sitters, double[] portraits)
    {
        double mean = sitters.Average();
        double covariance = sitters.Zip(portraits, (sitter, portrait) => (sitter - mean) * portrait).Sum();
        return new("Tone", covariance / sitters.Sum(sitter => (sitter - mean) * (sitter - mean)), Ideal: 1);
    }

    /// <summary>A result at the place of the sitter's face.</summary>
    public Picture CloseUp(Picture result) => new Face(result, _sitter.Points).CloseUp();

    /// <summary>Whether the face's broad light and dark are nearer to the sitter's (1) or to the painter's model's (0).</summary>
    public Score Likeness(Picture closeUp)
    {
        float[] shading = Shading(closeUp);
        double toSitter = Distance(shading, _sitterShading), toModel = Distance(shading, _modelShading);
        return new("Likeness", toModel / (toModel + toSitter), Ideal: 1);
    }

    /// <summary>How unlike the painting's the face's surface is, from 0 to 1: too smooth, too rough or at the wrong slant.</summary>
    public Score Strokes(Picture closeUp)
    {
        float[] roughness = Roughness(closeUp);
        float shared = roughness.Zip(_paintedRoughness, Math.Min).Sum(), either = roughness.Zip(_paintedRoughness, Math.Max).Sum();
        return new("Strokes", (either - shared) / Math.Max(either, float.Epsilon));
    }

    /// <summary>The mean distance of a found face's landmarks from the sitter's.</summary>
    public Score Features(Face? found)
    {
        if (found is null)
        {
            return new("Features", LostFace);
        }

        return new("Features", 100 * found.Points.Zip(_sitter.Points, Vector2.Distance).Average() / _sitter.EyeDistance);
    }

    public Score Expression(Face? found)
    {
        if (found is null)
        {
            return new("Expression", LostFace);
        }

        return new("Expression", 100 * Gestures(found.Shape).Zip(Gestures(_sitter.Shape), (a, b) => Math.Abs(a - b)).Average());
    }

    private static float[] Gestures(Vector2[] shape)
    {
        float Height(params int[] landmarks) => landmarks.Average(i => shape[i].Y);
        float smile = Height(62, 66) - Height(48, 54);
        float mouthWidth = shape[54].X - shape[48].X;
        float mouthOpening = Height(66) - Height(62);
        float eyeOpening = Height(40, 41, 46, 47) - Height(37, 38, 43, 44);
        float browLift = -Height(19, 20, 23, 24);
        return [smile, mouthWidth, mouthOpening, eyeOpening, browLift];
    }

    /// <summary>Lightness without the strokes, at a mean of 0 and a length of 1, so that neither palette nor contrast counts.</summary>
    private static float[] Shading(Picture closeUp)
    {
        Picture soft = closeUp.Blur(2.5f);
        float[] values = [.. Inner.Select(pixel => Picture.Mean(soft[pixel.X, pixel.Y]))];
        float mean = values.Average();
        float length = MathF.Sqrt(values.Sum(value => (value - mean) * (value - mean)) + 1);
        return [.. values.Select(value => (value - mean) / length)];
    }

    /// <summary>
    /// The second difference of lightness along each step. It is relative, so that strokes count alike on dark skin and on fair,
    /// and a median, so that eyes and lips do not count.
    /// </summary>
    private static float[] Roughness(Picture closeUp)
    {
        Picture gray = closeUp.Gray();
        float Bend((int X, int Y) pixel, (int X, int Y) step)
        {
            float middle = gray[pixel.X, pixel.Y].X;
            float around = (gray[pixel.X - step.X, pixel.Y - step.Y].X + gray[pixel.X + step.X, pixel.Y + step.Y].X) / 2;
            return Math.Abs(middle - around) / (middle + around + 16);
        }

        return [.. StrokeSteps.Select(step => Median(pixel => Bend(pixel, step)))];
    }

    private static float Median(Func<(int X, int Y), float> valueAt) => Inner.Select(valueAt).Order().ElementAt(Inner.Length / 2);

    private static double Distance(float[] first, float[] second) => Math.Sqrt(first.Zip(second, (a, b) => (a - b) * (a - b)).Sum());
}
