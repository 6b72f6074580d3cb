using Likewise.Methods.Planning;

namespace Likewise.Methods.Video;

/// <param name="Estimate">For the spans that are shown.</param>
/// <param name="Keys">All of them, in the clip's order.</param>
/// <param name="FootageHash">Of the clip and its layers, for <see cref="SpanNames"/>.</param>
/// <param name="AreFramesGuessed">Whether the keys' frames have yet to be held against the footage.</param>
internal sealed record VideoPlan(Estimate Estimate, Keyframe[] Keys, string FootageHash, bool AreFramesGuessed) : JobPlan(Estimate)
{
    /// <summary>Whether some keys are only on the frames that their names give, and so need a <see cref="KeyWatch"/>.</summary>
    public bool HasUntriedKeys { get; init; }
}

/// <summary>A painted frame: a file, or one entry of a zip.</summary>
/// <param name="File">Its file's place among the request's keys.</param>
/// <param name="Entry">Its place in that file, if that is a zip.</param>
/// <param name="Name">What the user called it.</param>
/// <param name="Frame">The frame that it is on, counted from 0.</param>
/// <param name="Hash">Of its content.</param>
internal sealed record Keyframe(int File, int? Entry, string Name, int Frame = 0, string Hash = "");
