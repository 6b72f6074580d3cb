using System.Numerics;
using Likewise.Quality.Scores;

namespace Likewise.Quality.Cases;

/// <summary>One painting, in whose style every sitter is painted. The right answer is each sitter's own face, in paint.</summary>
internal sealed record PortraitCase(string Style, Lazy<PortraitCase.Photo[]> Photos) : ICase
{
    /// <summary>Sitters whose skins differ by fewer levels than this say nothing about tone.</summary>
    private const double LeastToneRange = 20;

    public string Name => Path.GetFileNameWithoutExtension(Style);

    public static IEnumerable<ICase> Find(string folder)
    {
        var photos = new Lazy<Photo[]>(() => [.. WithFaces(Path.Combine(folder, "photos"))]);
        return Folders.Pictures(Path.Combine(folder, "styles")).Select(style => new PortraitCase(style, photos));
    }

    public CaseScores Measure(Launcher launcher, int seeds, string output)
    {
        Photo[] photos = Photos.Value;
        if (photos.Length == 0)
        {
            throw new InvalidDataException("no picture in photos/ has a face");
        }

        Face model = Face.FindAll(Picture.Read(Style)).FirstOrDefault() ?? throw new InvalidDataException("the style has no face");
        Sitting[] sittings = [.. photos.Select(photo => new Sitting(photo.Sitter, new(photo.Sitter, model)))];
        Picture Paint(Photo photo, int seed)
        {
            string path = Path.Combine(output, Name, $"{Path.GetFileNameWithoutExtension(photo.Path)}-seed{seed}.png");
            launcher.Run("portrait", ["--style", Style, "--target", photo.Path], seed, path);
            return Picture.Read(path);
        }

        var bySeed = new List<Score[]>();
        for (int seed = 0; seed < seeds; seed++)
        {
            Picture[] results = [.. photos.Select(photo => Paint(photo, seed))];
            bySeed.Add([.. SitterScores(sittings, results), .. PaintScores(sittings, results)]);
            if (seed == 0)
            {
                Picture[] painted = [.. sittings.Zip(results, (sitting, result) => sitting.Judge.CloseUp(result))];
                Picture[] sitters = [.. photos.Select(photo => photo.Sitter.CloseUp())];
                Picture.Sheet([sitters, [.. painted, model.CloseUp()]]).Write(output, Name);
            }
        }

        // Each input is perfect by half of the scores, so each half takes the other as its baseline.
        Score[] ofPainting = SitterScores(sittings, [.. photos.Select(photo => LayOver(model, photo.Sitter))]);
        Score[] ofPhoto = PaintScores(sittings, [.. photos.Select(photo => photo.Sitter.Picture)]);
        return new([.. ofPainting, .. ofPhoto], bySeed);
    }

    private static IEnumerable<Photo> WithFaces(string folder)
    {
        foreach (string path in Folders.Pictures(folder))
        {
            if (Face.FindAll(Picture.Read(path)) is [Face largest, ..])
            {
                yield return new(path, largest);
            }
            else
            {
                Folders.PassOver(path, "it has no face");
            }
        }
    }

    private static Score[] SitterScores(Sitting[] sittings, Picture[] results)
    {
        var scores = new List<Score[]>();
        var lightness = new List<double>();
        foreach (((Face sitter, SitterJudge judge), Picture result) in sittings.Zip(results))
        {
            Picture closeUp = judge.CloseUp(result);
            Face? found = sitter.FindIn(result);
            scores.Add([judge.Likeness(closeUp), judge.Features(found), judge.Expression(found)]);
            lightness.Add(SitterJudge.SkinLightness(closeUp));
        }

        double[] own = [.. sittings.Select(sitting => SitterJudge.SkinLightness(sitting.Sitter.CloseUp()))];
        if (own.Max() - own.Min() < LeastToneRange)
        {
            return Score.Average(scores);
        }

        return [.. Score.Average(scores), SitterJudge.Tone(own, [.. lightness])];
    }

    private static Score[] PaintScores(Sitting[] sittings, Picture[] results) =>
        Score.Average(sittings.Zip(results, (sitting, result) => new[] { sitting.Judge.Strokes(sitting.Judge.CloseUp(result)) }));

    /// <summary>The painting in the photo's frame, with its eyes on the sitter's.</summary>
    private static Picture LayOver(Face model, Face sitter)
    {
        Matrix3x2 toPainting = sitter.FromPicture * model.ToPicture;
        Picture photo = sitter.Picture;
        return Picture.Draw(photo.Width, photo.Height, point => model.Picture.Sample(Vector2.Transform(point, toPainting)));
    }

    internal sealed record Photo(string Path, Face Sitter);

    private sealed record Sitting(Face Sitter, SitterJudge Judge);
}
