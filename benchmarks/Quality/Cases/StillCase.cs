using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Quality.Scores;

namespace Likewise.Quality.Cases;

/// <summary>The files of a case of <c>guided</c>, <c>text</c> or <c>appearance</c>.</summary>
internal sealed record StillCase(string Method, string Name, string Style, string[] Sources, string[] Targets, string[] Truths) : ICase
{
    public static IEnumerable<ICase> Find(string method, string folder)
    {
        foreach (string caseFolder in Folders.Subfolders(folder))
        {
            ILookup<string?, string> files = Folders.Pictures(caseFolder).ToLookup(RoleOf);
            if (files["style"].Count() != 1 || !files["source"].Any())
            {
                Folders.PassOver(caseFolder, "it needs one style and a source");
                continue;
            }

            yield return new StillCase(
                method, Path.GetFileName(caseFolder), files["style"].Single(), [.. files["source"]], [.. files["target"]],
                [.. files["truth"]]);
        }
    }

    public CaseScores Measure(Launcher launcher, int seeds, string output)
    {
        string folder = Path.Combine(output, Name);
        if (Truths.Length == 0)
        {
            return CutInHalves(folder).Measure(launcher, seeds, output);
        }

        if (Targets.Length != Sources.Length)
        {
            throw new InvalidDataException($"it has {Sources.Length} sources and {Targets.Length} targets");
        }

        Picture style = Picture.Read(Style), target = Picture.Read(Targets[0]);
        Picture[] truths = [.. Truths.Select(path => ReadTruth(path, target))];
        var judge = new StillJudge(target, truths[0]);

        // A guide or a plain glyph is no picture at all, so there the style is the harder baseline.
        Score[] baseline = judge.Judge(Method == "appearance" ? target : style.Stretch(target.Width, target.Height));
        if (truths.Length > 1)
        {
            // No method can know the truth's grain, so the best to hope for is the score of another right answer.
            baseline = [.. baseline.Zip(judge.Judge(truths[1]), (bad, right) => bad with { Ideal = right.Value })];
        }

        List<string> inputs = ["--style", Style];
        foreach ((string sourcePath, string targetPath) in Sources.Zip(Targets))
        {
            inputs.AddRange("--source", sourcePath, "--target", targetPath);
        }

        var results = new Picture[seeds];
        for (int seed = 0; seed < seeds; seed++)
        {
            string path = Path.Combine(folder, $"seed{seed}.png");
            launcher.Run(Method, inputs, seed, path);
            results[seed] = Picture.Read(path);
        }

        Picture.Sheet([[Picture.Read(Sources[0]), style], [target, results[0], truths[0]]]).Write(output, Name);
        return new(baseline, [.. results.Select(judge.Judge)]);
    }

    /// <summary>As in the product, a picture of the target's shape may have another size.</summary>
    private static Picture ReadTruth(string path, Picture target)
    {
        Picture truth = Picture.Read(path);
        if (Math.Abs(((double)truth.Width * target.Height / truth.Height / target.Width) - 1) > 0.02)
        {
            throw new InvalidDataException($"its truth is {truth.Width}x{truth.Height}, and its target {target.Width}x{target.Height}");
        }

        return truth.Stretch(target.Width, target.Height);
    }

    /// <summary>The first of these words that a file's name holds, so that source_style.png is a style.</summary>
    private static string? RoleOf(string path)
    {
        string[] roles = ["truth", "style", "source", "target"];
        return roles.FirstOrDefault(role => Path.GetFileName(path).Contains(role, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>Holds out the example's right half: its source becomes the target, and its style the truth.</summary>
    private StillCase CutInHalves(string folder)
    {
        string Half(string path, bool isRight)
        {
            Image whole = ImageDecoder.Read(path, new());
            Image half = whole.Crop(isRight ? whole.Width / 2 : 0, 0, new(whole.Width / 2, whole.Height));
            string halfPath = Path.Combine(folder, $"{(isRight ? "right" : "left")}-{Path.GetFileNameWithoutExtension(path)}.png");
            ImageEncoder.Write(half, halfPath, "png");
            return halfPath;
        }

        Directory.CreateDirectory(folder);
        return this with
        {
            Style = Half(Style, isRight: false),
            Sources = [.. Sources.Select(source => Half(source, isRight: false))],
            Targets = [.. Sources.Select(source => Half(source, isRight: true))],
            Truths = [Half(Style, isRight: true)],
        };
    }
}
