using Likewise.Engine.Appearance.Alignment;
using Likewise.Engine.Appearance.Analysis;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance;

/// <summary>A changed photo, and drawings of how it was made.</summary>
public sealed class AppearanceResult
{
    private readonly Image _mask;
    private readonly AlignedExample _example;
    private readonly FloatPlane? _error;
    private readonly Size _styleSize;

    internal AppearanceResult(Image picture, Image mask, AlignedExample example, FloatPlane? error, Size styleSize) =>
        (Picture, _mask, _example, _error, _styleSize) = (picture, mask, example, error, styleSize);

    public Image Picture { get; }

    /// <summary>Over the picture: white where texture was synthesized, and black where only the colours changed.</summary>
    public Image DrawMask(Compute compute) => Planes.ToGray(Planes.Channel(_mask, 0, compute), compute);

    /// <summary>Over the style: from black where colour transfer reproduces its texture to white where it has none of it.</summary>
    public Image DrawError(Compute compute)
    {
        FloatPlane error = _error ?? ErrorPrediction.Predict(_example.Source, _example.Style, compute);
        return Planes.ToGray(Resampler.Resize(_example.Uncrop(error, compute), _styleSize, compute), compute);
    }
}
