using Likewise.Engine.Filters;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Appearance;

internal static class Photos
{
    /// <summary>The size itself, or the same shape with this many pixels if it has more.</summary>
    public static Size AtMost(Size size, double area) => size.Scaled(Math.Min(1, Math.Sqrt(area / size.Area)));

    public static Image AtMost(Image image, double area, Compute compute) => Resampler.Resize(image, AtMost(image.Size, area), compute);

    /// <summary>A copy of an RGBA picture whose alpha is replaced by a map of any size.</summary>
    public static Image WithFourth(Image picture, FloatPlane map, float scale, Compute compute)
    {
        Image copy = picture.Clone();
        Planes.Store(Resampler.Resize(map, picture.Size, compute), copy, 3, compute, scale);
        return copy;
    }

    /// <summary>Resizes without mixing pixels, as labels need.</summary>
    public static Image Nearest(Image image, Size size)
    {
        var resized = Image.Uninitialized(size.Width, size.Height, image.Channels);
        int[] columns = new int[size.Width * image.Channels];
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i] = ((int)(((i / image.Channels) + 0.5) * image.Width / size.Width) * image.Channels) + (i % image.Channels);
        }

        for (int y = 0; y < size.Height; y++)
        {
            Span<byte> from = image.Row((int)((y + 0.5) * image.Height / size.Height)), to = resized.Row(y);
            for (int i = 0; i < to.Length; i++)
            {
                to[i] = from[columns[i]];
            }
        }

        return resized;
    }
}
