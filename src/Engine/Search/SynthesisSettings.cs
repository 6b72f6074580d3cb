namespace Likewise.Engine.Search;

/// <summary>How an <see cref="Analogy"/> is searched. What is null follows from <see cref="Quality"/> and each level's size.</summary>
public sealed record SynthesisSettings
{
    public int Seed { get; init; }

    public Quality Quality { get; init; } = Quality.Normal;

    /// <summary>The side of a patch: odd, and three or more. Larger patches keep larger features and follow guides less closely.</summary>
    public int PatchSize { get; init; } = 5;

    /// <summary>
    /// The cost, in ebsynth's units, of using a source patch as often as the average one. It keeps texture from washing out.
    /// </summary>
    public double Uniformity { get; init; } = 3500;

    /// <summary>The most pyramid levels to use. One keeps the layout of a warm start.</summary>
    public int? Levels { get; init; }

    /// <summary>Rounds of search and vote on each level.</summary>
    public int? Votes { get; init; }

    /// <summary>Search passes in each round.</summary>
    public int? Passes { get; init; }

    /// <summary>A patch that agrees with its neighbours and is within this many levels a pixel of its match is left alone.</summary>
    public double? StopThreshold { get; init; }

    /// <summary>Whether to end with a round of 3x3 patches and no uniformity, which fits fine guide detail.</summary>
    public bool ExtraPass { get; init; }
}
