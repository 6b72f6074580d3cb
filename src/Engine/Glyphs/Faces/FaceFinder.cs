using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Text;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Glyphs.Faces;

/// <summary>The plain glyph of a styled picture.</summary>
/// <param name="Mask">One channel, 255 in the ink.</param>
/// <param name="IsSure">Whether its outline lies on the picture's edges, and accounts for much of the rest.</param>
public sealed record FoundFace(Image Mask, bool IsSure);

/// <summary>Finds the letters' face in a styled picture, without their rim, glow or shadow.</summary>
public static class FaceFinder
{
    /// <summary>The sizes at which the face is searched for, and up to which its outline is then fitted.</summary>
    private const int SearchedPixels = 105_000, FittedPixels = 2_000_000;

    /// <summary>The size at which every candidate is screened.</summary>
    private const int ScreenedPixels = 26_000;

    /// <summary>How many candidates pass the screening, and how many of the best have their neighbours tried.</summary>
    private const int Shortlist = 16, Beam = 2;

    private const double LeastSupport = 0.1, SureSupport = 0.6, SureExplained = 0.45;

    /// <summary>What a hard edge all round inside a mask takes off its score, against a mask that lies within it.</summary>
    private const double RimWeight = 1.2;

    /// <summary>Null when nothing stands out.</summary>
    /// <param name="style">RGBA with straight alpha.</param>
    /// <param name="compute">Threads and cancellation.</param>
    public static FoundFace? InStyle(Image style, Compute compute) => Find(ColorMath.OverUnlikeColor(style.Premultiplied()), compute);

    /// <summary>The same for three colours and a fourth channel, which is higher where the face is less likely.</summary>
    internal static FoundFace? Find(Image picture, Compute compute)
    {
        Image small = Resampler.AtMost(picture, SearchedPixels, compute);
        var slopes = new ColorSlopes(small, compute);
        Image classes = ColorClasses.Of(slopes, FaceCandidates.Classes);
        FaceCandidates candidates = new(slopes, classes);
        FaceCandidates screened = new(new(Resampler.AtMost(small, ScreenedPixels, compute), compute), classes);
        if (Search(screened, candidates, compute) is not { } found)
        {
            return null;
        }

        Image mask = EdgeFit.Snap(found, small, compute);
        FaceScore score = candidates.Score(mask, compute);
        if (score.Support < LeastSupport)
        {
            return null;
        }

        Size largest = picture.Size.AtMost(FittedPixels);
        while (mask.Size != largest)
        {
            Size size = 2 * mask.Width < largest.Width ? mask.Size.Scaled(2) : largest;
            mask = EdgeFit.Snap(Resampler.Resize(mask, size, compute), Resampler.Resize(picture, size, compute), compute);
        }

        return GlyphMask.Resize(mask, picture.Size, compute) is { } full
            ? new(full, score.Support >= SureSupport && score.Explained >= SureExplained)
            : null;
    }

    /// <summary>Screens all candidates in a small picture, and then flips one bit of the best at a time while that helps.</summary>
    private static Image? Search(FaceCandidates screened, FaceCandidates candidates, Compute compute)
    {
        int[] names = Best(screened, [.. Enumerable.Range(0, FaceCandidates.Rounded)], [], Shortlist, compute), best = [];
        Dictionary<int, FaceScore?> scores = [];
        while (names.Length > 0)
        {
            best = Best(candidates, names, scores, Beam, compute);
            names = [.. best.SelectMany(Neighbors).Except(scores.Keys)];
        }

        return best.Length > 0 ? WithoutRim(candidates, best[0], scores, compute) : null;
    }

    /// <summary>A face with a wide rim explains nearly as much as the face alone, and wins by its shorter outline.</summary>
    private static Image WithoutRim(FaceCandidates candidates, int best, Dictionary<int, FaceScore?> scores, Compute compute)
    {
        Image outer = candidates.Draw(best, compute)!, inside = Morphology.Erode(outer, 2);
        foreach (int name in scores.Keys.Order().Where(name => Rimless(name) > Rimless(best)).OrderByDescending(Rimless))
        {
            Image inner = candidates.Draw(name, compute)!;
            if (Region.Find(inner).TrueForAll(piece => piece.MeanOf(inside) > 0.95 * byte.MaxValue))
            {
                return inner;
            }
        }

        return outer;

        double Rimless(int name) => scores[name] is { } score ? score.Value - (RimWeight * score.Rim) : double.NegativeInfinity;
    }

    private static IEnumerable<int> Neighbors(int name) =>
        Enumerable.Range(0, int.Log2(FaceCandidates.Rounded) + 1).Select(bit => name ^ (1 << bit));

    /// <summary>Adds some candidates to those that are scored, and returns the best of all.</summary>
    private static int[] Best(FaceCandidates candidates, int[] names, Dictionary<int, FaceScore?> scores, int count, Compute compute)
    {
        Compute alone = compute with { Threads = 1, Progress = null };
        var values = new FaceScore?[names.Length];
        compute.For(names.Length, i => values[i] = candidates.Draw(names[i], alone) is { } mask ? candidates.Score(mask, alone) : null);
        for (int i = 0; i < names.Length; i++)
        {
            scores[names[i]] = values[i];
        }

        // Classes that change nothing would fill the list with one mask.
        return
        [
            .. scores.Keys.Order().Where(name => scores[name] is not null).OrderByDescending(name => scores[name]!.Value)
                .DistinctBy(name => Math.Round(scores[name]!.Value, 2)).Take(count),
        ];
    }
}
