using Likewise.Engine.Pixels;
using static Likewise.Engine.Tests.Appearance.Scenes;

namespace Likewise.Engine.Tests.Artistic;

internal static class Pictures
{
    /// <summary>Slanting strokes in blues, whose tone wanders from dark to light.</summary>
    public static Image Painting(int width = 200, int height = 160) => Draw(width, height, (x, y) =>
    {
        double tone = 115 + (45 * Math.Sin(x / 23.0)) + (40 * Math.Sin((y / 17.0) + (x / 61.0))) + (50 * (Blotch(x + y, y / 5, 3) - 0.5));
        return (tone - 40, tone, tone + 50);
    });

    /// <summary>Level strokes, a few pixels thick, whose tone wanders through all the greys.</summary>
    public static Image LevelStrokes() => Draw(256, 256, (x, y) =>
    {
        double tone = 128 + (55 * Math.Sin(x / 47.0)) + (45 * Math.Sin(y / 39.0)) + (50 * (Blotch(x / 12, y, 2) - 0.5));
        return (tone, tone, tone);
    });

    /// <summary>An orange disc full of windows, on a dark red ground that shades smoothly.</summary>
    public static Image Photo(int width = 192, int height = 128) => Draw(width, height, (x, y) =>
        !InDisc(x, y) ? (70 + (y / 3.0), 40, 40) : x % 12 < 4 && y % 12 < 5 ? (90, 50, 20) : (250, 190, 110));

    public static bool InDisc(int x, int y) => double.Hypot(x - 56, y - 64) < 44;
}
