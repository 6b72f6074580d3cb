using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Engine.Video.Keys;

/// <summary>
/// Makes keys that agree with one another. Each keeps the last one's strokes wherever they have followed the scene, and takes fresh
/// paint only where the scene is new or the strokes are worn.
/// </summary>
/// <param name="clip">The frames, which are read once and in order.</param>
/// <param name="size">Their size.</param>
/// <param name="options">How paint is followed.</param>
/// <param name="paint">Paints a frame afresh, opaque.</param>
internal sealed class KeyRelay(FrameSource clip, Size size, VideoOptions options, Func<Image, Image> paint)
{
    /// <summary>The match error up to which a spot still looks as it did.</summary>
    private const float AlikeError = 200;

    /// <summary>How far strokes may be stretched, sheared or turned, as the change of offset for each pixel.</summary>
    private const float MostStrain = 0.35f;

    // In lattice steps: the span over which strain is measured, and the blur that takes small islands away.
    private const int StrainSpan = 2;
    private const double IslandSigma = 3;

    // The shares of sound anchors around a spot between which old paint takes over from fresh.
    private const float FewSound = 0.5f;
    private const float ManySound = 0.65f;

    private readonly VideoOptions _options = options with { LookWeight = 0 };
    private readonly FramePair _frames = new(size, options.ScaleFor(size), options.FlowArea, options.CutThreshold);
    private (int Number, Key Key)? _last;

    /// <summary>The key of a frame that lies after the last one asked for.</summary>
    public Image KeyFor(int number, Compute compute)
    {
        Tracker? tracker = _last is var (_, key) ? new(key, _frames, _options, compute) : null;
        int first = _last?.Number + 1 ?? number, at = first;
        Image? painting = null;
        foreach (ClipFrame frame in clip(first, number + 1 - first))
        {
            if (tracker is not null)
            {
                _frames.Next.Load(frame, compute);
                if (!tracker.Advance(at, compute))
                {
                    tracker = null;
                }
            }

            compute.Report((double)(at - first) / (number + 1 - first));
            if (at++ == number)
            {
                painting = paint(frame.Picture);
                if (tracker is not null)
                {
                    var carried = Image.Uninitialized(size);
                    _last!.Value.Key.Paint(tracker.Field, frame.Picture, carried, framesAlone: 0, compute);
                    Keep(carried, Soundness(tracker.Field, compute), painting, compute);
                }

                _frames.Current.Load(frame, compute);
                _last = (number, new(painting, frame.Picture, _options, compute, retired: _last?.Key));
            }
        }

        return painting ?? throw new InvalidOperationException($"The clip ended before frame {number}.");
    }

    private static FloatPlane Soundness(AnchorField field, Compute compute) => Blur.Gaussian(
        new(new Size(field.Columns, field.Rows), cell => IsSound(field, cell % field.Columns, cell / field.Columns) ? 1 : 0),
        IslandSigma, compute);

    private static bool IsSound(AnchorField field, int column, int row)
    {
        ref Anchor anchor = ref field[column, row];
        Vector2 across = field[column + StrainSpan, row].Offset - field[column - StrainSpan, row].Offset;
        Vector2 down = field[column, row + StrainSpan].Offset - field[column, row - StrainSpan].Offset;
        return !anchor.IsRepainted && anchor.Error < AlikeError
            && Math.Max(across.Length(), down.Length()) < MostStrain * 2 * StrainSpan * AnchorField.Step;
    }

    private void Keep(Image carried, FloatPlane soundness, Image painting, Compute compute)
    {
        FloatPlane shares = Resampler.Resize(soundness, size, compute);
        compute.ForEachRow(size.Width, size.Height, y =>
        {
            Span<uint> old = carried.Words(y), fresh = painting.Words(y);
            Span<float> sound = shares.Row(y);
            for (int x = 0; x < fresh.Length; x++)
            {
                float share = FastMath.Clamp((sound[x] - FewSound) / (ManySound - FewSound), 0, 1);
                fresh[x] = PixelVector.Pack((PixelVector.Unpack(fresh[x]) * (1 - share)) + (PixelVector.Unpack(old[x]) * share));
            }
        });
    }
}
