namespace Likewise.Quality;

/// <summary>The benchmark's command line.</summary>
internal sealed record Settings(string Launcher, string Output)
{
    public const string Usage = """
        Scores the methods against known answers, and prints a Markdown table. See docs/quality.md.
          --inputs FOLDER   real cases, in place of the drawn ones
          --launcher FILE   the build to score (./likewise)
          --methods A,B     any of guided, text, appearance, video and portrait (all)
          --seeds N         runs of each case (3)
          --output FOLDER   where the pictures go (artifacts/quality)
          -- FLAG...        further flags for every job
        """;

    public string? Inputs { get; init; }

    public Method[] Methods { get; init; } = Method.All;

    public int Seeds { get; init; } = 3;

    public string[] JobFlags { get; init; } = [];

    /// <exception cref="ArgumentException">A flag or its value is wrong.</exception>
    public static Settings Parse(string[] words)
    {
        var settings = new Settings(Checkout.PathOf("likewise"), Checkout.PathOf("artifacts/quality"));
        for (int i = 0; i < words.Length; i += 2)
        {
            if (words[i] == "--")
            {
                return settings with { JobFlags = words[(i + 1)..] };
            }

            settings = settings.With(words[i], words.ElementAtOrDefault(i + 1) ?? "");
        }

        return settings;
    }

    private static Method MethodNamed(string name) =>
        Method.All.FirstOrDefault(method => method.Name == name) ?? throw new ArgumentException($"--methods: '{name}' is not scored");

    private Settings With(string flag, string value) => flag switch
    {
        "--inputs" when Directory.Exists(value) => this with { Inputs = Path.GetFullPath(value) },
        "--inputs" => throw new ArgumentException($"--inputs: there is no folder '{value}'"),
        "--launcher" when File.Exists(value) => this with { Launcher = Path.GetFullPath(value) },
        "--launcher" => throw new ArgumentException($"--launcher: there is no file '{value}'"),
        "--methods" => this with { Methods = [.. value.Split(',').Distinct().Select(MethodNamed)] },
        "--seeds" when int.TryParse(value, out int seeds) && seeds > 0 => this with { Seeds = seeds },
        "--seeds" => throw new ArgumentException($"--seeds: '{value}' is not a whole number above 0"),
        "--output" when value != "" => this with { Output = Path.GetFullPath(value) },
        "--output" => throw new ArgumentException("--output: needs a folder"),
        _ => throw new ArgumentException($"{flag}: there is no such flag"),
    };
}
