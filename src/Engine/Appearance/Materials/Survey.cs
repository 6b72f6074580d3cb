using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Appearance.Analysis;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Materials;

/// <summary>The source or the target at a moderate size, with the <see cref="Traits"/> of each pixel.</summary>
internal sealed class Survey
{
    // Traits are measured on a picture of the first area. Picking some of its pixels, unlike shrinking it again, leaves them as they are.
    private const double MeasuredArea = 250_000, PickedArea = 100_000;

    // The slope, as a share of the lightness, that lies halfway from flat to the roughest, and the widest line that is no texture.
    private const float MidSlope = 0.09f;
    private const int LineRadius = 3;

    private readonly Image _roughness;
    private readonly Image? _segments;
    private readonly Vector4[] _shifts = new Vector4[256];

    /// <param name="picture">RGBA.</param>
    /// <param name="segments">One channel of segment numbers at any size, or null.</param>
    /// <param name="compute">Threads.</param>
    public Survey(Image picture, Image? segments, Compute compute)
    {
        Image measured = Resampler.AtMost(picture, MeasuredArea, compute);
        Picture = Pick(measured);
        Horizon = Horizon.Of(Picture, compute);
        _roughness = Pick(Roughness(measured, compute));
        _segments = segments is null ? null : Resampler.Nearest(segments, Size);
    }

    private Survey(Survey whole, Size size)
    {
        (Picture, _roughness) = (Resampler.Nearest(whole.Picture, size), Resampler.Nearest(whole._roughness, size));
        (Horizon, _shifts) = (whole.Horizon, whole._shifts);
        _segments = whole._segments is null ? null : Resampler.Nearest(whole._segments, size);
    }

    public Image Picture { get; }

    public Horizon Horizon { get; }

    public Size Size => Picture.Size;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector4 ColorAt(int pixel) => PixelVector.Unpack(Picture.Words()[pixel] & 0xFF_FFFF);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SegmentAt(int pixel) => _segments is null ? 0 : _segments.Pixels[pixel];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float BelowHorizon(int pixel) => Horizon.Below(((pixel / Picture.Width) + 0.5f) / Picture.Height);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Traits TraitsAt(int pixel) => new(
        Traits.LookOf(ColorAt(pixel), _roughness.Pixels[pixel] * (1f / 255)) + _shifts[SegmentAt(pixel)],
        Traits.PlaceOf(BelowHorizon(pixel), SegmentAt(pixel)));

    /// <summary>The pixels of a picture that a survey of it would hold.</summary>
    public static Image Reduce(Image picture, Compute compute) => Pick(Resampler.AtMost(picture, MeasuredArea, compute));

    /// <summary>Some of the pixels, with the traits that they have here.</summary>
    public Survey Thinned(double area) => new(this, Size.AtMost(area));

    /// <summary>Takes the user's word that segments are alike, by giving each the mean look that it has in the source.</summary>
    public void LikenSegmentsTo(Survey source)
    {
        Vector4[] own = MeanLooks(), wanted = source.MeanLooks();
        for (int segment = 0; segment < _shifts.Length; segment++)
        {
            _shifts[segment] = wanted[segment] - own[segment];
        }
    }

    private static Image Pick(Image measured) => Resampler.Nearest(measured, measured.Size.AtMost(PickedArea));

    // An opening takes away lone edges, so that a plain wall is smooth right up to its outline.
    private static Image Roughness(Image picture, Compute compute)
    {
        FloatPlane luma = Planes.Luminance(picture, compute), slopes = Sobel.Magnitude(luma, compute);
        FloatPlane light = Blur.Box(luma, 2, compute), roughness = Blur.Box(slopes, 1, compute, into: luma);
        compute.ForEachRow(picture.Width, picture.Height, y =>
        {
            Span<float> row = roughness.Row(y), lights = light.Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                float root = MathF.Sqrt(FastMath.Max(0, row[x]) / (MidSlope * (lights[x] + Traits.Dark)));
                row[x] = 255 * root / (root + 1);
            }
        });
        return Morphology.Dilate(Morphology.Erode(Planes.Merge([roughness], compute), LineRadius), LineRadius);
    }

    private Vector4[] MeanLooks()
    {
        var means = new Vector4[_shifts.Length];
        int[] counts = new int[_shifts.Length];
        foreach (int pixel in PositionHash.Picks((int)Size.Area, 20_000))
        {
            int segment = SegmentAt(pixel);
            means[segment] += (TraitsAt(pixel).Look - means[segment]) / ++counts[segment];
        }

        return means;
    }
}
