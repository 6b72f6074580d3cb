namespace Likewise.Engine.Appearance.Color;

/// <summary>The two settings of the colour transfer (Okura et al. 2015, section 5).</summary>
/// <param name="Lambda">λ in Eq 3.</param>
/// <param name="Shading">How many levels a patch's own contrast must span for its matches to outweigh its shading.</param>
internal sealed record ColorFit(float Lambda, float Shading)
{
    /// <summary>For the analysis, which follows even local shading and shadows.</summary>
    public static ColorFit Close { get; } = new(0.03f, 40);

    /// <summary>For the synthesis, which keeps the target's own lighting.</summary>
    public static ColorFit Gentle { get; } = new(0.0001f, 80);
}
