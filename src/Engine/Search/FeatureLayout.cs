using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Search;

/// <summary>Chooses the fewest bytes a pixel that keep a problem's weighted distances.</summary>
public static class FeatureLayout
{
    /// <summary>The most bytes of features in one map, which is a single array, with room left for its border.</summary>
    public const long MaxMapBytes = 1_900_000_000;

    /// <summary>A style that spans fewer of a byte's levels than this loses its faint texture to rounding.</summary>
    private const double MinStyleLevels = 64;

    private const int MaxBytesPerAxis = 8;

    /// <summary>An encoding whose input 0 is the style and whose further inputs are the guides, in their order.</summary>
    internal static FeatureEncoding Fit(Image style, double styleWeight, IReadOnlyList<Guide> guides, Compute compute)
    {
        int styleChannels = style.IsOpaqueRgba() ? 3 : style.Channels;
        double styleRoot = Math.Sqrt(styleWeight / styleChannels);
        GuideAxis[] axes = GuideAxes.Find(guides, styleChannels, compute);
        double widest = Math.Max(byte.MaxValue * styleRoot, axes.Length == 0 ? 0 : axes.Max(axis => axis.Range));
        double scale = widest > 0 ? byte.MaxValue / widest : 1;

        // Where heavy guides would crush the style, a guide's range is cut into several bytes instead.
        if (styleRoot > 0)
        {
            long pixelBytes = MaxMapBytes / Math.Max(style.Size.Area, guides[0].Target.Size.Area);
            long room = Math.Clamp((pixelBytes - styleChannels - 3) / Math.Max(1, axes.Length), 1, MaxBytesPerAxis);
            scale *= Math.Clamp(MinStyleLevels / (byte.MaxValue * styleRoot * scale), 1, room);
        }

        List<Feature> features = [];
        for (int channel = 0; channel < styleChannels; channel++)
        {
            features.Add(new(0, new FeatureTerm(0, channel, (float)(styleRoot * scale))));
        }

        foreach (GuideAxis axis in axes)
        {
            int bytes = Math.Max(1, (int)Math.Ceiling((axis.Range * scale / byte.MaxValue) - 1e-6));
            double start = (axis.Middle * scale) - (bytes * byte.MaxValue / 2.0);
            FeatureTerm[] terms = Array.ConvertAll(axis.Terms, term => term with { Factor = (float)(term.Factor * scale) });
            for (int i = 0; i < bytes; i++)
            {
                features.Add(new((float)-Math.Round(start + (i * byte.MaxValue)), terms));
            }
        }

        return new(features, styleChannels, scale * scale);
    }
}
