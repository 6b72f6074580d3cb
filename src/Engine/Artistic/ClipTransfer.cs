using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.Engine.Video.Keys;
using Likewise.Engine.Video.Tracking;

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

    /// <summary>So many first frames are painted alike, however many follow the next one, which is a key.</summary>
    public int LeadIn { get; init; }

    /// <summary>Those of a longer clip that this is a part of. Otherwise its own are measured.</summary>
    public ColorSamples? Colors { get; init; }

    /// <summary>About the most memory that carrying keys takes, in bytes, beside painting them.</summary>
    public static long EstimateMemory(Size size) => 2 * SpanPainter.EstimateMemory(size, new());

    /// <summary>Yields every frame in order. Both streams must be seekable, and are overwritten.</summary>
    public IEnumerable<PaintedFrame> Paint(Image painting, ArtisticOptions options, Stream scratch, Stream reelScratch, Compute compute)
    {
        // Tracking keeps its usual quality, so that it finds just the cuts that keys were picked by.
        var video = new VideoOptions { Seed = options.Seed };
        var reel = new Reel(reelScratch, 0);
        ColorSamples colors = Colors ?? new(frames);
        int[] keys = Survey(video, reel, colors, compute.Step(0, PickingShare));
        options = options with { PhotoColors = colors.Statistics };
        var relay = new KeyRelay(reel, size, video);
        var painter = new SpanPainter(clip, size, video);
        var span = new KeySpan(0, 0, null, null);
        for (int i = 0; i <= keys.Length; i++)
        {
            span = new(span.End, i < keys.Length ? keys[i] : frames, span.Late, null);
            Compute step = compute.Step(PickingShare, 1).Step((double)span.First / frames, (double)span.End / frames);
            if (i < keys.Length)
            {
                Image frame = scout(span.End, 1).Single().Picture;
                Image late = Opaque(ArtisticTransfer.Run(painting, frame, options, compute with { Progress = null }).Picture);
                relay.CarryInto(late, span.End, frame, step.Step(0, KeyShare));
                span = span with { Late = late, Known = (reel, frame) };
            }

            int number = span.First;
            if (span.Length > 0)
            {
                foreach (Image picture in painter.Paint(span, scratch, step.Step(KeyShare, 1)))
                {
                    Transparency.MultiplyAlpha(picture, painter.Picture);
                    yield return new(picture, painter.Picture, number++ == span.First && span.Early is not null);
                }
            }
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

    /// <summary>One pass over the clip gives the frames worth painting, its footage, and its colours unless those are given.</summary>
    private int[] Survey(VideoOptions video, Reel reel, ColorSamples colors, Compute compute)
    {
        int scale = video.ScaleFor(size);
        var small = Image.Uninitialized(size.InSquares(scale));
        if (LeadIn == 0)
        {
            return Pick(0, frames, compute);
        }

        int[] leading = Pick(0, LeadIn, compute with { Progress = null });
        Record(scout(LeadIn, 1).Single(), LeadIn);
        return [.. leading, LeadIn, .. Pick(LeadIn + 1, frames, compute)];

        int[] Pick(int start, int end, Compute step)
        {
            int[] picked = KeySuggester.Suggest(
                (_, count) => count == 0 ? [] : scout(start, count).Select((frame, i) => Record(frame, start + i)),
                small.Size, end - start, null, video.CutThreshold, step);
            return Array.ConvertAll(picked, key => start + key);
        }

        ClipFrame Record(ClipFrame frame, int number)
        {
            if (Colors is null)
            {
                colors.Add(frame.Picture, number);
            }

            reel.Put(number, BoxShrink.Into(small, frame.Picture, scale, compute));
            return new(small);
        }
    }
}
