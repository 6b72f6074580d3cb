using Likewise.Engine.Appearance.Materials;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Texture;

/// <summary>Where the target may get new texture: on what the source has something like, whose texture changed there.</summary>
internal sealed class Selection
{
    // A predicted error, from 0 to 255, and the share of it from which a material begins to need new texture.
    private const float UsualThreshold = 75, Hesitation = 0.7f;

    // How far leaves may grow into the sky beyond their twigs, as a share of the picture's long side.
    private const float Growth = 0.035f;

    // Shares of the surroundings that must need leaves for growth to begin, and to be free.
    private const float Sparse = 0.03f, Dense = 0.1f;

    // New texture on less of the picture than this would be a blot.
    private const float LeastShare = 0.004f;

    private const float NearlyWhole = 0.95f;

    /// <param name="target">The target.</param>
    /// <param name="recoloring">What the example makes of it.</param>
    /// <param name="textureAmount">See <see cref="AppearanceOptions.TextureAmount"/>.</param>
    /// <param name="compute">Threads.</param>
    public Selection(Survey target, Recoloring recoloring, double textureAmount, Compute compute)
    {
        Threshold = (float)(UsualThreshold * Math.Pow(24, 0.5 - textureAmount));
        float[] confidence = Blur.Box(recoloring.Confidence, 1, compute).Values;
        Need = Blur.Box(recoloring.Error, 1, compute);
        float[] need = Need.Values;
        float total = 0;
        for (int i = 0; i < need.Length; i++)
        {
            total += need[i] = confidence[i] * Matte.Ramp(need[i], Hesitation * Threshold, Threshold);
        }

        IsEmpty = total < LeastShare * need.Length;
        int sky = (int)(target.Horizon.Height * target.Size.Height) * target.Size.Width;
        var crowns = new FloatPlane(Need.Width, Need.Height);
        need.AsSpan(0, sky).CopyTo(crowns.Values);
        Protection = Blur.Box(crowns, (int)(Growth * target.Size.LongSide) + 1, compute);
        float[] around = Protection.Values;
        for (int i = 0; i < around.Length; i++)
        {
            around[i] = 1 - FastMath.Max(need[i], i < sky ? confidence[i] * Matte.Ramp(around[i], Sparse, Dense) : 0);
        }

        Open = PixelMask.Where(target.Size, i => around[i] < NearlyWhole);
    }

    /// <summary>τ in Algorithm 1 of Okura et al. 2015.</summary>
    public float Threshold { get; }

    /// <summary>From 0 to 1: where new texture is called for before any has been synthesized.</summary>
    public FloatPlane Need { get; }

    /// <summary>From 0 to 1: what new texture must leave alone.</summary>
    public FloatPlane Protection { get; }

    /// <summary>A mask of where new texture could be seen.</summary>
    public Image Open { get; }

    public bool IsEmpty { get; }
}
