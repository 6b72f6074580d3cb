using Likewise.Engine;
using Likewise.Methods.Requests;
using Likewise.StyleBlit;
using static Likewise.Methods.Portrait.PortraitFields;

namespace Likewise.Methods.Portrait;

/// <summary>A request's options as the library takes them, for a job and for the live camera alike.</summary>
internal static class PortraitSettings
{
    /// <summary>Settles the options that were left open.</summary>
    public static void Settle(MethodRequest request)
    {
        if (request.Quality != Quality.Best)
        {
            request.Settle(VoteRadius, Of(request).Chunks.VoteRadius);
        }
    }

    public static PortraitOptions Of(MethodRequest request) => new()
    {
        Mode = request.Choice<PortraitMode>(Mode),
        Colors = request.Choice<PortraitColors>(Colors),
        Background = request.Optional(Background) is null ? default : request.Choice<PortraitBackground>(Background),
        Chunks = new()
        {
            Threshold = request.Get(Threshold),
            Growth = request.Choice<ChunkGrowth>(Growth),
            BoxSize = request.Get(BoxSize),
            VoteRadius = request.Optional(VoteRadius) ?? (request.Quality == Quality.Draft ? 0 : 1),
            Seed = request.Seed,
        },
    };

    /// <summary>
    /// The quality of the patch search that paints the faces, or null for chunks. A photo has time for the search, unless an option
    /// asks for chunks.
    /// </summary>
    public static Quality? Search(MethodRequest request, bool isPhoto) =>
        request.Quality == Quality.Best || (request.Quality == Quality.Normal && isPhoto && !OfChunks.Any(request.IsGiven))
            ? request.Quality
            : null;

    /// <summary>Settles the background that was left open, once it is known how many people there are.</summary>
    public static void SettleBackground(MethodRequest request, int people)
    {
        // Cut out of their room, a crowd would lose its legs and its back rows.
        const int Crowd = 5;
        if (request.Choice<PortraitMode>(Mode) == PortraitMode.Person && request.Optional(Background) is null)
        {
            request.Settle(Background, people >= Crowd ? "scene" : "style");
        }
    }
}
