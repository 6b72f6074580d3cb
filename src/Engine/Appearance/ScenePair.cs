using Likewise.Engine.Appearance.Alignment;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance;

/// <summary>One scene before and after a change, as RGBA pictures, and how they lie over each other.</summary>
public sealed class ScenePair
{
    /// <summary>How far the two aspect ratios may differ for <see cref="Align"/>: a little more than 4:3 from 16:9.</summary>
    public const double LargestShapeRatio = 1.4;

    private ScenePair(Image source, Image style, Pose pose)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(source.Channels, Image.Rgba);
        ArgumentOutOfRangeException.ThrowIfNotEqual(style.Channels, Image.Rgba);
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(source.Size.ShortSide, style.Size.ShortSide), AppearanceTransfer.SmallestSide);
        (Source, Style, Pose) = (source, style, pose);
    }

    public Image Source { get; }

    public Image Style { get; }

    /// <summary>Whether so few edges line up that the two may show different scenes, or lie otherwise over each other.</summary>
    public bool IsUnsure { get; private init; }

    internal Pose Pose { get; }

    /// <summary>Finds the shift, zoom and turn between the two. Null when they clearly show different scenes.</summary>
    public static ScenePair? Align(Image source, Image style, Compute compute)
    {
        ScenePair unaligned = AlreadyAligned(source, style);
        return CanAlign(source.Size, style.Size) && PoseSearch.Find(unaligned.Source, unaligned.Style, compute) is var (pose, isSure)
            ? new(source, style, pose) { IsUnsure = !isSure }
            : null;
    }

    /// <summary>A pair that matches corner to corner, whatever it shows.</summary>
    public static ScenePair AlreadyAligned(Image source, Image style) => new(source, style, Pose.Covering(style.Size, source.Size));

    public static bool CanAlign(Size source, Size style) =>
        (double)source.Width * style.Height / ((double)source.Height * style.Width) is <= LargestShapeRatio and >= 1 / LargestShapeRatio;
}
