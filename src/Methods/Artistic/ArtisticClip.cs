using System.IO.Compression;
using Likewise.Engine.Artistic;
using Likewise.Engine.Pixels;
using Likewise.Engine.Video;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Media.Zips;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Video;
using static Likewise.Methods.Artistic.ArtisticFields;

namespace Likewise.Methods.Artistic;

/// <summary>An <c>artistic</c> request whose target is a clip.</summary>
internal sealed record ArtisticClip(MethodRequest Request, Clip Clip, Stretch Stretch, string Format)
{
    /// <summary>A frame is tracked four times and painted twice, in frames painted from one key.</summary>
    private const double EffortPerFrame = 3.5;

    /// <summary>The most keys that are suggested, for each frame.</summary>
    private const double KeysPerFrame = 1.0 / 12;

    /// <summary>The request's clip, or null for a photo. An animation is a photo unless a clip's format is asked for.</summary>
    public static ArtisticClip? Of(MethodRequest request, InputReader reader)
    {
        FormFile target = request.File(Target);
        bool asksForClip = request.Format is { } asked && ClipWriter.Formats.Contains(asked);
        FileType type = InputReader.Read(target, FileTypes.Of);
        if (!(type == FileType.Zip || type.IsVideo() || (asksForClip && reader.IsClip(target))))
        {
            return null;
        }

        Clip clip = reader.Clip(target, request);
        string format = request.ClipFormat(clip);
        ClipOptions.RequireFit(format, clip.Size);
        return new(request, clip, request.Stretch(clip), format);
    }

    /// <summary>The time on one core, given a key's.</summary>
    public double Seconds(double perKey) =>
        perKey + (Stretch.Count * ((KeysPerFrame * perKey) + (EffortPerFrame * VideoMethod.SecondsToPaint(Clip.Size))));

    /// <summary>The memory beside what painting a key takes.</summary>
    public long Bytes => ClipTransfer.EstimateMemory(Clip.Size) + (VideoMethod.BufferedFrames * Image.Rgba * Clip.Size.Area);

    public Work ToWork(Image painting, ArtisticOptions options) =>
        new(context => Paint(painting, options, context)) { IsLong = true, Frames = Stretch.Count };

    private void Paint(Image painting, ArtisticOptions options, RunContext context)
    {
        using FrameCursors ahead = Open(), behind = Open();
        using FileStream scratch = File.Create(Path.Combine(context.Folder, "spill"), 0, FileOptions.DeleteOnClose);
        using FrameOutput output = context.AddClip(RunContext.Result, Format, Clip.Layout.Cut(Stretch.First, Stretch.Count));
        using ZipArchive? keys = Request.WantsOutput(KeysOutput)
            ? ZipFile.Open(context.AddOutput(KeysOutput, "zip"), ZipArchiveMode.Create)
            : null;
        var names = new FrameNames(Clip);
        int number = Stretch.First;
        var transfer = new ClipTransfer(Source(ahead), Source(behind), Clip.Size, Stretch.Count);
        foreach (PaintedFrame frame in transfer.Paint(painting, options, scratch, context.Compute))
        {
            output.Write(frame.Picture);
            if (frame.IsKey && keys is not null)
            {
                context.Encode(() => keys.AddPng($"{names.KeyName(number)}.png", frame.Picture, context.Compute));
            }

            number++;
        }

        output.Finish();

        FrameCursors Open() => FrameCursors.Of(context, Request.File(Target), Clip, Stretch.End);

        FrameSource Source(FrameCursors cursors) =>
            (first, count) => cursors.Read(Stretch.First + first, count).Select(picture => new ClipFrame(picture));
    }
}
