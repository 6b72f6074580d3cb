using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Guided;

/// <summary>Pictures of where each result pixel came from.</summary>
public static class MatchMap
{
    /// <summary>For looking at: red is the source's x and green its y, from 0 to 255 across it.</summary>
    public static Image Preview(MatchField matches, Compute compute) => Draw(matches, 3, compute, (x, y, pixel) =>
    {
        pixel[0] = (byte)(x * 255 / Math.Max(1, matches.Source.Width - 1));
        pixel[1] = (byte)(y * 255 / Math.Max(1, matches.Source.Height - 1));
    });

    /// <summary>For programs: x is 256 red + green, and y is 256 (255 - alpha) + blue, which keeps the image nearly opaque.</summary>
    public static Image Exact(MatchField matches, Compute compute) => Draw(matches, Image.Rgba, compute, (x, y, pixel) =>
        (pixel[0], pixel[1], pixel[2], pixel[3]) = ((byte)(x >> 8), (byte)x, (byte)y, (byte)(255 - (y >> 8))));

    private static Image Draw(MatchField matches, int channels, Compute compute, Action<int, int, Span<byte>> encode)
    {
        var image = new Image(matches.Target.Width, matches.Target.Height, channels);
        compute.ForEachRow(image.Width, image.Height, y =>
        {
            for (int x = 0; x < image.Width; x++)
            {
                var source = matches.SourceOf(x, y);
                encode(source.X, source.Y, image.Pixel(x, y));
            }
        });
        return image;
    }
}
