using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelLanes;

namespace Likewise.Engine.Artistic.Strokes;

/// <summary>
/// Brings the paint's broad colour towards the subject's, and leaves its strokes as they are. It takes the place of Eq 13. With the
/// usual options it adds no light or dark that is finer than a cell.
/// </summary>
internal static class ColorWash
{
    // In cells: how broad the wash is over calm paint, and over detail.
    private const double BroadSigma = 3, FineSigma = 0.7;

    // The shares of the gap that are closed at the usual content. A stray hue shows more than a stray tone.
    private const float ToneShare = 0.6f, TintShare = 0.85f, FineShare = 0.45f;

    // A hue that lies between two paints is dabbed in both, which mottles it. So much of each drawn pixel's tint is the subject's.
    private const float DrawnTintShare = 0.3f, SkinTintShare = 0.5f;

    // The share of the subject's own luminance at the most content, and on skin in its own colour, where bold strokes read as cuts.
    private const float MostShownThrough = 0.65f, OwnSkinShown = 0.45f;

    public static void Apply(Image paint, Image photo, Subject subject, ArtisticOptions options, Compute compute)
    {
        bool keepsColors = options.Colors == ArtisticColors.Photo;
        Image wanted = keepsColors ? photo : subject.Underpainting;
        Image wantedCells = keepsColors ? CellMeans.Covering(photo, compute) : subject.Cells;
        FloatPlane[] shifts = Shifts(CellMeans.Covering(paint, compute), wantedCells, subject.Forms, options, compute);
        float content = (float)Math.Min(1, options.Content);
        float[] skin = subject.Forms.Skin.Values, drawn = subject.Forms.Drawn.Values;
        var tinted = new FloatPlane(
            wantedCells.Size, i => keepsColors ? 1 : content * FastMath.Max(SkinTintShare * skin[i], DrawnTintShare * drawn[i]));
        float everywhere = MostShownThrough * (float)Math.Max(0, options.Content - 1), onSkin = keepsColors ? content * OwnSkinShown : 0;
        var shownThrough = new FloatPlane(wantedCells.Size, i => FastMath.Lerp(everywhere, 1, onSkin * skin[i]));
        Resampler toPixels = CellMeans.ToPixels(paint.Size);
        compute.ForRows(paint.Width, paint.Height, (first, end) =>
        {
            float[][] rows = Array.ConvertAll(shifts, _ => new float[paint.Width]);
            float[] tints = new float[paint.Width], shown = new float[paint.Width];
            for (int y = first; y < end; y++)
            {
                for (int channel = 0; channel < rows.Length; channel++)
                {
                    toPixels.Row(shifts[channel], y, rows[channel]);
                }

                toPixels.Row(tinted, y, tints);
                toPixels.Row(shownThrough, y, shown);
                WashRow(paint.Words(y), wanted.Words(y), rows, tints, shown);
            }
        });
    }

    /// <summary>What to add to the red, green and blue of each cell.</summary>
    private static FloatPlane[] Shifts(Image paint, Image wanted, FormMap forms, ArtisticOptions options, Compute compute)
    {
        FloatPlane[] gaps = Planes.Split(wanted, 3, compute), own = Planes.Split(paint, 3, compute);
        for (int channel = 0; channel < gaps.Length; channel++)
        {
            float[] gap = gaps[channel].Values, painted = own[channel].Values;
            for (int i = 0; i < gap.Length; i += Vector<float>.Count)
            {
                Store(Load(gap, i) - Load(painted, i), gap, i);
            }
        }

        FloatPlane[] broad = Array.ConvertAll(gaps, gap => Blur.Gaussian(gap, BroadSigma, compute));
        FloatPlane[] fine = Array.ConvertAll(gaps, gap => Blur.Gaussian(gap, FineSigma, compute));
        float Share(float usual) => Math.Min(1, usual * (float)options.Content);
        float tone = options.Colors == ArtisticColors.Photo ? 1 : Share(ToneShare), tint = Share(TintShare), detail = Share(FineShare);
        compute.ForEachRow(CellMeans.Cell * paint.Width, paint.Height, y =>
        {
            for (int x = 0; x < paint.Width; x++)
            {
                Vector4 wide = new(broad[0][x, y], broad[1][x, y], broad[2][x, y], 0), gray = new(Luma.Of(wide));
                Vector4 narrow = new(fine[0][x, y], fine[1][x, y], fine[2][x, y], 0);
                Vector4 shift = (tone * gray) + (tint * (wide - gray)) + (detail * forms.Detail[x, y] * (narrow - wide));
                (gaps[0][x, y], gaps[1][x, y], gaps[2][x, y]) = (shift.X, shift.Y, shift.Z);
            }
        });
        return gaps;
    }

    private static void WashRow(Span<uint> row, Span<uint> wanted, float[][] shifts, float[] tints, float[] shown)
    {
        for (int x = 0; x < row.Length; x += Vector<int>.Count)
        {
            Vector<int> paint = Load(row, x), subject = Load(wanted, x);
            Vector<float> red = Channel(paint, 0) + Load(shifts[0], x), green = Channel(paint, 8) + Load(shifts[1], x);
            Vector<float> blue = Channel(paint, 16) + Load(shifts[2], x), tint = Load(tints, x);

            // Adding the same to R, G and B changes Y and leaves I and Q. This gives back the luminance that came with the tint.
            Vector<float> lift = (Load(shown, x) - tint) * (Luma.Of(subject) - Luma.Of(Packed(red, green, blue)));
            red += (tint * (Channel(subject, 0) - red)) + lift;
            green += (tint * (Channel(subject, 8) - green)) + lift;
            blue += (tint * (Channel(subject, 16) - blue)) + lift;
            Store(Packed(red, green, blue) | (paint >>> 24 << 24), row, x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Packed(Vector<float> red, Vector<float> green, Vector<float> blue) =>
        Levels(red) | (Levels(green) << 8) | (Levels(blue) << 16);
}
