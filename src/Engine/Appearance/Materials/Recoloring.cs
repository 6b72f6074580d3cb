using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Appearance.Color;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Materials;

/// <summary>A surveyed picture in which each pixel has changed as the source's like did, as far as the source has its like.</summary>
internal sealed class Recoloring
{
    // New texture is new stuff, and comes with a new look. Short of that, by these squared distances, only this much of an error counts.
    private const float SameLook = 0.1f, NewLook = 0.4f, SameLookError = 0.45f;

    // The error of open ground under snow: twice the usual threshold, so that a small texture amount still spares it.
    private const float SnowError = 150;

    /// <param name="lesson">What the example teaches.</param>
    /// <param name="survey">The picture.</param>
    /// <param name="fates">For each material, what else its pixels inherit. Null for the source, which is like itself.</param>
    /// <param name="compute">Threads.</param>
    public Recoloring(Lesson lesson, Survey survey, Fate[]? fates, Compute compute)
        : this(survey.Size)
    {
        Confidence? judge = fates is null ? null : new(lesson, survey);
        fates ??= new Fate[lesson.Changes.Length];
        compute.ForEachRow(Picture.Width, Picture.Height, y => RecolorRow(lesson, survey, judge, fates, y));
    }

    /// <summary>Lays snow on the picture's plants. All else takes only the lesson's light.</summary>
    public Recoloring(Lesson lesson, Survey survey, SnowCover snow, Compute compute)
        : this(survey.Size) => compute.ForEachRow(Picture.Width, Picture.Height, y => CoverRow(lesson, survey, snow, y));

    private Recoloring(Size size)
    {
        var (width, height) = size;
        Picture = Image.Uninitialized(size);
        (Confidence, Error, Variety) = (new(width, height), new(width, height), new(width, height));
    }

    /// <summary>RGBA, with the survey's alpha.</summary>
    public Image Picture { get; }

    /// <summary>From 0 to 1: whether the source has something like the pixel.</summary>
    public FloatPlane Confidence { get; }

    /// <summary>The <see cref="Fate.Error"/> of the pixel's materials.</summary>
    public FloatPlane Error { get; }

    /// <summary>Their <see cref="Fate.Variety"/>, times the confidence. A sky is one thing, and has none.</summary>
    public FloatPlane Variety { get; }

    // The alpha is that of the survey's own pixel.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Blend(Vector4 relit, Vector4 after, float confidence, uint own) =>
        (PixelVector.Pack(relit + (confidence * (after - relit))) & 0xFF_FFFF) | (own & 0xFF00_0000);

    private void CoverRow(Lesson lesson, Survey survey, SnowCover snow, int y)
    {
        Span<uint> own = survey.Picture.Words(), recolored = Picture.Words();
        for (int pixel = y * Picture.Width; pixel < (y + 1) * Picture.Width; pixel++)
        {
            Traits traits = survey.TraitsAt(pixel);
            Vector4 color = survey.ColorAt(pixel);
            float depth = SnowCover.Depth(traits);
            recolored[pixel] = Blend(lesson.Light * color, snow.On(color), depth, own[pixel]);
            (Confidence.Values[pixel], Error.Values[pixel]) = (depth, SnowError * SnowCover.Openness(traits));
        }
    }

    private void RecolorRow(Lesson lesson, Survey survey, Confidence? judge, Fate[] fates, int y)
    {
        Span<Share> room = stackalloc Share[MaterialIndex.MostMaterials];
        Span<uint> own = survey.Picture.Words(), recolored = Picture.Words();
        ColorChange[] changes = lesson.Changes;
        for (int pixel = y * Picture.Width; pixel < (y + 1) * Picture.Width; pixel++)
        {
            Traits traits = survey.TraitsAt(pixel);
            Vector4 color = survey.ColorAt(pixel), centered = AffineMap.Centered(color), changed = default;
            float confidence = judge?.Of(traits) ?? 1, error = 0, variety = 0;
            foreach (var (material, weight) in lesson.Index.Mix(traits, room))
            {
                changed += weight * changes[material].Of(centered);
                error += weight * fates[material].Error;
                variety += weight * fates[material].Variety;
            }

            Vector4 relit = lesson.Light * color;
            Vector4 after = Vector4.Max(AffineMap.Levels(changed), default);
            float turn = Traits.Square(Traits.LookOf(after, 0) - Traits.LookOf(relit, 0));
            error *= FastMath.Lerp(SameLookError, 1, Matte.Ramp(turn, SameLook, NewLook));
            recolored[pixel] = Blend(relit, after, confidence, own[pixel]);
            (Confidence.Values[pixel], Error.Values[pixel]) = (confidence, error);
            Variety.Values[pixel] = confidence * variety * (1 - traits.Skyness());
        }
    }
}

/// <summary>What recolouring leaves unexplained of one material in the example.</summary>
/// <param name="Error">From 0 to 255: how much its texture changed.</param>
/// <param name="Variety">How much its new colour differs from one tree or field to the next, as a share of its lightness.</param>
internal readonly record struct Fate(float Error, float Variety);
