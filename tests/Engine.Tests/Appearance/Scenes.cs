using Likewise.Engine.Pixels;

namespace Likewise.Engine.Tests.Appearance;

/// <summary>Small pictures whose right answers are known.</summary>
internal static class Scenes
{
    public const int Width = 160, Height = 120, Horizon = 84, CrownY = 44, TwigRadius = 22, LeafRadius = 29;

    public static Image Draw(int width, int height, Func<int, int, (double Red, double Green, double Blue)> color)
    {
        var image = new Image(width, height);
        for (int i = 0; i < width * height; i++)
        {
            var (red, green, blue) = color(i % width, i / width);
            ReadOnlySpan<byte> pixel = [byte.CreateSaturating(red), byte.CreateSaturating(green), byte.CreateSaturating(blue), 255];
            pixel.CopyTo(image.Pixel(i % width, i / width));
        }

        return image;
    }

    /// <summary>From 0 to 1, in square blotches of this side.</summary>
    public static double Blotch(int x, int y, int side, int seed = 0) => (PositionHash.Of((ulong)seed, x / side, y / side) & 255) / 255.0;

    /// <summary>
    /// A round tree over a lawn with a white post. In summer its leaves reach beyond its twigs, and the rest only changes colour.
    /// </summary>
    public static Image Tree(int treeX, int postX, bool summer) => Draw(Width, Height, (x, y) =>
    {
        double fromCrown = double.Hypot(x - treeX, y - CrownY), grain = 24 * Blotch(x, y, 1, treeX), leaf = Blotch(x, y, 3, treeX);
        return summer && fromCrown < LeafRadius ? (20 + (90 * leaf), 50 + (170 * leaf), 20)
            : fromCrown < TwigRadius && Blotch(x, y, 1, 9) < 0.4 ? (95, 85, 85)
            : Math.Abs(x - treeX) < 3 && y > CrownY && y < Horizon + 12 ? (60, 45, 35)
            : Math.Abs(x - postX) < 2 && y > Horizon + 6 && y < Height - 6 ? (245, 245, 240)
            : y > Horizon ? (grain + (summer ? 70 : 150), grain + (summer ? 150 : 125), grain + (summer ? 50 : 85))
            : summer ? (110, 165, 235) : (185, 190, 200);
    });

    /// <summary>Edges in all directions, seen through a camera that has been shifted, zoomed and turned.</summary>
    public static Image Town(int width, int height, int seed, double shift = 0, double zoom = 1, double turn = 0, bool night = false) =>
        Draw(width, height, (x, y) =>
        {
            double u = (((x + 0.5) / width) - 0.5) * 200 * zoom, v = (y + 0.5 - (height / 2.0)) / width * 200 * zoom;
            (u, v) = (500 + shift + u - (turn * v), 500 + v + (turn * u));
            double tone = Blotch((int)(u + (9 * Math.Sin((v / 17) + seed))), (int)(v + (7 * Math.Sin((u / 23) + seed))), 15 + seed, seed);
            return night ? (90 - (70 * tone), 100 - (80 * tone), 160 - (110 * tone)) : (40 + (200 * tone), 60 + (160 * tone), 90);
        });

    public static double Mean(Image image, int channel, Func<int, int, bool> where) =>
        Enumerable.Range(0, (int)image.Size.Area).Where(i => where(i % image.Width, i / image.Width)).Average(
            i => image.Pixels[(4 * i) + channel]);

    public static double Difference(Image a, Image b) => a.Pixels.Zip(b.Pixels, (p, q) => Math.Abs(p - q)).Average() * 4 / 3;
}
