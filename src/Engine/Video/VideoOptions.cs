using Likewise.Engine.Pixels;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Engine.Video;

/// <summary>How paint is carried from keyframes to the other frames.</summary>
public sealed record VideoOptions
{
    public int Seed { get; init; }

    public Quality Quality { get; init; } = Quality.Normal;

    /// <summary>How closely paint follows the clip's colours.</summary>
    public double ColorWeight { get; init; } = 6;

    /// <summary>How closely paint follows the clip's outlines.</summary>
    public double EdgeWeight { get; init; } = 1;

    /// <summary>How firmly paint stays on the spot where it was put.</summary>
    public double PositionWeight { get; init; } = 2;

    /// <summary>How much a frame must resemble the one before it.</summary>
    public double TemporalWeight { get; init; } = 0.5;

    /// <summary>From 0 to 1: how far a key's palette and outlines, where they follow from its frame, redraw what no match fits.</summary>
    public double LookWeight { get; init; } = 1;

    /// <summary>Whether paint dims and brightens with the footage. Otherwise it keeps the key's light.</summary>
    public bool FollowsLight { get; init; } = true;

    /// <summary>Whether what the key does not show may be painted from its mirror image.</summary>
    public bool Mirror { get; init; } = true;

    /// <summary>The share of the picture that must change, beyond motion, to count as a cut. At 1 nothing does.</summary>
    public double CutThreshold { get; init; } = 0.75;

    /// <summary>Whether the clip shows where there is no paint. Otherwise the result is transparent there.</summary>
    public bool OverClip { get; init; } = true;

    /// <summary>The most pixels to compute flow for. Registration corrects it at the footage's own size.</summary>
    internal int FlowArea => Quality switch
    {
        Quality.Draft => 20_000,
        Quality.Normal => 70_000,
        _ => 300_000,
    };

    /// <summary>Frames are tracked and matched at this fraction of their size, and painted at full size.</summary>
    internal int ScaleFor(Size frame)
    {
        int scale = Footage.ScaleFor(frame, Quality == Quality.Best ? 1_000_000 : 250_000);
        while (frame.LongSide > scale * (Search.FeatureMap.MaxSide - 2))
        {
            scale *= 2;
        }

        return scale;
    }
}
