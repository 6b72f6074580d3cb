using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Artistic;

/// <summary>What a variant makes, at the size at which it paints.</summary>
internal sealed record PaintedPhoto(Image Picture, SalientMap Map, PatchLayout Layout);

/// <summary>A repainted photo, and drawings of how it was made. All have the photo's size.</summary>
public sealed class ArtisticResult
{
    private readonly PaintedPhoto _painted;

    internal ArtisticResult(Image picture, PaintedPhoto painted) => (Picture, _painted) = (picture, painted);

    public Image Picture { get; }

    /// <summary>White where the photo has structure to keep.</summary>
    public Image DrawSalientMap(Compute compute) =>
        Planes.ToGray(Resampler.Resize(_painted.Map.Cells, Picture.Size, compute), compute, 255);

    /// <summary>The picture with its patches outlined: large ones in white, and small ones or squares of strokes in red.</summary>
    public Image DrawPatchLayout()
    {
        Image layout = Picture.Clone();
        for (int top = 0; top < _painted.Picture.Height; top += Quilt.LargePatch)
        {
            for (int left = 0; left < _painted.Picture.Width; left += Quilt.LargePatch)
            {
                foreach (Patch patch in _painted.Layout(left, top))
                {
                    Outline(layout, patch);
                }
            }
        }

        return layout;
    }

    private void Outline(Image layout, Patch patch)
    {
        int X(int painted) => (int)Math.Min(layout.Width, (long)painted * layout.Width / _painted.Picture.Width);
        int Y(int painted) => (int)Math.Min(layout.Height, (long)painted * layout.Height / _painted.Picture.Height);
        ReadOnlySpan<byte> color = patch.Side == Quilt.LargePatch ? [255, 255, 255, 255] : [255, 0, 0, 255];
        int left = X(patch.Left), right = X(patch.Left + patch.Side), top = Y(patch.Top), bottom = Y(patch.Top + patch.Side);
        for (int y = top; y < bottom; y++)
        {
            for (int x = left; x < (y == top ? right : Math.Min(right, left + 1)); x++)
            {
                color.CopyTo(layout.Pixel(x, y));
            }
        }
    }
}
