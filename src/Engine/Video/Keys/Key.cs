using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Coloring;
using Likewise.Engine.Video.Painting;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Engine.Video.Keys;

/// <summary>A painted frame, ready to paint others with.</summary>
internal sealed class Key
{
    private readonly bool _followsLight;
    private readonly TintPainter? _tints;

    /// <param name="painting">The key, of any size.</param>
    /// <param name="frame">The frame that it was painted on.</param>
    /// <param name="options">The scale, and the weight of its look.</param>
    /// <param name="compute">The threads to use.</param>
    /// <param name="spare">A picture of the frame's size to work in, which saves making one.</param>
    /// <param name="retired">A key of the same clip that paints no more, whose memory this one takes.</param>
    public Key(Image painting, Image frame, VideoOptions options, Compute compute, Image? spare = null, Key? retired = null)
    {
        (IsOpaque, _followsLight) = (painting.IsOpaqueRgba(), options.FollowsLight);
        Image premultiplied = IsOpaque ? painting : painting.Premultiplied();
        if (painting.Size != frame.Size)
        {
            premultiplied = Resampler.Resize(premultiplied, frame.Size, compute);
        }

        int scale = options.ScaleFor(frame.Size);
        Small = BoxShrink.Into(Image.Uninitialized(frame.Size.InSquares(scale)), premultiplied, scale, compute);
        if (IsOpaque && options.LookWeight == 1 && KeyKind.IsColoring(premultiplied, frame))
        {
            _tints = new(frame.Size, AnchorField.Step * scale);
        }
        else
        {
            Strokes = new(premultiplied, frame, options, compute, spare, retired?.Strokes);
        }

        // The strokes have their own copies, so the resized painting can go back to straight alpha in place.
        Painting = painting;
        if (painting.Size != frame.Size)
        {
            Transparency.Unpremultiply(premultiplied.Pixels);
            Painting = premultiplied;
        }
    }

    /// <summary>With straight alpha at the frame's size, and untouched if it had that size.</summary>
    public Image Painting { get; }

    public bool IsOpaque { get; }

    /// <summary>Premultiplied, at the footage's size.</summary>
    public Image Small { get; }

    /// <summary>Null for a colouring, which only tints the frames.</summary>
    public KeyStrokes? Strokes { get; }

    /// <summary>Fills the canvas with a frame's premultiplied paint. Strokes soften with the frames that it has painted alone.</summary>
    public void Paint(AnchorField field, Image picture, Image canvas, int framesAlone, Compute compute, Image? seen = null)
    {
        Strokes?.Paint(field, picture, canvas, framesAlone, compute, seen);
        _tints?.Paint(field, picture, canvas, compute);
        if (_followsLight)
        {
            Lighting.Follow(canvas, field.Exposure, compute);
        }
    }
}
