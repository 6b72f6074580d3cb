using Likewise.Contracts;
using Likewise.Engine;
using Likewise.Engine.Artistic;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Methods.Clips;
using Likewise.Methods.Files;
using Likewise.Methods.Masks;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Video;
using static Likewise.Methods.Artistic.ArtisticFields;

namespace Likewise.Methods.Artistic;

internal static class ArtisticPlanner
{
    private const int Patch = ArtisticTransfer.SmallestSide;
    private const double SecondsPerPhotoPixel = 0.5e-6, SecondsPerPaintingPixel = 0.03e-6, SlowFactor = 3;
    private const long BytesPerPhotoPixel = 32, BytesPerPaintingPixel = 8, BytesPerRefinedPixel = 80;

    // The strokes variant also measures the painting's directions, and cuts a sheet of turned tiles from it.
    private const double SecondsPerStrokesPaintingPixel = 0.05e-6;
    private const long BytesPerResultPixel = 8, BytesPerStrokesPixel = 56, BytesPerSheetPixel = 24, MostSheetBytes = 32 << 20;

    /// <summary>A frame is tracked four times and painted twice, in frames painted from one key.</summary>
    private const double EffortPerFrame = 3.5;

    /// <summary>The most keys that are suggested, for each frame.</summary>
    private const double KeysPerFrame = 1.0 / 12;

    public static JobPlan Plan(MethodRequest request, InputReader reader)
    {
        ArtisticOptions options = ArtisticWork.OptionsOf(request);
        if (options.TotalWeight == 0)
        {
            throw new BadInputException(LuminanceWeight.Name, "every feature weight is 0, so nothing is left to match; raise at least one");
        }

        return HasClip(request, reader) ? PlanClip(request, reader) : PlanPhoto(request, reader);
    }

    /// <summary>An animation is a photo unless a clip's format is asked for.</summary>
    private static bool HasClip(MethodRequest request, InputReader reader)
    {
        FormFile target = request.File(Target);
        FileType type = InputReader.Read(target, FileTypes.Of);
        return type == FileType.Zip || type.IsVideo() || (ClipWriter.Formats.Contains(request.Format) && reader.IsClip(target));
    }

    private static JobPlan PlanPhoto(MethodRequest request, InputReader reader)
    {
        request.SettleStillFormat();
        StillHeader painting = reader.Inspect(request.File(Style)), photo = reader.Inspect(request.File(Target));
        SettleBrushScale(request, painting.Size, photo.Size);
        Cost decoding = painting.Decoding + photo.Decoding + Layers.Measure(request, reader, photo.Size);
        return new(new Estimate(Target.Name, decoding + CostToPaint(request, painting.Size, photo.Size), decoding));
    }

    private static JobPlan PlanClip(MethodRequest request, InputReader reader)
    {
        Clip clip = reader.Clip(request.File(Target), request);
        string format = request.SettleClipFormat(clip);
        ClipOptions.RequireFit(format, clip.Size);
        int frames = request.Stretch(clip).Count;
        StillHeader painting = reader.Inspect(request.File(Style));
        SettleBrushScale(request, painting.Size, clip.Size);
        Cost key = CostToPaint(request, painting.Size, clip.Size);
        var between = new Cost(
            frames * ((KeysPerFrame * key.Seconds) + (EffortPerFrame * VideoPlanner.SecondsToPaint(clip.Size))),
            ClipTransfer.EstimateMemory(clip.Size) + VideoPlanner.CodecBytes(clip, format) + clip.DecodingBytes);
        Cost check = painting.Decoding + Layers.Measure(request, reader, clip);
        Cost masking = Layers.CostOfPeople(request, clip.Size, frames);
        var estimate = new Estimate(Target.Name, check + key + between + masking, check);
        return ClipPart.Into(new(estimate) { Frames = frames }, ArtisticClipWork.PartsOf(request.Stretch(clip)));
    }

    private static void SettleBrushScale(MethodRequest request, Size painting, Size photo)
    {
        InputReader.RequireSearchable(request.File(Style), painting, Patch);
        InputReader.RequireSearchable(request.File(Target), photo, Patch);
        double scale = request.Optional(BrushScale) ?? ArtisticTransfer.BrushScaleFor(painting, photo);
        request.Settle(BrushScale, scale);
        var (name, side) = scale < 1 ? ("painting", painting.ShortSide * scale) : ("photo", photo.ShortSide / scale);
        if (Math.Round(side) < Patch)
        {
            throw new BadInputException(
                BrushScale.Name, $"leaves the {name} {side:0} pixels across, smaller than one {Patch}x{Patch} patch");
        }
    }

    private static Cost CostToPaint(MethodRequest request, Size painting, Size photo)
    {
        var variant = request.Choice<ArtisticVariant>(Variant);
        var (paints, subject) = ArtisticTransfer.WorkingSizes(painting, photo, request.Get(BrushScale), variant);
        bool isBest = request.Quality == Quality.Best;
        if (variant == ArtisticVariant.Strokes)
        {
            return new(
                (SecondsPerPhotoPixel * photo.Area * (isBest ? 2 : 1)) + (SecondsPerStrokesPaintingPixel * paints.Area),
                (BytesPerResultPixel * photo.Area) + (BytesPerStrokesPixel * (subject.Area + (paints.Area / 3)))
                    + Math.Min(MostSheetBytes, BytesPerSheetPixel * subject.Area));
        }

        bool isSlow = isBest || variant == ArtisticVariant.Pixel;
        long extra = isBest ? BytesPerRefinedPixel : 0;
        return new(
            ((SecondsPerPhotoPixel * photo.Area) + (SecondsPerPaintingPixel * paints.Area)) * (isSlow ? SlowFactor : 1),
            (photo.Area * (BytesPerPhotoPixel + extra)) + (paints.Area * (BytesPerPaintingPixel + extra)));
    }
}
