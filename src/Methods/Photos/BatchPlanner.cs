using Likewise.Contracts;
using Likewise.Media;
using Likewise.Media.Metadata;
using Likewise.Media.Video;
using Likewise.Media.Zips;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Photos;

internal static class BatchPlanner
{
    /// <summary>A run of photos that takes so long is worth a part of its own.</summary>
    private const double SecondsPerPart = 10;

    private const double JoiningShare = 0.02;

    /// <summary>Whether the target is a zip of separate photos, and not of a clip's frames.</summary>
    public static bool IsBatch(MethodRequest request, InputReader reader)
    {
        FormFile target = request.File(PhotoMethod.TargetOf(request.Method));
        bool isZip = InputReader.Read(target, FileTypes.Of) == FileType.Zip;
        if (!isZip || !PhotoMethod.TakesClips(request.Method))
        {
            return isZip;
        }

        bool isBatch = request.Optional(PhotoMethod.Batch) ?? (!AsksForClip(request) && HoldsPhotos(target, reader));
        request.Settle(PhotoMethod.Batch, isBatch);
        request.EnforceRules();
        return isBatch;
    }

    public static BatchPlan Plan(MethodRequest request, InputReader reader)
    {
        request.SettleFormat(PhotoMethod.Zip);
        using var photos = new PhotoZip(request, reader);
        List<Estimate> estimates = [];
        List<(int End, double Seconds)> parts = [];
        BadInputException? refusal = null;
        for (int i = 0; i < photos.Names.Count; i++)
        {
            int before = estimates.Count;
            refusal = photos.Try(i, reader.Compute, job => estimates.Add(job.Plan().Estimate)) ?? refusal;
            if (parts.Count == 0 || parts[^1].Seconds >= SecondsPerPart)
            {
                parts.Add(default);
            }

            parts[^1] = (i + 1, parts[^1].Seconds + (estimates.Count > before ? estimates[^1].Job.Seconds : 0));
        }

        if (estimates.Count == 0)
        {
            throw refusal!;
        }

        Cost job = estimates.Aggregate(default(Cost), (cost, estimate) => cost.Then(estimate.Job));
        Cost check = estimates.Take(BatchWork.MostChecked).Aggregate(default(Cost), (cost, estimate) => cost.Then(estimate.Check));
        return new(new(PhotoMethod.TargetField, job, check), [.. parts.Select(part => part.End)])
        {
            Frames = photos.Names.Count,
            PartShares = parts.Count > 1 ? parts.ConvertAll(part => (1 - JoiningShare) * part.Seconds / job.Seconds) : [],
        };
    }

    private static bool AsksForClip(MethodRequest request) =>
        Array.Exists<OptionSpec>([ClipOptions.Fps, ClipOptions.Start, ClipOptions.End], request.IsGiven)
        || (request.Format != PhotoMethod.Zip && ClipWriter.Formats.Contains(request.Format));

    /// <summary>A clip's frames have one size and one name with a number in it, and no camera has signed them.</summary>
    private static bool HoldsPhotos(FormFile target, InputReader reader) => InputReader.Read(target, path =>
    {
        using var zip = new ZipReader(path, reader.Limits);
        if (zip.Names.DistinctBy(name => string.Concat(Path.GetFileName(name).Where(letter => !char.IsAsciiDigit(letter)))).Count() > 1)
        {
            return true;
        }

        if (zip.Read(0, MetadataReader.Read).IsFromCamera)
        {
            reader.Warn(target, new(
                "batch_guessed",
                $"holds a camera's photos, so each was painted by itself; for a time-lapse, set {PhotoMethod.Batch.Name}=false"));
            return true;
        }

        Engine.Pixels.Size size = zip.Measure(0);
        return Enumerable.Range(1, zip.Names.Count - 1).Any(i => zip.Measure(i) != size);
    });
}
