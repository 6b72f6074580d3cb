using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Jobs;

namespace Likewise.Worker.Steps;

/// <summary>The stored files that a step reads, on this machine until it is disposed.</summary>
internal sealed class StepInputs(LocalCopies copies) : IDisposable
{
    /// <summary>The next part is likely to come to the same worker, and to need the same clip.</summary>
    private static readonly TimeSpan KeptAfterPart = TimeSpan.FromSeconds(30);

    private readonly List<LocalFile> _borrowed = [];

    /// <exception cref="InputLostException">A file is missing.</exception>
    public async Task<Form> FormAsync(StoredForm stored, bool isForPart, CancellationToken cancellation)
    {
        var files = new List<FormFile>();
        foreach ((string field, StoredFile file) in stored.Files)
        {
            files.Add(new(field, await BorrowAsync(file, isForPart ? KeptAfterPart : TimeSpan.Zero, cancellation), file.Name));
        }

        return new([.. stored.Values.Select(value => new FormValue(value.Field, value.Text))], files);
    }

    /// <summary>What each of these parts has made.</summary>
    /// <exception cref="InputLostException">A file is missing.</exception>
    public async Task<List<IReadOnlyList<OutputFile>>> PartsAsync(JobRecord job, IEnumerable<int> indices, CancellationToken cancellation)
    {
        var parts = new List<IReadOnlyList<OutputFile>>();
        foreach (int part in indices)
        {
            var files = new List<OutputFile>();
            foreach (StoredFile file in job.Step(part).Outputs)
            {
                files.Add(new(file.Name, await BorrowAsync(file, TimeSpan.Zero, cancellation)));
            }

            parts.Add(files);
        }

        return parts;
    }

    public void Dispose() => _borrowed.ForEach(file => file.Dispose());

    private async Task<string> BorrowAsync(StoredFile file, TimeSpan keep, CancellationToken cancellation)
    {
        try
        {
            _borrowed.Add(await copies.BorrowAsync(file, keep, cancellation));
            return _borrowed[^1].Path;
        }
        catch (FileNotFoundException error)
        {
            throw new InputLostException(error);
        }
    }
}

internal sealed class InputLostException(Exception inner) : Exception(inner.Message, inner);
