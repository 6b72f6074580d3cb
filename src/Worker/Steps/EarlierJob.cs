using Likewise.Methods.Running;
using Likewise.Service.Blobs;
using Likewise.Service.Jobs;

namespace Likewise.Worker.Steps;

/// <summary>The files that a job has kept, for a later job of the same owner. It may be deleted at any moment.</summary>
internal sealed class EarlierJob(JobRecord? job, IBlobStore blobs, CancellationToken cancellation) : IEarlierWork
{
    public string Field => JobRecord.EarlierField;

    public bool TryCopy(string name, string path)
    {
        if (job?.Outputs.FirstOrDefault(file => file.IsKept && file.Name == name) is not { } kept)
        {
            return false;
        }

        try
        {
            // A step has a thread of its own, so this holds up nothing else.
            blobs.CopyToAsync(kept.Key, path, cancellation).GetAwaiter().GetResult();
            return true;
        }
        catch (FileNotFoundException)
        {
            return false;
        }
    }

    public void Offer(OutputFile file)
    {
        // It is stored with the part's other outputs.
    }
}
