using Likewise.Engine.Threads;

namespace Likewise.Methods.Running;

/// <summary>What a method's work runs in. Its time counts as synthesis unless it enters another stage.</summary>
public sealed class RunContext(string folder, Compute compute, StageClock clock)
{
    public const string Result = "result";

    private readonly List<OutputFile> _outputs = [];

    /// <summary>A folder for outputs and scratch files, which the caller deletes.</summary>
    public string Folder => folder;

    public Compute Compute => compute;

    public StageClock Clock => clock;

    public IEarlierWork? Earlier { get; init; }

    /// <summary>In a part, the files of those that it <see cref="Planning.JobPlan.PartNeeds"/>. Null in any other step.</summary>
    public IReadOnlyList<OutputFile>? Given { get; init; }

    public IReadOnlyList<OutputFile> Outputs => _outputs;

    /// <summary>What goes into a result that is a still.</summary>
    internal Task<Media.Metadata.PhotoMetadata>? ResultMetadata { get; set; }

    /// <summary>A scratch file, which is deleted when it is closed.</summary>
    internal FileStream NewSpill() => File.Create(Path.Combine(folder, Path.GetRandomFileName()), 0, FileOptions.DeleteOnClose);

    /// <summary>Adds an output that is already in <see cref="Folder"/>.</summary>
    internal void Add(OutputFile file) => _outputs.Add(file);

    /// <summary>Adds the output <c>name.format</c>, and returns the path to write it to.</summary>
    public string AddOutput(string name, string format)
    {
        string fileName = $"{name}.{format}";
        _outputs.Add(new(fileName, Path.Combine(folder, fileName)));
        return _outputs[^1].Path;
    }
}
