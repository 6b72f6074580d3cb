using Likewise.Engine.Pixels;

namespace Likewise.Engine.Appearance;

/// <summary>The settings of <see cref="AppearanceTransfer"/>.</summary>
public sealed record AppearanceOptions
{
    public AppearanceMode Mode { get; init; }

    /// <summary>From 0 to 1: how readily <see cref="AppearanceMode.Auto"/> synthesizes texture.</summary>
    public double TextureAmount { get; init; } = 0.5;

    /// <summary>The example's size relative to the source's pixels, or null for <see cref="AppearanceTransfer.ExampleScaleFor"/>.</summary>
    public double? ExampleScale { get; init; }

    /// <summary>From 0, which leaves the target as it is, to 1 for the whole change.</summary>
    public double Strength { get; init; } = 1;

    /// <summary>One channel of the target's size, 0 where it must stay as it is. Null lets all of it change.</summary>
    public Image? Mask { get; init; }

    public Quality Quality { get; init; } = Quality.Normal;

    public int Seed { get; init; }
}

public enum AppearanceMode
{
    /// <summary>Colour transfer where it is predicted to suffice, and texture transfer elsewhere.</summary>
    Auto,
    Color,
    Texture,
}
