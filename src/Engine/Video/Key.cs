using Likewise.Engine.Filters;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Video;

/// <summary>A painted frame, ready to paint others with.</summary>
internal sealed class Key
{
    public Key(Image painting, Size frame, int scale, Compute compute)
    {
        Image premultiplied = painting.Premultiplied();
        if (painting.Size != frame)
        {
            premultiplied = Resampler.Resize(premultiplied, frame, compute);
        }

        Size small = frame.InSquares(scale);
        (Painting, IsPremultiplied) = painting.Size == frame ? (painting, false) : (premultiplied, true);
        Small = BoxShrink.Into(Image.Uninitialized(small), premultiplied, scale, compute);
        AnchorPainter = new(new(premultiplied, small.Width * scale), scale);
    }

    /// <summary>At the frame's size, and untouched if it had that size.</summary>
    public Image Painting { get; }

    public bool IsPremultiplied { get; }

    /// <summary>Premultiplied, at the footage's size.</summary>
    public Image Small { get; }

    public AnchorPainter AnchorPainter { get; }
}
