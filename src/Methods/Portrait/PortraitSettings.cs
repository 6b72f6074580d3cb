using Likewise.Contracts;
using Likewise.Engine;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;
using Likewise.StyleBlit;
using static Likewise.Methods.Portrait.PortraitFields;

namespace Likewise.Methods.Portrait;

/// <summary>A request's options as the library takes them, for a job and for the live camera alike.</summary>
internal static class PortraitSettings
{
    /// <summary>Refuses the options that others make idle, and settles those left open.</summary>
    public static void Settle(MethodRequest request)
    {
        Refuse(request, request.Quality == Quality.Best, "applies to chunks, and the best quality uses the patch search",
            Threshold, Growth, BoxSize, VoteRadius);
        Refuse(request, request.Choice<ChunkGrowth>(Growth) != ChunkGrowth.Box, "applies only when growth is box", BoxSize);
        Refuse(
            request, request.OptionalFile(TargetLandmarks) is not null,
                $"cannot apply, since {TargetLandmarks.Name} gives the faces", Faces);
        if (request.Choice<PortraitMode>(Mode) == PortraitMode.Full)
        {
            RefuseWhatNeedsTheSitter(request);
        }

        if (request.Quality != Quality.Best)
        {
            request.Settle(VoteRadius, Of(request).Chunks.VoteRadius);
        }
    }

    public static PortraitOptions Of(MethodRequest request) => new()
    {
        Mode = request.Choice<PortraitMode>(Mode),
        Colors = request.Choice<PortraitColors>(Colors),
        Chunks = new()
        {
            Threshold = request.Get(Threshold),
            Growth = request.Choice<ChunkGrowth>(Growth),
            BoxSize = request.Get(BoxSize),
            VoteRadius = request.Optional(VoteRadius) ?? (request.Quality == Quality.Draft ? 0 : 1),
            Seed = request.Seed,
        },
    };

    private static void RefuseWhatNeedsTheSitter(MethodRequest request)
    {
        string? field = request.Choice<PortraitColors>(Colors) == PortraitColors.Photo ? Colors.Name
            : request.OptionalFile(TargetSegments) is not null ? TargetSegments.Name
            : request.WantsOutput(SegmentsOutput) ? Outputs.Name
            : null;
        if (field is not null)
        {
            throw new BadInputException(field, "the target's colours and segments play no part in full mode; use face or person mode");
        }
    }

    private static void Refuse(MethodRequest request, bool condition, string cause, params OptionSpec[] options)
    {
        if (condition && Array.Find(options, request.IsGiven) is { } idle)
        {
            throw new BadInputException(idle.Name, cause);
        }
    }
}
