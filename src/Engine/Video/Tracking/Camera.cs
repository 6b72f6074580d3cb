using System.Numerics;

namespace Likewise.Engine.Video.Tracking;

/// <summary>
/// Follows the camera since the key. That is the motion that most detail shares, unless the detail is only a figure before a plain
/// backdrop: then the camera is taken to rest until the backdrop's shading is seen to move with the figure.
/// </summary>
internal sealed class Camera(Registration registration, PlainBackdrop backdrop)
{
    /// <summary>Detail that comes this near to both sides, as a share of the width, is scenery.</summary>
    private const float SideShare = 0.15f;

    /// <summary>Noise alone gives a sample at most a third.</summary>
    private const float TellingWeight = 0.4f;

    private const int FewestAtSide = 3;

    /// <summary>By how many standard errors the backdrop must fit the figure's motion better.</summary>
    private const float LeastSignificance = 3.5f;

    // The step from the last frame is fitted to one sample in so many, each with at least this weight.
    private const int StepSpacing = 7;
    private const float LeastStepWeight = 0.3f;

    private CameraMotion _detail;

    /// <summary>From the frame to the key.</summary>
    public CameraMotion SinceKey { get; private set; }

    /// <summary>From the frame to the one before.</summary>
    public CameraMotion SinceLast { get; private set; }

    public void Carry(Baton baton) => (_detail, SinceKey) = (baton.Carry(_detail), baton.Carry(SinceKey));

    /// <param name="frame">The current frame.</param>
    /// <param name="field">Its anchors.</param>
    /// <param name="samples">Their offsets on a grid, weighed by their detail.</param>
    public void Follow(Footage frame, AnchorField field, ReadOnlySpan<OffsetSample> samples)
    {
        _detail = _detail.Refit(samples);
        if (backdrop.Exists && !IsScenery(samples, frame.Colors.Width) && !MovesWithDetail(frame, samples))
        {
            SinceLast = default;
            return;
        }

        // The flow also counts where the key no longer reaches.
        var steps = new OffsetSample[(samples.Length + StepSpacing - 1) / StepSpacing];
        for (int i = 0; i < steps.Length; i++)
        {
            var (point, _, weight) = samples[StepSpacing * i];
            Vector2 shift = field[(int)point.X / AnchorField.Step, (int)point.Y / AnchorField.Step].Shift;
            steps[i] = new(point, shift, Math.Max(LeastStepWeight, weight));
        }

        (SinceKey, SinceLast) = (_detail, default(CameraMotion).Refit(steps));
    }

    private bool IsScenery(ReadOnlySpan<OffsetSample> samples, int width)
    {
        int left = 0, right = 0;
        foreach (var (point, offset, weight) in samples)
        {
            if (weight > TellingWeight && AnchorField.Cohere(offset, _detail.At(point)))
            {
                // What has left the key on one side is new in the frame on the other.
                left += Math.Min(point.X, point.X + offset.X) < SideShare * width ? 1 : 0;
                right += Math.Max(point.X, point.X + offset.X) > (1 - SideShare) * width ? 1 : 0;
            }
        }

        return Math.Min(left, right) >= FewestAtSide;
    }

    private bool MovesWithDetail(Footage frame, ReadOnlySpan<OffsetSample> samples)
    {
        float gains = 0, squares = 0;
        bool isInView = false;
        foreach (var (point, _, _) in samples)
        {
            Vector2 rest = SinceKey.At(point), move = _detail.At(point);
            if (backdrop.Holds(point + rest) && backdrop.Holds(point + move))
            {
                float gain = Math.Min(registration.ColorError(frame, point, rest), Anchor.GoodError)
                    - Math.Min(registration.ColorError(frame, point, move), Anchor.GoodError);
                (gains, squares, isInView) = (gains + gain, squares + (gain * gain), true);
            }
        }

        return !isInView || gains > LeastSignificance * MathF.Sqrt(squares);
    }
}
