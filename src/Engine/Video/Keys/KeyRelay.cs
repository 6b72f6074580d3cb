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
/// <param name="footage">The clip's frames.</param>
/// <param name="size">Their full size.</param>
/// <param name="options">How paint is followed.</param>
internal sealed class KeyRelay(Reel footage, Size size, VideoOptions options)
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
    private Image? _carried;

    /// <summary>Turns a fresh, opaque painting into the key of its frame, which lies after the last one's.</summary>
    public void CarryInto(Image painting, int number, Image frame, Compute compute)
    {
        if (_last is var (first, key) && Follow(key, first, number, compute) is { } field)
        {
            _carried ??= Image.Uninitialized(size);
            key.Paint(field, frame, _carried, framesAlone: 0, compute);
            Keep(_carried, Soundness(field, compute), painting, compute);
        }

        _last = (number, new(painting, frame, _options, compute, retired: _last?.Key));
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

    /// <summary>The last frame's matches to the key of the first, or null if a cut lies between.</summary>
    private AnchorField? Follow(Key key, int first, int last, Compute compute)
    {
        footage.Load(first, _frames.Current, compute);
        var tracker = new Tracker(key, _frames, _options, compute);
        for (int number = first + 1; number <= last; number++)
        {
            footage.Load(number, _frames.Next, compute);
            if (!tracker.Advance(number, compute))
            {
                return null;
            }

            compute.Report((double)(number - first) / (last - first));
        }

        return tracker.Field;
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
