using System.IO.Compression;
using Likewise.Contracts;
using Likewise.Media.Zips;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Photos;

/// <summary>Paints each photo of a zip as a job of its own would, into a zip under the photos' names.</summary>
internal sealed class BatchWork(BatchPlan plan, MethodRequest request, InputReader reader) : Work
{
    /// <summary>The check tries so many photos for one that passes, which shows that the example is good.</summary>
    public const int MostChecked = 2;

    public override JobPlan Check()
    {
        using var photos = new PhotoZip(request, reader);
        for (int i = 0; i < Math.Min(MostChecked, photos.Names.Count); i++)
        {
            if (photos.Try(i, reader.Compute, job => job.Check(job.Plan())) is null)
            {
                break;
            }
        }

        return plan;
    }

    public override void Run(RunContext context) => RequireAny(Paint(0, plan.PartEnds[^1], context));

    public override void RunPart(int part, RunContext context) =>
        Paint(part == 0 ? 0 : plan.PartEnds[part - 1], plan.PartEnds[part], context);

    public override void Join(IReadOnlyList<IReadOnlyList<OutputFile>> parts, RunContext context)
    {
        using ZipArchive results = StartZip(context);
        int files = 0;
        for (int part = 0; part < parts.Count; part++)
        {
            using ZipArchive painted = ZipFile.OpenRead(parts[part][0].Path);
            foreach (ZipArchiveEntry entry in painted.Entries)
            {
                using Stream content = entry.Open(), copy = results.Add(entry.FullName);
                content.CopyTo(copy);
                files++;
            }

            context.Compute.Report((part + 1.0) / parts.Count);
        }

        RequireAny(files);
    }

    private static ZipArchive StartZip(RunContext context) =>
        ZipFile.Open(context.AddOutput(RunContext.Result, PhotoMethod.Zip), ZipArchiveMode.Create);

    private void RequireAny(int files)
    {
        if (files == 0)
        {
            string? cause = request.Warnings.FirstOrDefault(warning => warning.Code == PhotoZip.SkippedCode)?.Message;
            throw new BadInputException(
                PhotoMethod.TargetField, $"has no photo that could be painted{(cause is null ? "" : $"; {cause}")}");
        }
    }

    /// <summary>Returns how many files it made.</summary>
    private int Paint(int first, int end, RunContext context)
    {
        using var photos = new PhotoZip(request, reader);
        using ZipArchive results = StartZip(context);
        string[] stems = ResultNames.StemsOf(photos.Names);
        string folder = Path.Combine(context.Folder, "photo");
        int files = 0;
        for (int i = first; i < end; i++)
        {
            double share = 1.0 / (end - first);
            photos.Try(i, context.Compute.Step((i - first) * share, (i + 1 - first) * share), job =>
            {
                foreach (OutputFile output in job.Run(job.Check(job.Plan()), folder))
                {
                    using Stream content = File.OpenRead(output.Path), copy = results.Add(NameOf(output, stems[i]));
                    content.CopyTo(copy);
                    files++;
                }
            });
        }

        return files;
    }

    /// <summary>As the command line names a job's files, and with the extension that cameras give a JPEG.</summary>
    private static string NameOf(OutputFile output, string stem) => output.Name switch
    {
        $"{RunContext.Result}.jpeg" => $"{stem}.jpg",
        _ when Path.GetFileNameWithoutExtension(output.Name) == RunContext.Result => stem + Path.GetExtension(output.Name),
        _ => $"{stem}.{output.Name}",
    };
}
