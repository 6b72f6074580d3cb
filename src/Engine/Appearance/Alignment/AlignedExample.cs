using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Alignment;

/// <summary>
/// The part of the scene that both photos show, pixel on pixel. It is the source that is warped, because the style's
/// texture will be copied and has to stay sharp.
/// </summary>
internal sealed class AlignedExample
{
    // A style this near the wanted scale is used as it is.
    private const double ScaleTolerance = 1.15;

    private readonly Size _givenSize, _styleSize, _sourceSize;
    private readonly Matrix3x2 _toSource;
    private readonly int _left, _top, _right, _bottom;

    /// <param name="pair">The photos.</param>
    /// <param name="scale">The size to give the example, relative to the source's pixels.</param>
    /// <param name="compute">Threads.</param>
    public AlignedExample(ScenePair pair, double scale, Compute compute)
    {
        double styleScale = scale * pair.Pose.Scale * pair.Source.Size.LongSide / pair.Style.Size.LongSide;
        Image style = styleScale is < ScaleTolerance and > 1 / ScaleTolerance ? pair.Style
            : Resampler.Resize(pair.Style, pair.Style.Size.Scaled(styleScale), compute);
        Image source = Resampler.Resize(pair.Source, pair.Source.Size.Scaled(scale), compute);
        (_styleSize, _sourceSize, _toSource) = (style.Size, source.Size, pair.Pose.ToPixels(style.Size, source.Size));
        (_givenSize, _right, _bottom) = (pair.Style.Size, style.Width - 1, style.Height - 1);

        // Trims each side on which a corner lies outside the source.
        for (bool trimmed = true; trimmed && _right - _left > style.Width / 2 && _bottom - _top > style.Height / 2;)
        {
            int before = _right - _left + _bottom - _top;
            _left += Math.Min(ToSource(_left, _top).X, ToSource(_left, _bottom).X) < -1 ? 1 : 0;
            _right -= Math.Max(ToSource(_right, _top).X, ToSource(_right, _bottom).X) > source.Width ? 1 : 0;
            _top += Math.Min(ToSource(_left, _top).Y, ToSource(_right, _top).Y) < -1 ? 1 : 0;
            _bottom -= Math.Max(ToSource(_left, _bottom).Y, ToSource(_right, _bottom).Y) > source.Height ? 1 : 0;
            trimmed = _right - _left + _bottom - _top < before;
        }

        Style = style.Crop(_left, _top, new(_right - _left + 1, _bottom - _top + 1));
        Source = Warp(source, compute);
    }

    public Image Source { get; }

    public Image Style { get; }

    /// <summary>Brings one-channel labels of the source's shape into the example's frame.</summary>
    public Image WarpLabels(Image labels, Compute compute) => Warp(Resampler.Nearest(labels, _sourceSize), compute);

    /// <summary>Lays a map of the example over the whole style as it was given, with zero where the source shows nothing.</summary>
    public FloatPlane OverStyle(FloatPlane map, Compute compute)
    {
        FloatPlane part = Resampler.Resize(map, Style.Size, compute), whole = new(_styleSize.Width, _styleSize.Height);
        compute.ForEachRow(part.Width, part.Height, y => part.Row(y).CopyTo(whole.Row(_top + y)[_left..]));

        return Resampler.Resize(whole, _givenSize, compute);
    }

    private Vector2 ToSource(int x, int y) =>
        new((x * _toSource.M11) + (y * _toSource.M21) + _toSource.M31, (x * _toSource.M12) + (y * _toSource.M22) + _toSource.M32);

    // To the nearest pixel, since interpolation would soften the source and the target would no longer resemble it.
    private Image Warp(Image source, Compute compute)
    {
        var warped = Image.Uninitialized(Style.Size, source.Channels);
        compute.ForEachRow(warped.Width, warped.Height, y =>
        {
            for (int x = 0; x < warped.Width; x++)
            {
                Vector2 at = ToSource(_left + x, _top + y);
                int column = FastMath.Clamp(FastMath.Truncate(at.X + 0.5f), source.Width - 1);
                int row = FastMath.Clamp(FastMath.Truncate(at.Y + 0.5f), source.Height - 1);
                if (source.Channels == Image.Rgba)
                {
                    warped.Words(y)[x] = source.Words(row)[column];
                }
                else
                {
                    warped[x, y] = source[column, row];
                }
            }
        });
        return warped;
    }
}
