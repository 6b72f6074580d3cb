using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Imaging;
using Likewise.Engine.PatchSearch;

namespace Likewise.Engine.Appearance.Texture;

/// <summary>The coarse-to-fine searches of Okura et al. 2015: one for the colour transfer, and Algorithm 1.</summary>
internal sealed class SelectiveTransfer(AppearanceOptions options)
{
    private const int Levels = 10, MostIterations = 20, FewestIterations = 4;
    private const double ColorArea = 150_000, CoarsestSide = 40;

    /// <summary>
    /// Matches the target to the source at a moderate size, and paints the colours that the matches have in the exemplar.
    /// </summary>
    public (MatchField Matches, Image Colors) MatchColors(Scene example, Scene target, Compute compute)
    {
        double scale = Math.Min(1, Math.Sqrt(ColorArea / target.Size.Area));
        MatchLevel? level = null;
        var pyramid = Pyramid(example, target, scale, levels: 2, compute);
        for (int i = 0; i < pyramid.Count; i++)
        {
            level = new(pyramid[i].Example, pyramid[i].Target, null, level?.Field, PositionHash.Of((ulong)options.Seed, i, 1), compute);
            for (int pass = 0; pass < Effort(i == 0 ? 12 : 4); pass++)
            {
                level.Search(compute);
            }

            compute.Report((i + 1.0) / pyramid.Count);
        }

        var colors = Image.Uninitialized(level!.Field.Target.Width, level.Field.Target.Height);
        level.Vote(colors, compute);
        return (level.Field, colors);
    }

    /// <summary>Algorithm 1. The result's fourth channel is its mask: how much of each pixel is synthesized.</summary>
    /// <param name="example">The source, and the exemplar with its predicted error.</param>
    /// <param name="target">The target, and its colour transfer with its protection.</param>
    /// <param name="selection">Where to synthesize, or null to synthesize everywhere.</param>
    /// <param name="compute">Threads.</param>
    public Image Synthesize(Scene example, Scene target, Selection? selection, Compute compute)
    {
        float? threshold = selection?.Threshold;
        var pyramid = Pyramid(example, target, 1, Levels, compute);
        double total = pyramid.Select((level, i) => (double)Iterations(i, pyramid.Count) * level.Target.Size.Area).Sum(), done = 0;
        MatchField? coarser = null;
        Image? output = null;
        for (int i = 0; i < pyramid.Count; i++)
        {
            Image recolored = pyramid[i].Target.After!;
            var level = new MatchLevel(
                pyramid[i].Example, pyramid[i].Target, selection?.Need, coarser, PositionHash.Of((ulong)options.Seed, i), compute);
            (output, coarser, pyramid[i]) = (Image.Uninitialized(recolored.Size), level.Field, default);

            // The coarsest level starts from the colour transfer, and the others from a vote with the matches they inherit.
            for (int iteration = 0; iteration < Iterations(i, pyramid.Count); iteration++)
            {
                if (i > 0 || iteration > 0)
                {
                    Compose(level, recolored, threshold, output, compute);
                    level.Follow(output, compute);
                }

                for (int pass = 0; pass < (i + iteration == 0 ? 8 : 1); pass++)
                {
                    level.Search(compute);
                }

                compute.Report((done += recolored.Size.Area) / total);
            }

            if (i == pyramid.Count - 1)
            {
                Compose(level, recolored, threshold, output, compute);
            }
        }

        return output!;
    }

    private static void Compose(MatchLevel level, Image recolored, float? threshold, Image output, Compute compute)
    {
        level.Vote(output, compute);
        PixelLanes.Combine(output, output, new MaskAbove((int)(threshold ?? -1)), compute);
        if (threshold is not null)
        {
            CrossBilateral.FilterFourth(output, compute);
            PixelLanes.Combine(output, recolored, default(BlendByMask), compute);
        }
    }

    // From the coarsest to the finest. There are more levels than asked for where they would be over an octave apart.
    private static List<(Scene Example, Scene Target)> Pyramid(Scene example, Scene target, double finest, int levels, Compute compute)
    {
        double range = Math.Max(1, finest * Math.Min(example.Size.ShortSide, target.Size.ShortSide) / CoarsestSide);
        int steps = Math.Min((int)Math.Ceiling(Math.Log(range, 1.2)), Math.Max(levels - 1, (int)Math.Ceiling(Math.Log2(range))));
        List<(Scene Example, Scene Target)> pyramid = [];
        var finer = (Example: example, Target: target);
        for (int step = 0; step <= steps; step++)
        {
            double scale = finest / Math.Pow(range, (double)step / Math.Max(1, steps));
            finer = (finer.Example.Shrink(example.Size.Scaled(scale), compute),
                finer.Target.Shrink(target.Size.Scaled(scale), compute));
            pyramid.Insert(0, finer);
        }

        return pyramid;
    }

    private int Iterations(int level, int levels) =>
        Effort(MostIterations * Math.Pow((double)FewestIterations / MostIterations, (double)level / Math.Max(1, levels - 1)));

    private int Effort(double normal) =>
        (int)Math.Round(normal * options.Quality switch { Quality.Draft => 0.4, Quality.Best => 2, _ => 1 });

    /// <summary>Turns the predicted error in the fourth channel into a mask.</summary>
    private readonly struct MaskAbove(int limit) : IPixelOperator
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<int> Of(Vector<int> own, Vector<int> other) =>
            (own & new Vector<int>(0xFF_FFFF)) | (Vector.GreaterThan(own >>> 24, new Vector<int>(limit)) << 24);
    }

    /// <summary>Lays the vote over the colour transfer, through its mask less the protection.</summary>
    private readonly struct BlendByMask : IPixelOperator
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<int> Of(Vector<int> own, Vector<int> other)
        {
            Vector<int> whole = new(256), even = new(0xFF_00FF), half = new(0x80_0080);
            Vector<int> mask = ((own >>> 24) * (whole - (other >>> 24))) >> 8, share = mask + (mask >> 7), rest = whole - share;
            Vector<int> redBlue = ((own & even) * share) + ((other & even) * rest) + half;
            Vector<int> green = (((own >>> 8) & even) * share) + (((other >>> 8) & even) * rest) + half;
            return ((redBlue >>> 8) & even) | (green & new Vector<int>(0xFF00)) | (mask << 24);
        }
    }
}
