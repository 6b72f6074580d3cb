using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Portrait;
using Likewise.Engine.Threads;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.StyleBlit;
using static Likewise.Methods.Portrait.PortraitFields;

namespace Likewise.Methods.Portrait;

/// <summary>A request's painting with its face, and its segments if they are given.</summary>
internal sealed class PortraitExample(MethodRequest request, InputReader reader, Image painting, FaceLandmarks face, Image? segments)
{
    private PortraitStyle? _style;

    public Image Painting => painting;

    /// <summary>Decodes the painting and finds its face.</summary>
    public static PortraitExample Read(MethodRequest request, InputReader reader)
    {
        Image painting = reader.Picture(request.File(Style));
        Image? segments = reader.Segments(request.OptionalFile(StyleSegments));
        using StageClock.Scope detecting = reader.Clock.Enter(Stage.Synthesis);
        return new(request, reader, painting, new LandmarkReader(request, reader).OfPainting(painting), segments);
    }

    public PortraitStyle Prepare(Compute compute)
    {
        Image? fitted = segments is null ? null : Resampler.Resize(segments, painting.Size, compute);
        return PortraitPainter.Prepare(painting, face, (float)request.Get(Identity), fitted);
    }

    /// <summary>The painter of a photo with the given faces, or without any of a clip.</summary>
    public PortraitPainter Painter(PortraitOptions options, FaceLandmarks[] photo, Compute compute, double share)
    {
        compute.Report(0);
        _style ??= reader.OncePerBatch("prepared style", () => Prepare(compute));
        compute.Report(share);
        return new(_style, options, PortraitSettings.Search(request, isPhoto: photo.Length > 0), photo, compute);
    }

    /// <summary>Adds the outputs and warnings that concern the painting, once its painter has finished.</summary>
    public void Finish(RunContext context, PortraitPainter painter)
    {
        if (segments is null && string.Join(" or ", painter.LackingParts) is { Length: > 0 } lacking)
        {
            request.Warn(
                "style_lacks_part", Style.Name,
                $"No {lacking} to take the colour from was found, so its other parts stand in. "
                + $"If there is some, mark it in {StyleSegments.Name}.");
        }

        if (request.WantsOutput(StyleLandmarksOutput))
        {
            File.WriteAllText(context.AddOutput(StyleLandmarksOutput, "txt"), face.ToString());
        }

        if (request.WantsOutput(StyleSegmentsOutput))
        {
            context.AddImage(StyleSegmentsOutput, segments ?? PortraitPainter.FindSegments(painting, face));
        }

        if (request.WantsOutput(StyleFileOutput))
        {
            using FileStream file = File.Create(context.AddOutput(StyleFileOutput, "lwstyle"));
            _style!.Save(file);
        }
    }
}
