using Likewise.Engine.Appearance.Alignment;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance;

/// <summary>A changed photo, and drawings of how it was made.</summary>
public sealed class AppearanceResult
{
    private readonly Image _repainted;
    private readonly FloatPlane _confidence;
    private readonly AlignedExample _example;
    private readonly Lazy<FloatPlane> _error;

    internal AppearanceResult(Image picture, Image repainted, FloatPlane confidence, AlignedExample example, Lazy<FloatPlane> error) =>
        (Picture, _repainted, _confidence, _example, _error) = (picture, repainted, confidence, example, error);

    public Image Picture { get; }

    /// <summary>From 0 to 1: how much of what may change the source has something like.</summary>
    public double ExplainedShare { get; internal init; }

    /// <summary>From 0 to 1: how much of what may change is visibly changed at full strength.</summary>
    public double ChangedShare { get; internal init; }

    /// <summary>Over the picture: white where texture was synthesized, and black where only the colours changed.</summary>
    public Image DrawMask(Compute compute) => Planes.ToGray(Planes.Channel(_repainted, 0, compute), compute);

    /// <summary>Over the picture: white where the source has something like it, and black where only the light changed.</summary>
    public Image DrawConfidence(Compute compute) => Planes.ToGray(Resampler.Resize(_confidence, Picture.Size, compute), compute, 255);

    /// <summary>Over the style: from black where colour transfer reproduces its texture to white where it has none of it.</summary>
    public Image DrawError(Compute compute) => Planes.ToGray(_example.OverStyle(_error.Value, compute), compute);
}
