using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Artistic;

/// <summary>A repainted photo, and drawings of how it was made. All have the photo's size.</summary>
public sealed class ArtisticResult
{
    private readonly Size _paintedSize;
    private readonly SalientMap _map;

    internal ArtisticResult(Image picture, Size paintedSize, SalientMap map) => (Picture, _paintedSize, _map) = (picture, paintedSize, map);

    public Image Picture { get; }

    /// <summary>White where the photo has structure to keep.</summary>
    public Image DrawSalientMap(Compute compute) => Planes.ToGray(Resampler.Resize(_map.Cells, Picture.Size, compute), compute, 255);

    /// <summary>The picture with its patches outlined: the large ones in white and the small ones in red.</summary>
    public Image DrawPatchLayout()
    {
        Image layout = Picture.Clone();
        for (int top = 0; top < _paintedSize.Height; top += Quilt.LargePatch)
        {
            for (int left = 0; left < _paintedSize.Width; left += Quilt.LargePatch)
            {
                foreach (Patch patch in Quilt.PatchesAt(_map, left, top))
                {
                    Outline(layout, patch);
                }
            }
        }

        return layout;
    }

    private void Outline(Image layout, Patch patch)
    {
        int X(int painted) => (int)Math.Min(layout.Width, (long)painted * layout.Width / _paintedSize.Width);
        int Y(int painted) => (int)Math.Min(layout.Height, (long)painted * layout.Height / _paintedSize.Height);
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
