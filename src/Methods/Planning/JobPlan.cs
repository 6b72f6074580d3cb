using System.Collections.ObjectModel;
using System.Text.Json.Serialization;
using Likewise.Contracts;
using Likewise.Media.Video;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Photos;
using Likewise.Methods.Video;

namespace Likewise.Methods.Planning;

/// <summary>What is known of a job before it runs. It is plain data, which the service stores with the job.</summary>
[JsonDerivedType(typeof(BatchPlan), "batch")]
[JsonDerivedType(typeof(GlyphPlan), "glyphs")]
[JsonDerivedType(typeof(VideoPlan), "video")]
public record JobPlan(Estimate Estimate)
{
    /// <summary>Every option, with what the method chose for those that were left open.</summary>
    public IReadOnlyDictionary<string, object?> Options { get; init; } = ReadOnlyDictionary<string, object?>.Empty;

    /// <summary>What had to be guessed. The job's own row keeps them.</summary>
    [JsonIgnore]
    public IReadOnlyList<JobWarning> Warnings { get; init; } = [];

    /// <summary>The number of frames, glyphs or photos in the result, for progress. Null for one picture.</summary>
    public int? Frames { get; init; }

    /// <summary>
    /// Each part's share of the job's time. The service runs parts on any workers, and keeps each once it is finished. Joining them has
    /// what they leave of 1.
    /// </summary>
    public IReadOnlyList<double> PartShares { get; init; } = [];

    /// <summary>
    /// For each part that has any, the parts whose files spare it work. It waits for those, but makes the same without them.
    /// </summary>
    public IReadOnlyDictionary<int, int[]> PartNeeds { get; init; } = ReadOnlyDictionary<int, int[]>.Empty;

    /// <summary>What probing found, by the field of each file that is a clip.</summary>
    public IReadOnlyDictionary<string, ClipFacts> Clips { get; init; } = ReadOnlyDictionary<string, ClipFacts>.Empty;
}
