using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.Search;

public class SynthesizerTests
{
    [Theory]
    [InlineData(Quality.Draft, 5, 1)]
    [InlineData(Quality.Normal, 3, 1)]
    [InlineData(Quality.Normal, 5, 100_000)]
    [InlineData(Quality.Normal, 13, 1)]
    [InlineData(Quality.Best, 5, 1)]
    public void Each_label_gets_its_own_texture(Quality quality, int patchSize, double weight)
    {
        Analogy analogy = Scenes.TwoTextures();
        analogy = analogy with { Guides = [analogy.Guides[0] with { Weight = weight }] };
        Assert.InRange(Scenes.ShareOnLabel(Run(analogy, new() { Quality = quality, PatchSize = patchSize }).Result), 0.95, 1);
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(5, 1)]
    [InlineData(5, 7)]
    [InlineData(7, 14)]
    public void The_pixels_are_the_same_at_every_width_and_thread_count(int patchSize, int guideChannels)
    {
        var analogy = new Analogy(
            Scenes.Noise(70, 50, 4, 1), [new(Scenes.Noise(70, 50, guideChannels, 2), Scenes.Noise(171, 123, guideChannels, 3), 1)]);
        var settings = new SynthesisSettings { PatchSize = patchSize, Votes = 2, Passes = 1 };
        byte[] expected = Synthesizer.Run(analogy, settings, new() { Threads = 1, VectorWidth = VectorWidth.Scalar }).Result.Pixels;
        foreach (var (width, threads) in new[] { (VectorWidth.Bits128, 2),
            (VectorWidth.Bits256, 1), (VectorWidth.Bits256, 7), (VectorWidth.Bits512, 3) })
        {
            Assert.Equal(expected, Synthesizer.Run(analogy, settings, new() { Threads = threads, VectorWidth = width }).Result.Pixels);
        }
    }

    [Fact]
    public void Another_seed_gives_another_picture() =>
        Assert.NotEqual(Run(Scenes.TwoTextures(), new()).Result.Pixels, Run(Scenes.TwoTextures(), new() { Seed = 1 }).Result.Pixels);

    [Fact]
    public void A_distinct_guide_that_is_cropped_gives_the_cropped_style()
    {
        Image style = Scenes.Noise(90, 80, 3, 1), guide = Scenes.Draw(90, 80, 2, (x, y, c) => c == 0 ? x * 2 : y * 3);
        Image Crop(Image image) => Scenes.Draw(60, 50, image.Channels, (x, y, c) => image[x + 16, y + 12, c]);
        Image result = Run(new(style, [new(guide, Crop(guide), 50)]), new() { Uniformity = 0 }).Result;
        Assert.InRange(result.Pixels.Zip(Crop(style).Pixels, (a, b) => a == b ? 1.0 : 0).Average(), 0.8, 1);
    }

    [Fact]
    public void Uniformity_keeps_the_flat_part_of_a_style_from_taking_over()
    {
        Image grain = Scenes.Noise(96, 96, 1, 1, 80), style = Scenes.Draw(96, 96, 1, (x, y, _) => x < 16 ? 140 : 100 + grain[x, y]);
        var analogy = new Analogy(style, [new(new(96, 96, 1), new(96, 96, 1), 1)]);
        double FlatShare(double uniformity)
        {
            MatchField matches = Run(analogy, new() { Uniformity = uniformity }).Matches;
            return Scenes.Cells(matches).Average(cell => matches[cell.Column, cell.Row].X < 16 ? 1.0 : 0);
        }

        Assert.InRange(FlatShare(0), 0.6, 1);
        Assert.InRange(FlatShare(20_000), 0, 0.5);
    }

    [Fact]
    public void No_inner_patch_hangs_over_the_edge_of_the_source()
    {
        // The target asks for what lies beyond the source's left edge, which once came out as streaks.
        var guide = new Guide(Scenes.Draw(60, 60, 1, (x, _, _) => 100 + (2 * x)), Scenes.Draw(200, 120, 1, (x, _, _) => x), 20);
        MatchField matches = Run(new(Scenes.Noise(60, 60, 3, 1), [guide]), new()).Matches;
        Assert.All(
            Scenes.Cells(matches).Where(cell => cell.Column * matches.Step is >= 2 and < 198),
            cell => Assert.InRange(matches[cell.Column, cell.Row].X, 2, 57));
    }

    [Fact]
    public void Nothing_is_copied_from_outside_the_source_mask()
    {
        Image result = Run(Scenes.TwoTextures() with { SourceMask = Scenes.Draw(64, 64, 1, (x, _, _) => x < 32 ? 1 : 0) }, new()).Result;
        Assert.All(result.Pixels.Chunk(3), pixel => Assert.True(pixel[0] >= 180 && pixel[2] < 60));
    }

    [Fact]
    public void A_warm_start_that_is_already_perfect_stays()
    {
        Image style = Scenes.Noise(50, 50, 3, 1);
        var analogy = new Analogy(style, [new(new(50, 50, 1), new(30, 30, 1), 1)]) { StartMatches = (x, y) => (x + 9, y + 4) };
        Image result = Run(analogy, new() { Levels = 1, Uniformity = 0 }).Result;
        Assert.Equal(Scenes.Draw(26, 26, 3, (x, y, c) => style[x + 11, y + 6, c]).Pixels,
            Scenes.Draw(26, 26, 3, (x, y, c) => result[x + 2, y + 2, c]).Pixels);
    }

    [Fact]
    public void Alpha_is_synthesized_and_hidden_colour_does_not_bleed()
    {
        Analogy analogy = Scenes.TwoTextures();
        Image style = Scenes.Draw(64, 64, 4, (x, _, c) => x < 32 ? (c is 0 or 3 ? 255 : 0) : (c == 1 ? 255 : 0));
        Image result = Run(analogy with { Style = style }, new()).Result;
        Assert.Equal((255, 0), (result[35, 5, 3], result[35, 60, 3]));
        Assert.All(result.Pixels.Chunk(4).Where(pixel => pixel[3] > 0), pixel => Assert.Equal((255, 0), (pixel[0], pixel[1])));
    }

    [Fact]
    public void Any_sizes_and_settings_give_a_picture_within_the_styles_range()
    {
        var random = new Random(11);
        for (int trial = 0; trial < 80; trial++)
        {
            int Side() => random.Next(3) == 0 ? random.Next(1, 5) : random.Next(5, 50);
            Size source = new(Side(), Side()), target = new(Side(), Side());
            int channels = random.Next(1, 9);
            var guide = new Guide(Scenes.Noise(source.Width, source.Height, channels, trial),
                Scenes.Noise(target.Width, target.Height, channels, 1), random.Next(3));
            var settings = new SynthesisSettings
            {
                PatchSize = 3 + (2 * random.Next(8)),
                Votes = random.Next(3),
                ExtraPass = random.Next(2) == 0
            };
            Image result = Run(
                new(Scenes.Draw(source.Width, source.Height, 5, (x, y, _) => 100 + ((x * y) % 9)), [guide]), settings).Result;
            Assert.Equal(target, result.Size);
            Assert.False(result.Pixels.AsSpan().ContainsAnyExceptInRange((byte)100, (byte)108));
        }
    }

    [Fact]
    public void Progress_rises_to_one()
    {
        var reports = new List<double>();
        Synthesizer.Run(Scenes.TwoTextures(), new(), new() { Progress = reports.Add });
        Assert.Equal(reports.Order(), reports);
        Assert.True(reports.Count > 10);
        Assert.Equal(1, reports[^1]);
    }

    [Fact]
    public void Cancellation_stops_the_work_before_the_next_report()
    {
        using var cancellation = new CancellationTokenSource();
        int reports = 0;
        void CancelAtOnce(double done)
        {
            reports++;
            cancellation.Cancel();
        }

        Assert.Throws<OperationCanceledException>(() =>
            Synthesizer.Run(Scenes.TwoTextures(), new(), new() { Cancellation = cancellation.Token, Progress = CancelAtOnce }));
        Assert.Equal(1, reports);
    }

    private static Synthesis Run(Analogy analogy, SynthesisSettings settings) => Synthesizer.Run(analogy, settings, Compute.Default);
}
