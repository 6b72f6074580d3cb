using Likewise.Engine.Pixels;

namespace Likewise.Engine.Video;

/// <summary>The frames from one key up to the next, or between a key and an end of the clip. Spans do not depend on each other.</summary>
/// <param name="First">The first frame.</param>
/// <param name="End">The frame after the last.</param>
/// <param name="Early">The painting of frame <paramref name="First"/>, with four channels and of any size, or null.</param>
/// <param name="Late">The painting of frame <paramref name="End"/>, or null.</param>
public sealed record KeySpan(int First, int End, Image? Early, Image? Late)
{
    /// <summary>The frames before this one are followed, but not yielded.</summary>
    public int FirstShown { get; init; }

    internal int Length => End - First;
}
