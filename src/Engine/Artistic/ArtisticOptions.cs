namespace Likewise.Engine.Artistic;

/// <summary>The settings of <see cref="ArtisticTransfer"/>. Feature weights count relative to their sum.</summary>
public sealed record ArtisticOptions
{
    public double LuminanceWeight { get; init; } = 0.2;

    public double SaturationWeight { get; init; } = 0.1;

    public double EdgeWeight { get; init; } = 0.1;

    public double BlurWeight { get; init; } = 0.4;

    /// <summary>How much areas of one colour in the photo keep to one colour of the painting. The paper has none.</summary>
    public double HueWeight { get; init; } = 0.2;

    public double TotalWeight => LuminanceWeight + SaturationWeight + EdgeWeight + BlurWeight + HueWeight;

    /// <summary>α in Eq 10: at 0 a patch only has to fit the photo, and at 1 only its neighbours.</summary>
    public double Coherence { get; init; } = 0.5;

    /// <summary>Scales the share of the photo's luminance in Eq 13. At 0 the result is paint alone.</summary>
    public double Content { get; init; } = 1;

    /// <summary>The size of strokes relative to the painting's pixels, or null for <see cref="ArtisticTransfer.BrushScaleFor"/>.</summary>
    public double? BrushScale { get; init; }

    public ArtisticColors Colors { get; init; }

    public ArtisticVariant Variant { get; init; }

    public Quality Quality { get; init; } = Quality.Normal;

    public int Seed { get; init; }

    /// <summary>The colours that are mapped to the painting's, if they are not to be the photo's own.</summary>
    internal ColorStatistics? PhotoColors { get; init; }
}

/// <summary>The picture that the result takes its colours from.</summary>
public enum ArtisticColors
{
    Painting,
    Photo,
}

/// <summary>The unit in which paint is copied.</summary>
public enum ArtisticVariant
{
    /// <summary>Large patches where the photo is calm, and strokes that turn to follow its structure.</summary>
    Strokes,

    /// <summary>The paper's patches, under the photo's luminance.</summary>
    Patch,

    /// <summary>The paper's pixel-based variant.</summary>
    Pixel,
}
