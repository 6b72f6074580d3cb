using Likewise.Engine;
using Likewise.Engine.Pixels;
using Likewise.Engine.Portrait;
using Likewise.Media.Video;
using Likewise.Methods.Clips;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.StyleBlit;
using static Likewise.Methods.Portrait.PortraitFields;

namespace Likewise.Methods.Portrait;

internal static class PortraitPlanner
{
    private const int UsualFacesInClips = 8;

    // The face model, a prepared style at its largest, and the canvases.
    private const long FixedBytes = 300 << 20;

    private const double SecondsPerPixel = 25e-9;

    private const double DetectingSeconds = 0.1;

    public static JobPlan Plan(MethodRequest request, InputReader reader)
    {
        PortraitSettings.Settle(request);
        return reader.IsClip(request.File(Target)) ? PlanClip(request, reader) : PlanPhoto(request, reader);
    }

    /// <summary>The cost of decoding the painting and its segments, and of finding its face.</summary>
    public static Cost MeasureExample(MethodRequest request, InputReader reader)
    {
        StillHeader painting = reader.Inspect(request.File(Style));
        RequireAddressable(request.File(Style), painting.Size);

        // A photo is searched at the same time.
        return painting.Decoding + new Cost(DetectingSeconds, 2 * FaceFinder.EstimateMemory(reader.Compute))
            + reader.MeasureAligned(request.OptionalFile(StyleSegments), $"the {Style.Name}", painting.Size);
    }

    private static JobPlan PlanPhoto(MethodRequest request, InputReader reader)
    {
        request.SettleStillFormat();
        StillHeader photo = reader.Inspect(request.File(Target));
        RequireAddressable(request.File(Target), photo.Size);
        Cost check = MeasureExample(request, reader) + photo.Decoding
            + reader.MeasureAligned(request.OptionalFile(TargetSegments), $"the {Target.Name}", photo.Size);
        return new(new Estimate(Target.Name, check + CostToPaint(request, photo.Size, frames: 1), check));
    }

    private static JobPlan PlanClip(MethodRequest request, InputReader reader)
    {
        request.Settle(Faces, request.Optional(Faces) ?? UsualFacesInClips);
        Clip clip = reader.Clip(request.File(Target), request);
        PortraitSettings.SettleBackground(request, people: 1);
        string format = request.SettleClipFormat(clip, IsTransparent(request));
        ClipOptions.RequireFit(format, clip.Size);
        RequireAddressable(request.File(Target), clip.Size);
        Cost check = MeasureExample(request, reader);
        Cost codecs = clip.CostToRead(clip.FrameCount) + new Cost(0, ClipWriter.EncodingBytes(format, clip.Size));
        var estimate = new Estimate(Target.Name, check + codecs + CostToPaint(request, clip.Size, clip.FrameCount), check);
        return ClipPart.Into(new(estimate) { Frames = clip.FrameCount }, Takes.PartsOf(new(0, clip.FrameCount)));
    }

    private static Cost CostToPaint(MethodRequest request, Size target, int frames)
    {
        double perFrame = (PortraitSettings.Search(request, isPhoto: frames == 1) is null ? 0.005 : 0.5) + (SecondsPerPixel * target.Area);
        int copies = request.WantsOutput(SegmentsOutput) ? 2 : 1;
        return new(
            frames * perFrame * (request.Choice<PortraitMode>(Mode) == PortraitMode.Person ? 2 : 1),
            FixedBytes + (Image.Rgba * copies * target.Area));
    }

    private static bool IsTransparent(MethodRequest request) => PortraitSettings.Of(request).Background == PortraitBackground.Transparent;

    private static void RequireAddressable(FormFile file, Size size)
    {
        if (size.LongSide > ushort.MaxValue)
        {
            throw InputReader.Refusal(file, $"has a side of {size.LongSide} pixels, but no side may exceed {ushort.MaxValue}");
        }
    }
}
