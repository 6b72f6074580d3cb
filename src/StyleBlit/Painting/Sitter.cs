namespace Likewise.StyleBlit;

/// <summary>
/// What a face says about how its owner is painted. It changes slowly from frame to frame, so that the paint holds still.
/// </summary>
internal sealed class Sitter
{
    public const float Pace = 0.08f;

    // A face smaller than the second number of pixels between the eyes is held ever closer to the photo, down to the first.
    private const float TinyFace = 0;
    private const float LargeFace = 80;

    /// <summary>The factor that makes the photo well exposed.</summary>
    public float Exposure { get; private set; } = 1;

    public Vector2 SkinHue { get; private set; }

    /// <inheritdoc cref="FaceParts.FairestSkin"/>
    public float FairestSkin { get; private set; } = byte.MaxValue;

    /// <summary>From 0 to 1, how far strokes may stray in a face of this size before they would cover its features.</summary>
    public float Room { get; private set; } = 1;

    /// <summary>The face's own, in the painter's tones.</summary>
    public Contrast Contrast { get; private set; }

    /// <summary>That of the painter's model.</summary>
    public Contrast Model { get; private set; }

    /// <summary>The face's tones once its bands have the model's contrast.</summary>
    public ToneRanks Ranks { get; } = new();

    public ToneRanks ModelRanks { get; } = new();

    public void Follow(float exposure, FaceParts parts, float size, bool isFresh)
    {
        Exposure = isFresh ? exposure : Exposure + ((exposure - Exposure) * Pace);
        SkinHue = isFresh ? parts.SkinHue : Kernel.Lerp(SkinHue, parts.SkinHue, Pace);
        FairestSkin = parts.FairestSkin;
        Room = Kernel.Ramp(size, TinyFace, LargeFace);
    }

    public void Follow(Contrast contrast, Contrast model, bool isFresh) =>
        (Contrast, Model) = (isFresh ? contrast : Contrast.Towards(contrast, Pace), model);

    public void Forget()
    {
        (Exposure, SkinHue, FairestSkin, Room, Contrast, Model) = (1, default, byte.MaxValue, 1, default, default);
        Ranks.Clear();
        ModelRanks.Clear();
    }

    public void CopyFrom(Sitter other)
    {
        (Exposure, SkinHue, FairestSkin) = (other.Exposure, other.SkinHue, other.FairestSkin);
        (Room, Contrast, Model) = (other.Room, other.Contrast, other.Model);
        Ranks.CopyFrom(other.Ranks);
        ModelRanks.CopyFrom(other.ModelRanks);
    }
}
