using System.Numerics;
using Likewise.Engine.DynamicText;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Tests.DynamicText.BurningGlyph;

namespace Likewise.Engine.Tests.DynamicText;

public sealed class EmbedderTests
{
    private static readonly Size Canvas = new(141, 95);

    [Theory]
    [InlineData(1, 9)]
    [InlineData(37, 23)]
    [InlineData(300, 201)]
    public void The_solver_recovers_a_known_answer_on_a_ragged_region(int width, int height)
    {
        bool IsFree(int x, int y) =>
            y > 0 && (x * x) + (y * y) < 0.8 * ((width * width) + (height * height)) && (x % 61 > 0 || y % 47 > 9 || width == 1);
        float Answer(int x, int y) => IsFree(x, y) ? 100 + (80 * MathF.Sin((x * 0.03f) + (y * 0.05f))) : 0;
        var solver = new PoissonSolver(PixelMask.Where(new(width, height), i => IsFree(i % width, i / width)));

        solver.Solve(
            (x, y) =>
                new Vector4(1, -1, 0.5f, 0) * ((4 * Answer(x, y)) - Answer(Math.Max(0, x - 1), y) - Answer(Math.Min(width - 1, x + 1), y)
                - Answer(x, Math.Max(0, y - 1)) - Answer(x, Math.Min(height - 1, y + 1))),
            Compute.Default);

        Assert.InRange(PixelsOf(new(width, height)).Max(p => Math.Abs(solver[p.X, p.Y].Y + Answer(p.X, p.Y))), 0, 1);
    }

    [Theory]
    [InlineData(Blend.Poisson)]
    [InlineData(Blend.Matte)]
    public void The_examples_shaded_ground_leaves_no_trace_and_still_pixels_stay_still(Blend blend)
    {
        var example = new BurningGlyph(ground: (x, y) => 0xFF000000 + (uint)((x / 2) << 8) + (uint)((y / 2) << 16));
        Image background = Paint(Canvas.Width, Canvas.Height, (x, y) => 0xFF303030 + (uint)((x + y) % 2 * 0x101010));
        var (plain, embedded) = Embed(example, background, blend);
        var bare = PixelsOf(TargetMask.Size).Where(p => plain.All(frame => frame[p.X, p.Y] == 0) && TargetMask[p.X, p.Y] == 0).ToList();

        Assert.True(bare.Max(p => plain[0][p.X, p.Y, 1]) > 30);
        Assert.InRange(bare.Average(p => Math.Abs(embedded[0][p.X + 10, p.Y + 10, 1] - background[p.X + 10, p.Y + 10, 1])), 0, 1.5);
        Assert.Equal(background.Row(3).ToArray(), embedded[0].Row(3).ToArray());
        Assert.All(PixelsOf(TargetMask.Size), p => Assert.True(
            ColorAt(plain[0], p.X, p.Y) != ColorAt(plain[1], p.X, p.Y)
                || ColorAt(embedded[0], p.X + 10, p.Y + 10) == ColorAt(embedded[1], p.X + 10, p.Y + 10)));
    }

    [Fact]
    public void Poisson_takes_the_backgrounds_light_but_not_its_texture_and_matte_takes_neither()
    {
        // Green averages 40 in the background, and is 128 in the example's ink over a black ground.
        Image background = Paint(Canvas.Width, Canvas.Height, (x, y) => 0xFF001E00 + (uint)((x + y) % 2 * 0x1400));
        Image poisson = Embed(new(), background, Blend.Poisson).Embedded[0], matte = Embed(new(), background, Blend.Matte).Embedded[0];

        Assert.InRange(poisson[26, 55, 1], 160, 176);
        Assert.InRange(poisson[26, 55, 1] - poisson[26, 56, 1], -2, 2);
        Assert.Equal(128, matte[26, 55, 1]);
    }

    [Fact]
    public void A_transparent_example_keeps_its_alpha_over_a_transparent_background()
    {
        var (plain, embedded) = Embed(new(ground: (_, _) => 0x00FFFFFF), new(Canvas.Width, Canvas.Height), Blend.Matte);

        Assert.Equal(0u, ColorAt(plain[0], 0, 0));
        Assert.All(PixelsOf(TargetMask.Size), p => Assert.Equal(ColorAt(plain[2], p.X, p.Y), ColorAt(embedded[2], p.X + 10, p.Y + 10)));
    }

    private static (Image[] Plain, Image[] Embedded) Embed(BurningGlyph example, Image background, Blend blend)
    {
        Animation animation = Scan(example.Frames);
        Animator animator = example.Match(new() { Quality = Quality.Draft }, animation);
        var embedder = new Embedder(animation, Source, animator, Canvas, blend, Compute.Default);
        embedder.SetBackground(background, Compute.Default);
        Image[] plain = example.Render(animator), embedded = Array.ConvertAll(plain, _ => new Image(Canvas.Width, Canvas.Height));
        plain.Zip(embedded).ToList().ForEach(pair => embedder.Embed(pair.First, pair.Second, Compute.Default));
        return (plain, embedded);
    }
}
