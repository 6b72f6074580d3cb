using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.Search;

/// <summary>Small problems with answers that can be derived.</summary>
internal static class Scenes
{
    public static readonly VectorWidth[] Widths = Enum.GetValues<VectorWidth>();

    public static Image Draw(int width, int height, int channels, Func<int, int, int, int> value)
    {
        var image = new Image(width, height, channels);
        for (int i = 0; i < image.Pixels.Length; i++)
        {
            image.Pixels[i] = (byte)value(i / channels % width, i / channels / width, i % channels);
        }

        return image;
    }

    public static Image Noise(int width, int height, int channels, int seed, int range = 256) =>
        Draw(width, height, channels, (x, y, c) => PositionHash.Below((uint)PositionHash.Of((ulong)((seed * 100) + c), x, y), range));

    /// <summary>A red texture on the left and a blue one on the right, to be laid out above and below.</summary>
    public static Analogy TwoTextures(int side = 64)
    {
        Image grain = Noise(side, side, 1, 1, 60);
        return new(
            Draw(side, side, 3, (x, y, c) => grain[x, y] + (c == (x < side / 2 ? 0 : 2) ? 180 : 0)),
            [new(Draw(side, side, 1, (x, _, _) => x < side / 2 ? 0 : 255),
                Draw(side + 7, side + 3, 1, (_, y, _) => y < side / 2 ? 0 : 255), 1)]);
    }

    /// <summary>The share of the result's pixels, away from the boundary, that have the colour their label asks for.</summary>
    public static double ShareOnLabel(Image result, int side = 64)
    {
        var pixels = Enumerable.Range(0, result.Height).Where(y => Math.Abs(y - (side / 2)) > 3)
            .SelectMany(y => Enumerable.Range(0, result.Width).Select(x => result[x, y, 0] > result[x, y, 2] == y < side / 2));
        return pixels.Average(isRight => isRight ? 1.0 : 0);
    }

    public static IEnumerable<(int Column, int Row)> Cells(MatchField field) =>
        Enumerable.Range(0, field.Rows).SelectMany(row => Enumerable.Range(0, field.Columns).Select(column => (column, row)));

    public static byte Clamped(this Image image, int x, int y, int channel) =>
        image[Math.Clamp(x, 0, image.Width - 1), Math.Clamp(y, 0, image.Height - 1), channel];
}
