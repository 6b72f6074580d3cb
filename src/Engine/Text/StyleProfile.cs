using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Text;

/// <summary>
/// The part of an effect that follows from the distance to the glyph, such as rims and glows, and how certain that is.
/// </summary>
internal sealed class StyleProfile
{
    private const int BinsPerPixel = DistanceProfile.BinsPerPixel;

    // Distant bins hold little but noise, and are smoothed over this share of their distance.
    private const float Spread = 1f / 16;

    // What the outline itself, and the few pixels on either side, count for in the shape guide, in levels of colour.
    private const float OutlineStep = 300, OutlineRamp = 200, RampPixels = 4;

    private readonly Vector4[] _colors;
    private readonly uint[] _packed;

    /// <summary>How much of the style's variation around each bin is the profile's own, from 0 to 1.</summary>
    private readonly float[] _certainty;

    /// <param name="shape">The source glyph.</param>
    /// <param name="style">Premultiplied RGBA, without its level bands.</param>
    /// <param name="banded">The same with them.</param>
    /// <param name="heights">Each row's height in its line.</param>
    public StyleProfile(GlyphShape shape, Image style, Image banded, float[] heights)
    {
        ByDistance = new(shape, shape.SignedDistance.Values, style, Spread);
        int bins = ByDistance.Colors.Length;
        (_colors, _packed, _certainty) = (ByDistance.Colors, new uint[bins], new float[bins]);
        for (int bin = 0; bin < bins; bin++)
        {
            float explained = 0, unexplained = 0;
            for (int near = bin - (2 * BinsPerPixel); near <= bin + (2 * BinsPerPixel); near++)
            {
                int other = Math.Clamp(near, 0, bins - 1);
                explained += ColorMath.Energy(_colors[other] - _colors[bin]) + 1;
                unexplained += ByDistance.Variances[other];
            }

            (_certainty[bin], _packed[bin]) = (explained / (explained + (2 * unexplained)), PixelVector.Pack(_colors[bin]));
        }

        VerticalGradient = FitGradient(shape, heights, banded.Words());
    }

    public DistanceProfile ByDistance { get; }

    /// <summary>The mean squared change of a colour channel, from 0 to 1, between the top and the bottom of the ink.</summary>
    public float VerticalGradient { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Bin(float toOutline) => ByDistance.Bin(toOutline);

    /// <summary>The mean squared change of a colour channel, from 0 to 1, for each pixel of distance, as far as it is certain.</summary>
    public float Steepness(float toOutline, float pitch) =>
        _certainty[Bin(toOutline)] * ColorMath.Energy(ByDistance.Slope(Bin(toOutline), 2 * pitch) / 255) / 3;

    /// <summary>
    /// A shape guide for each bin, which rises from 0 to 1 with distance. It is steep at the outline and wherever the profile
    /// changes, so patches must fit there exactly, and flat where the effect is free.
    /// </summary>
    public float[] Guide(float pitch)
    {
        float[] guide = new float[_colors.Length];
        for (int bin = 1; bin < guide.Length; bin++)
        {
            float away = Math.Abs(ByDistance.DistanceOf(bin - 0.5f)), ramp = RampPixels * pitch;
            float outline = (away < pitch / 2 ? OutlineStep / pitch : 0) + (OutlineRamp * ramp / (2 * (away + ramp) * (away + ramp)));
            guide[bin] = guide[bin - 1] + outline + MathF.Sqrt(_certainty[bin] * ColorMath.Energy(ByDistance.Slope(bin, pitch / 2)));
        }

        return Array.ConvertAll(guide, level => level / guide[^1]);
    }

    /// <summary>What the profile alone makes of a glyph.</summary>
    public Image Draw(GlyphShape shape, Compute compute)
    {
        var image = Image.Uninitialized(shape.Size);
        compute.ForRows(image.Width, image.Height, (first, end) =>
        {
            Span<uint> pixels = image.Words();
            for (int i = first * image.Width; i < end * image.Width; i++)
            {
                pixels[i] = _packed[Bin(shape.SignedDistance.Values[i])];
            }
        });
        return image;
    }

    /// <summary>
    /// Patches land on whole pixels, so rims come out wavy. This moves each pixel of a result from the profile that its patches
    /// brought along to the profile at its own distance. It would leave ghosts where the profile is uncertain, so it stops there.
    /// </summary>
    public void Straighten(Image result, ImageView broughtAlong, GlyphShape shape, Compute compute) =>
        compute.ForRows(result.Width, result.Height, (first, end) =>
        {
            const float NoneBelow = 0.6f, WholeAbove = 0.9f;
            Span<uint> pixels = result.Words(), brought = broughtAlong.Words();
            for (int i = first * result.Width; i < end * result.Width; i++)
            {
                int bin = Bin(shape.SignedDistance.Values[i]);
                if (_certainty[bin] > NoneBelow)
                {
                    float share = FastMath.Min(1, (_certainty[bin] - NoneBelow) / (WholeAbove - NoneBelow));
                    pixels[i] = PixelVector.Pack(
                        PixelVector.Unpack(pixels[i]) + (share * (PixelVector.Unpack(_packed[bin]) - PixelVector.Unpack(brought[i]))));
                }
            }
        });

    private float FitGradient(GlyphShape shape, float[] places, Span<uint> pixels)
    {
        Margins room = shape.Room;
        var (width, height) = shape.Size;
        Vector4 moment = default, total = default;
        double heights = 0, squares = 0, count = 0;
        for (int y = room.Top; y < height - room.Bottom; y++)
        {
            float place = places[y];
            for (int i = y * width; i < (y + 1) * width; i++)
            {
                if (shape.SignedDistance.Values[i] < 0)
                {
                    Vector4 residual = PixelVector.Unpack(pixels[i]) - _colors[Bin(shape.SignedDistance.Values[i])];
                    (moment, total) = (moment + (place * residual), total + residual);
                    (heights, squares, count) = (heights + place, squares + (place * place), count + 1);
                }
            }
        }

        Vector4 slope = (moment - (total * (float)(heights / count))) / (float)Math.Max(1, squares - (heights * heights / count));
        return ColorMath.Energy(slope / 255) / 3;
    }
}
