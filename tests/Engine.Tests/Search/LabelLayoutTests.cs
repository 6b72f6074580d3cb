using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.Search;

/// <summary>Over random layouts of flat labels, each label's interior takes that label's texture.</summary>
public class LabelLayoutTests
{
    private const int Grain = 24, Interior = 5;

    // The corners of the colour cube, so that neighbouring textures are as far apart as can be.
    private static readonly int[] Corners = [0, 7, 1, 6, 2, 5, 4, 3];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(60, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Each_label_takes_its_own_texture_however_scarce_and_wherever_it_lies(int seed)
    {
        var random = new Random(seed);
        int[][] colors = LabelColors(random, random.Next(2, 7));
        Image source = SourceLayout(random, colors.Length), target = TargetLayout(random, colors.Length);
        Image grain = Scenes.Noise(source.Width, source.Height, 3, seed, Grain);
        Image style = Scenes.Draw(
            source.Width, source.Height, 3, (x, y, c) => grain[x, y, c] + (((Corners[source[x, y]] >> c) & 1) * (255 - Grain)));
        Image Painted(Image labels) => Scenes.Draw(labels.Width, labels.Height, 3, (x, y, c) => colors[labels[x, y]][c]);
        var settings = new SynthesisSettings { Seed = seed, Quality = (Quality)(seed % 3) };

        Image result = Synthesizer.Run(new(style, [new(Painted(source), Painted(target), 1)]), settings, Compute.Default).Result;

        for (int label = 0; label < colors.Length; label++)
        {
            byte[] inside = Morphology.Erode(PixelMask.Where(target.Size, i => target.Pixels[i] == label), Interior).Pixels;
            int[] pixels = [.. Enumerable.Range(0, inside.Length).Where(i => inside[i] != 0)];
            int own = pixels.Count(i => Enumerable.Range(0, 3).All(c =>
                Math.Abs(result.Pixels[(3 * i) + c] - (((Corners[label] >> c) & 1) * 255)) <= 2 * Grain));
            Assert.True(
                own >= 0.99 * pixels.Length, $"{settings.Quality}: label {label} has its texture on {own} of {pixels.Length} pixels");
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_scarce_label_that_fills_the_target_is_used_evenly(int seed)
    {
        const int Side = 64, Block = 16, Blocks = Side / Block;
        Image style = Scenes.Noise(320, 240, 3, seed, 40), target = Scenes.Draw(320, 240, 1, (_, _, _) => 255);
        Image source = Scenes.Draw(320, 240, 1, (x, y, _) => x < Side && y < Side ? 255 : 0);

        MatchField matches = Synthesizer.Run(new(style, [new(source, target, 1)]), new() { Seed = seed }, Compute.Default).Matches;

        int[] uses = new int[Blocks * Blocks];
        for (int cell = 0; cell < matches.Offsets.Length; cell++)
        {
            var (x, y) = matches[cell % matches.Columns, cell / matches.Columns];
            uses[(y / Block * Blocks) + (x / Block)]++;
        }

        Assert.InRange(uses.Max(), 0, 2 * uses.Average());
    }

    /// <summary>Any colours that differ by 60 levels in some channel.</summary>
    private static int[][] LabelColors(Random random, int count)
    {
        List<int[]> colors = [];
        while (colors.Count < count)
        {
            int[] color = [random.Next(256), random.Next(256), random.Next(256)];
            if (colors.TrueForAll(other => other.Zip(color).Any(pair => Math.Abs(pair.First - pair.Second) >= 60)))
            {
                colors.Add(color);
            }
        }

        return [.. colors];
    }

    /// <summary>Each label but the first is a block from 12 pixels up in a column of its own, and half of them touch the border.</summary>
    private static Image SourceLayout(Random random, int labels)
    {
        var layout = new Image(random.Next(200, 400), random.Next(150, 300), 1);
        int column = layout.Width / (labels - 1);
        for (int label = 1; label < labels; label++)
        {
            Size size = random.Next(2) == 0 ? new(12, 12) : new(random.Next(12, column * 2 / 3), random.Next(12, layout.Height));
            int spare = column - size.Width, below = layout.Height - size.Height;
            int left = random.Next(2) * spare, top = random.Next(2) == 0 ? random.Next(2) * below : random.Next(below);
            layout.Paste(Scenes.Draw(size.Width, size.Height, 1, (_, _, _) => label), ((label - 1) * column) + left, top);
        }

        return layout;
    }

    /// <summary>The cells around random points, whose borders run at every angle.</summary>
    private static Image TargetLayout(Random random, int labels)
    {
        int width = random.Next(150, 400), height = random.Next(150, 300);
        (int X, int Y)[] points = [.. Enumerable.Range(0, 2 * labels).Select(_ => (random.Next(width), random.Next(height)))];
        return Scenes.Draw(width, height, 1, (x, y, _) =>
            Enumerable.Range(0, points.Length).MinBy(i => Math.Pow(points[i].X - x, 2) + Math.Pow(points[i].Y - y, 2)) % labels);
    }
}
