using Likewise.Engine.Pixels;
using Likewise.Engine.Video;
using Likewise.Media.Video;
using Likewise.Methods.Running;
using Likewise.Methods.Video;

namespace Likewise.Methods.Masks;

/// <summary>Gives a clip's frames their masks, and what lies under their paint.</summary>
internal sealed class LayeredFrames(Clip target, LayerFile? mask, LayerFile? under, Func<Image, Image>? findMask, RunContext context)
    : IDisposable
{
    private readonly Reader? _mask = mask is null ? null : new(mask, target, context);
    private readonly Reader? _under = under is null ? null : new(under, target, context);

    /// <param name="frames">A run of the target's frames.</param>
    /// <param name="first">The number of the first of them.</param>
    public IEnumerable<ClipFrame> Add(IEnumerable<ClipFrame> frames, int first) => frames.Select((frame, i) =>
        frame with { Mask = findMask?.Invoke(frame.Picture) ?? _mask?.At(first + i), Under = _under?.At(first + i) });

    public void Dispose()
    {
        _mask?.Dispose();
        _under?.Dispose();
    }

    private sealed class Reader(LayerFile layer, Clip target, RunContext context) : IDisposable
    {
        private readonly FrameCursors? _frames =
            layer.Clip is { } clip ? FrameCursors.Of(context, layer.File, clip, clip.FrameCount) : null;
        private Image? _picture = layer.Still;
        private int _number = -1;

        /// <summary>A clip with as many frames as the target goes frame by frame. Any other plays at its own speed, and loops.</summary>
        public Image At(int frame)
        {
            if (layer.Clip is { } clip)
            {
                double middle = (target.Timeline.StartOf(frame) + target.Timeline.StartOf(frame + 1)) / 2;
                int number = clip.FrameCount == target.FrameCount ? frame : clip.Timeline.FrameAt(middle);
                if (number != _number)
                {
                    (_number, _picture) = (number, layer.Fit(_frames!.Read(number, 1).Single()));
                }
            }

            return _picture!;
        }

        public void Dispose() => _frames?.Dispose();
    }
}
