namespace Likewise.StyleBlit.Tests;

public class ChunkTests
{
    private const int Side = 64;

    private static readonly Box All = new(0, 0, Side, Side);

    [Fact]
    public void The_lookup_table_finds_what_an_exhaustive_search_finds()
    {
        var random = new Random(1);
        (int X, int Y, int Z, int Error)[] samples =
            [.. Enumerable.Range(0, 25).Select(_ => (random.Next(9), random.Next(7), random.Next(12), random.Next(4)))];
        var table = new SeedTable(9, 7, 12, 0);
        for (int i = 0; i < samples.Length; i++)
        {
            table.Offer(samples[i].X, samples[i].Y, samples[i].Z, samples[i].Error, i);
        }

        table.Spread(10, 2);

        for (int i = 0; i < 9 * 7 * 12; i++)
        {
            var (x, y, z) = (i % 9, i / 9 % 7, i / 63);
            int Error((int X, int Y, int Z, int Error) sample) =>
                (10 * (Math.Abs(sample.X - x) + Math.Abs(sample.Y - y))) + (2 * Math.Abs(sample.Z - z)) + sample.Error;
            Assert.Equal(samples.Min(Error), Error(samples[table.Find(x, y, z)]));
        }
    }

    [Fact]
    public void Free_growth_stops_only_at_the_threshold_or_at_another_chunk()
    {
        var guides = new Bent();
        Mosaic mosaic = Cover(new() { Threshold = 12 });
        var (refused, allowed) = (new HashSet<(int, int)>(), new HashSet<(int, int)>());
        for (int y = 0; y < Side; y++)
        {
            for (int x = 0; x < Side - 1; x++)
            {
                int own = mosaic.Row(y)[x], next = mosaic.Row(y)[x + 1];
                Assert.InRange(Mosaic.Error(ref guides, x, y, own), 0, 11);
                if (own != next)
                {
                    (Mosaic.Error(ref guides, x + 1, y, own) < 12 ? allowed : refused).Add((own, next));
                    (Mosaic.Error(ref guides, x, y, next) < 12 ? allowed : refused).Add((next, own));
                }
            }
        }

        // Of two chunks that meet, the earlier would have taken any cell of the later that it fits.
        Assert.NotEmpty(refused);
        Assert.DoesNotContain(allowed, pair => allowed.Contains((pair.Item2, pair.Item1)));
    }

    [Fact]
    public void A_higher_threshold_gives_fewer_chunks_and_a_box_gives_more()
    {
        static int Chunks(ChunkOptions options) => Cover(options).Offsets.Distinct().Count();

        Assert.True(Chunks(new() { Threshold = 40 }) * 2 < Chunks(new() { Threshold = 12 }));
        Assert.True(Chunks(new() { Threshold = 40 }) * 2 < Chunks(new() { Threshold = 40, Growth = ChunkGrowth.Box, BoxSize = 4 }));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void The_vector_vote_agrees_with_the_plain_one(int radius)
    {
        Mosaic mosaic = Cover(new() { Threshold = 20 });
        Picture style = Faces.Noisy(Faces.Photo(2 * Side, 2 * Side), 90, seed: 1);
        Picture quick = new(2 * Side, 2 * Side), plain = new(2 * Side, 2 * Side);

        SeamVote.PaintCorners(mosaic, radius, style, quick);
        SeamVote.Paint(mosaic, 1, radius, style, plain);

        Box inner = new Box(0, 0, 2 * Side, 2 * Side).Grown(-1);
        Assert.InRange(quick.Crop(inner).Pixels.Zip(plain.Crop(inner).Pixels, GuideStyle.Distance).Max(), 0, 3 * radius);
    }

    [Theory]
    [InlineData(ChunkGrowth.FreeShape)]
    [InlineData(ChunkGrowth.Box)]
    public void Plain_StyleBlit_paints_each_pixel_with_the_style_of_its_guide(ChunkGrowth growth)
    {
        static Picture Draw(int width, int height, Func<float, float, Vector4> color) =>
            new(width, height, [.. Enumerable.Range(0, width * height)
                .Select(i => Rgba.Pack(255 * color((i % width + 0.5f) / width, (i / width + 0.5f) / height)))]);
        var style = new GuideStyle(Draw(90, 90, (x, y) => new(y, 0, x, 1)).Frame, Draw(100, 100, (x, y) => new(x, y, 0.5f, 1)).Frame);
        Picture target = Draw(70, 51, (x, y) => new(1 - y, x * x, 0.5f, x < 0.1f ? 0 : 1)), result = new(70, 51);
        var stylizer = new GuideStylizer(style, new() { Threshold = 12, Growth = growth });

        stylizer.Stylize(target.Frame, result.Frame);
        long before = GC.GetAllocatedBytesForCurrentThread();
        stylizer.Stylize(target.Frame, result.Frame);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.InRange(Faces.Difference(Draw(70, 51, (x, y) => x < 0.1f ? default : new(x * x, 0, 1 - y, 1)), result), 0, 3);
        Assert.Equal(target.Pixels.Select(pixel => pixel >> 24), result.Pixels.Select(pixel => pixel >> 24));
    }

    [Fact]
    public void A_guide_of_another_shape_or_an_empty_style_is_refused()
    {
        Assert.Contains(
            "20x10", Assert.Throws<ArgumentException>(() => new GuideStyle(Faces.Photo(10, 10).Frame, Faces.Photo(20, 10).Frame)).Message);
        Assert.Contains(
            "opaque", Assert.Throws<ArgumentException>(() => new GuideStyle(new Picture(10, 10).Frame, Faces.Photo(10, 10).Frame)).Message);
    }

    private static Mosaic Cover(ChunkOptions options)
    {
        var (mosaic, guides) = (new Mosaic(Side, Side, [.. Enumerable.Repeat(Mosaic.Empty, Side * Side)]), new Bent());
        new ChunkGrower(options, 1, Side * Side).Cover(mosaic, All, All, ref guides, isFresh: true);
        return mosaic;
    }

    /// <summary>A position guide that halves the source and bends it.</summary>
    private readonly struct Bent : IGuidePair
    {
        public Box Source => All.Grown(-1);

        public int Lookup(int x, int y) => Mosaic.Offset(16 + (x / 2) - x, 14 + (y / 2) + (x * x / 900) - y);

        public int Error(int x, int y, int sourceX, int sourceY) =>
            3 * (Math.Abs(x + Mosaic.X(Lookup(x, y)) - sourceX) + Math.Abs(y + Mosaic.Y(Lookup(x, y)) - sourceY));
    }
}
