using Likewise.Engine.Pixels;

namespace Likewise.Engine.Tests.Glyphs;

internal static class Masks
{
    public static Image Of(int width, int height, Func<int, int, bool> isInk) =>
        new(width, height, 1, [.. Enumerable.Range(0, width * height).Select(i => (byte)(isInk(i % width, i / width) ? 255 : 0))]);

    /// <summary>Round-ended strokes between points that are given as shares of the side.</summary>
    public static Image Strokes(int side, double radius, params (double X0, double Y0, double X1, double Y1)[] strokes) =>
        Of(side, side, (x, y) => strokes.Any(stroke =>
        {
            double dx = (stroke.X1 - stroke.X0) * side, dy = (stroke.Y1 - stroke.Y0) * side;
            double px = x + 0.5 - (stroke.X0 * side), py = y + 0.5 - (stroke.Y0 * side);
            double along = Math.Clamp(((px * dx) + (py * dy)) / ((dx * dx) + (dy * dy)), 0, 1);
            return double.Hypot(px - (along * dx), py - (along * dy)) <= radius;
        }));

    public static Image Cross(int side, double radius) => Strokes(side, radius, (0.5, 0.25, 0.5, 0.75), (0.25, 0.5, 0.75, 0.5));
}
