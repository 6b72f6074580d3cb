using Likewise.Engine.Pixels;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Engine.Video;

/// <summary>The frames from one key up to the next, or between a key and an end of the clip. Spans do not depend on each other.</summary>
/// <param name="First">The first frame.</param>
/// <param name="End">The frame after the last.</param>
/// <param name="Early">The painting of frame <paramref name="First"/>, with four channels and of any size, or null.</param>
/// <param name="Late">The painting of frame <paramref name="End"/>, or null.</param>
public sealed record KeySpan(int First, int End, Image? Early, Image? Late)
{
    /// <summary>The first frame that is yielded. Paint is followed from its key, also through the frames that are not.</summary>
    public int FirstShown { get; init; } = First;

    /// <summary>The frame after the last that is yielded.</summary>
    public int EndShown { get; init; } = End;

    /// <summary>
    /// <see cref="SpanPainter.EarlyBaton"/> of the leg that ends at <see cref="FirstShown"/>. It spares following the early key up to
    /// there, and changes no pixel.
    /// </summary>
    public byte[]? EarlyBaton { get; init; }

    /// <summary>The same for the late key, from a leg that starts at <see cref="EndShown"/> or later.</summary>
    public byte[]? LateBaton { get; init; }

    /// <summary>The first frame that the forward pass reads.</summary>
    internal int FirstFollowed => Early is null || EarlyBaton is not null ? FirstShown : First;

    internal int Length => End - First;

    /// <summary>The span's footage and the late key's frame, if the caller has them. The clip is then read only forwards.</summary>
    internal (Reel Footage, Image LateFrame)? Known { get; init; }
}
