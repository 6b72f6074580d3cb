using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.Engine.Video.Keys;

namespace Likewise.Engine.Artistic;

/// <summary>A frame of a repainted clip. Its pixels last until the next is asked for.</summary>
/// <param name="Picture">With the clip's own transparency.</param>
/// <param name="Footage">The clip's own frame.</param>
/// <param name="IsKey">Whether the frames around it were painted from it.</param>
public readonly record struct PaintedFrame(Image Picture, Image Footage, bool IsKey);

/// <summary>Repaints a clip with the strokes of one painting, by way of keys that it picks and paints itself.</summary>
/// <param name="scout">The frames, for picking and painting keys. It runs ahead of <paramref name="clip"/>.</param>
/// <param name="clip">The same frames, for painting the rest.</param>
/// <param name="size">Their size.</param>
/// <param name="frames">How many there are.</param>
public sealed class ClipTransfer(FrameSource scout, FrameSource clip, Size size, int frames)
{
    // The shares of the time that go to picking keys, and of a span's that go to painting its key.
    private const double PickingShare = 0.15, KeyShare = 0.25;

    // The clip's colours are measured on a grid of this side, in at most so many frames.
    private const int SampleSide = 32, MostSampledFrames = 16;

    /// <summary>About the most memory that carrying keys takes, in bytes, beside painting them.</summary>
    public static long EstimateMemory(Size size) => 2 * SpanPainter.EstimateMemory(size, new());

    /// <summary>Yields every frame in order. The scratch stream must be seekable, and is overwritten.</summary>
    public IEnumerable<PaintedFrame> Paint(Image painting, ArtisticOptions options, Stream scratch, Compute compute)
    {
        // Tracking keeps its usual quality, so that it finds just the cuts that keys were picked by.
        var video = new VideoOptions { Seed = options.Seed };
        var (keys, colors) = Survey(video, compute.Step(0, PickingShare));

        // One mapping of colours for the whole clip, or a thing would change its paint as others come into view.
        options = options with { PhotoColors = colors };
        var relay = new KeyRelay(
            scout, size, video, frame => Opaque(ArtisticTransfer.Run(painting, frame, options, compute with { Progress = null }).Picture));
        var painter = new SpanPainter(clip, size, video);
        Image? early = null;
        for (int i = 0; i <= keys.Length; i++)
        {
            int first = i == 0 ? 0 : keys[i - 1], end = i < keys.Length ? keys[i] : frames, number = first;
            Compute step = compute.Step(PickingShare, 1).Step((double)first / frames, (double)end / frames);
            Image? late = i < keys.Length ? relay.KeyFor(end, step.Step(0, KeyShare)) : null;
            if (end > first)
            {
                foreach (Image picture in painter.Paint(new(first, end, early, late), scratch, step.Step(KeyShare, 1)))
                {
                    Transparency.MultiplyAlpha(picture, painter.Picture);
                    yield return new(picture, painter.Picture, number++ == first && early is not null);
                }
            }

            early = late;
        }
    }

    private static Image Opaque(Image picture)
    {
        for (int i = 3; i < picture.Pixels.Length; i += Image.Rgba)
        {
            picture.Pixels[i] = byte.MaxValue;
        }

        return picture;
    }

    /// <summary>One pass over the clip gives the frames worth painting, and its colours.</summary>
    private (int[] Keys, ColorStatistics Colors) Survey(VideoOptions video, Compute compute)
    {
        int sampled = Math.Min(frames, MostSampledFrames), taken = 0;

        // The samples' grids fill a square, whose rest is transparent and does not count.
        int across = (int)Math.Ceiling(Math.Sqrt(sampled));
        var samples = new Image(across * SampleSide, across * SampleSide);
        int[] keys = KeySuggester.Suggest(
            (first, count) => scout(first, count).Select(Sample), size, frames, null, video.CutThreshold, compute);
        return (keys, ColorStatistics.Of(samples));

        ClipFrame Sample(ClipFrame frame, int number)
        {
            if (taken < sampled && number == ((2L * taken) + 1) * frames / (2 * sampled))
            {
                var (top, left) = Math.DivRem(taken++, across);
                for (int i = 0; i < SampleSide * SampleSide; i++)
                {
                    var (y, x) = Math.DivRem(i, SampleSide);
                    samples.Words((top * SampleSide) + y)[(left * SampleSide) + x] =
                        frame.Picture.Words(((2 * y) + 1) * size.Height / (2 * SampleSide))[((2 * x) + 1) * size.Width / (2 * SampleSide)];
                }
            }

            return frame;
        }
    }
}
