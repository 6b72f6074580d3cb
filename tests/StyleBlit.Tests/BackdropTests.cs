namespace Likewise.StyleBlit.Tests;

public class BackdropTests
{
    [Fact]
    public void A_hatched_background_keeps_its_slant_everywhere()
    {
        const int Width = 380, Height = 560, Side = 800, Block = 10;
        var painting = new Picture(Width, Height);
        for (int i = 0; i < painting.Pixels.Length; i++)
        {
            painting.Pixels[i] = Rgba.Pack(new(128 + (40 * float.SinPi(((i % Width) + (i / Width)) / 4f)))) | Rgba.Opaque;
        }

        var parts = new PartMap(Busts.Parts(Width, Height, Busts.PaintedFace), Similarity.Identity);
        Picture backdrop = new Backdrop(new(painting, Busts.PaintedFace.Points, parts)).Paint(Side, Side, seed: 0);

        var blocks = from top in Enumerable.Range(0, (Side / Block) - 1)
                     from left in Enumerable.Range(0, (Side / Block) - 1)
                     select new Vector2(left, top) * Block;
        Assert.Equal(0, blocks.Count(corner => Change(corner, new(2, 0), new(0, 2)) > 2 * Change(corner, default, new(2, 2))));

        double Change(Vector2 corner, Vector2 from, Vector2 to) => Faces.Difference(BlockAt(corner + from), BlockAt(corner + to));

        Picture BlockAt(Vector2 corner) => backdrop.Crop(new((int)corner.X, (int)corner.Y, (int)corner.X + Block, (int)corner.Y + Block));
    }
}
