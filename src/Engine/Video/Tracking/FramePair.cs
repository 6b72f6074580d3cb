using Likewise.Engine.Flow;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Video.Tracking;

/// <summary>A window of two frames that slides along a clip in either direction, and the motion between them.</summary>
internal sealed class FramePair
{
    private readonly double _cutThreshold;
    private readonly OpticalFlow _back;
    private readonly OpticalFlow _forth;
    private readonly int _level;
    private OpticalFlow? _fineBack;

    /// <param name="frame">The clip's size.</param>
    /// <param name="scale">How much smaller the footage is.</param>
    /// <param name="flowArea">The most pixels to compute flow for.</param>
    /// <param name="cutThreshold">See <see cref="VideoOptions.CutThreshold"/>.</param>
    public FramePair(Size frame, int scale, int flowArea, double cutThreshold)
    {
        (Current, Next, _cutThreshold) = (new(frame, scale), new(frame, scale), cutThreshold);
        Size size = Current.Colors.Size;

        // The second flow only finds cuts and what was hidden, and can be coarse.
        _level = int.Log2(Footage.ScaleFor(size, flowArea));
        (_back, _forth) = (new(size, _level), new(size, Math.Min(_level + 1, CutDetector.LevelFor(size))));
    }

    public Footage Current { get; private set; }

    /// <summary>Load a frame into this, then call <see cref="Advance"/>.</summary>
    public Footage Next { get; private set; }

    /// <summary>The flow from <see cref="Current"/> to the frame before it.</summary>
    public Motion Back { get; private set; }

    /// <summary>The flow from that frame to <see cref="Current"/>.</summary>
    public Motion Forth { get; private set; }

    /// <summary>Makes <see cref="Next"/> current. Returns false if a cut lies between them.</summary>
    /// <param name="compute">The threads to use.</param>
    /// <param name="isFine">Whether <see cref="Back"/> has twice the usual resolution, if the footage has. The cuts are the same.</param>
    public bool Advance(Compute compute, bool isFine = false)
    {
        OpticalFlow back = isFine && _level > 0 ? _fineBack ??= new(Current.Colors.Size, _level - 1) : _back;
        Footage last = Current;
        (Current, Next) = (Next, last);
        Back = back.Estimate(Current.Luma, last.Luma, compute);
        Forth = _forth.Estimate(last.Luma, Current.Luma, compute);
        return CutDetector.Difference(last, Current, _forth, back, compute) <= _cutThreshold;
    }
}
