using Likewise.Engine.Threads;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Clips;

/// <summary>
/// The work of a method that paints a clip frame by frame. Each part encodes its own segments, and the join only copies them. A run in
/// one go encodes the same segments, so both give the same file.
/// </summary>
/// <param name="request">The job's.</param>
/// <param name="shown">The target's frames that the result has.</param>
internal abstract class ClipWork(MethodRequest request, Stretch shown) : Work
{
    protected MethodRequest Request => request;

    protected Stretch Shown => shown;

    /// <summary>The result's.</summary>
    protected abstract ClipLayout Layout { get; }

    protected abstract List<ClipPart> Parts { get; }

    private bool IsLossless => SegmentedClip.IsLossless(request.Format!);

    private Stretch[] Segments => [.. Parts.SelectMany(part => part.Segments)];

    private SegmentedClip Result => field ??= new(request.Format!, Layout, shown.First);

    public sealed override void Run(RunContext context)
    {
        if (context.Earlier is not null || (!IsLossless && Segments.Length > 1))
        {
            Finish([], ClipPart.JoiningShare, context);
            return;
        }

        // With nothing to keep, and no cut that would change the file, frames go straight to the result.
        using FrameOutput output = context.AddClip(RunContext.Result, request.Format!, Layout);
        using IEnumerator<ResultFrame> painted = Paint(shown, context, context.Compute).GetEnumerator();
        string asides = Path.Combine(context.Folder, "asides");
        var whole = MadeSegment.Write(shown, painted, output, context.Outputs[0].Path, asides, context);
        Conclude(painted);
        Report([whole], context);
    }

    public sealed override void RunPart(int part, RunContext context)
    {
        ClipPart own = Parts[part];
        if (own.Scouted is { } scouted)
        {
            Scout(scouted, context);
        }

        var files = new SegmentFiles(Result, InputsOf, context);
        foreach (OutputFile file in Make(own.Segments, files, [], context, context.Compute).SelectMany(files.FilesOf))
        {
            context.Add(file);
        }
    }

    public sealed override void Join(IReadOnlyList<IReadOnlyList<OutputFile>> parts, RunContext context) =>
        Finish([.. parts.SelectMany(files => files)], joiningShare: 1, context);

    /// <summary>Yields the frames of some neighbouring segments, which are the same whichever others are painted with them.</summary>
    protected abstract IEnumerable<ResultFrame> Paint(Stretch frames, RunContext context, Compute compute);

    /// <summary>Adds the warnings and the further outputs, from all the frames' notes.</summary>
    protected abstract void Report(List<MadeSegment> segments, RunContext context);

    /// <summary>Adds the files that other parts need of one that has <see cref="ClipPart.Scouted"/>.</summary>
    protected virtual void Scout(Stretch frames, RunContext context) => throw new InvalidOperationException("No part scouts.");

    /// <summary>For a method that <see cref="Method.ReusesWork"/>: all that a segment's pixels depend on.</summary>
    protected virtual string? InputsOf(Stretch segment) => null;

    /// <summary>The segment that would hold these frames if the whole clip were shown.</summary>
    protected virtual Stretch WholeOf(Stretch segment) => segment;

    /// <summary>Lets the method do what follows its last frame, such as handing on what the next part needs.</summary>
    private static void Conclude(IEnumerator<ResultFrame> painted) => painted.MoveNext();

    private void Finish(List<OutputFile> given, double joiningShare, RunContext context)
    {
        Compute compute = context.Compute;
        List<MadeSegment> made = Make(Segments, new(Result, InputsOf, context), given, context, compute.Step(0, 1 - joiningShare));
        context.Encode(() => Result.Join(
            made.ConvertAll(segment => new Segment(segment.Path, segment.Frames.First, segment.Frames.Count)),
            context.AddOutput(RunContext.Result, request.Format!), compute.Step(1 - joiningShare, 1)));
        Report(made, context);
    }

    /// <summary>Paints the segments that neither the given files nor an earlier run have. Neighbours are painted in one go.</summary>
    private List<MadeSegment> Make(Stretch[] segments, SegmentFiles files, List<OutputFile> given, RunContext context, Compute compute)
    {
        ILookup<string, OutputFile> index = SegmentFiles.Index(given);
        MadeSegment?[] made = Array.ConvertAll(segments, segment => files.Find(segment, index) ?? Reuse(segment));
        double missing = segments.Where((_, i) => made[i] is null).Sum(segment => segment.Count), done = 0;
        for (int first = 0; (first = Array.IndexOf(made, null, first)) >= 0;)
        {
            int end = first + made.Skip(first).TakeWhile(segment => segment is null).Count();
            var frames = new Stretch(segments[first].First, segments[end - 1].End);
            Compute step = compute.Step(done / missing, (done += frames.Count) / missing);
            using IEnumerator<ResultFrame> painted = Paint(frames, context, step).GetEnumerator();
            for (; first < end; first++)
            {
                made[first] = files.Write(segments[first], painted, compute);
            }

            Conclude(painted);
        }

        return [.. made.OfType<MadeSegment>()];

        MadeSegment? Reuse(Stretch segment)
        {
            if (context.Earlier is null)
            {
                return null;
            }

            // Frames can be taken out of a lossless segment.
            return files.Reuse(segment, segment) ?? (IsLossless ? files.Reuse(segment, WholeOf(segment)) : null);
        }
    }
}
