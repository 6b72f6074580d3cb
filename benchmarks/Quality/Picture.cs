using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Media;

namespace Likewise.Quality;

/// <summary>Three floats a pixel, colours from 0 to 255. It has its own filters, so that a fault in the engine's cannot hide.</summary>
internal sealed class Picture(int width, int height)
{
    public int Width => width;

    public int Height => height;

    public Vector3[] Pixels { get; } = new Vector3[width * height];

    /// <summary>Past the border, the nearest pixel.</summary>
    public Vector3 this[int x, int y] => Pixels[(Math.Clamp(y, 0, height - 1) * width) + Math.Clamp(x, 0, width - 1)];

    public static Picture Draw(int width, int height, Func<Vector2, Vector3> colorAt)
    {
        var picture = new Picture(width, height);
        Parallel.For(0, height, y =>
        {
            for (int x = 0; x < width; x++)
            {
                picture.Pixels[(y * width) + x] = colorAt(new(x, y));
            }
        });
        return picture;
    }

    public static Picture Read(string path) => From(ImageDecoder.Read(path, new()));

    /// <summary>Lays the image over grey, on which both dark and light shapes show.</summary>
    public static Picture From(Image image) => Draw(image.Width, image.Height, point =>
    {
        Span<byte> pixel = image.Pixel((int)point.X, (int)point.Y);
        return Vector3.Lerp(new(128), new(pixel[0], pixel[1], pixel[2]), pixel[3] / 255f);
    });

    /// <summary>Lays pictures out in a grid, each at its own size.</summary>
    public static Picture Sheet(IReadOnlyList<Picture[]> rows)
    {
        const int Gap = 4;
        Picture[] all = [.. rows.SelectMany(row => row)];
        int across = all.Max(picture => picture.Width) + Gap, down = all.Max(picture => picture.Height) + Gap;
        return Draw(across * rows.Max(row => row.Length), down * rows.Count, point =>
        {
            (int column, int x) = Math.DivRem((int)point.X, across);
            (int row, int y) = Math.DivRem((int)point.Y, down);
            Picture? picture = rows[row].ElementAtOrDefault(column);
            return picture is not null && x < picture.Width && y < picture.Height ? picture[x, y] : new(255);
        });
    }

    public static float Mean(Vector3 color) => (color.X + color.Y + color.Z) / 3;

    public Image ToImage()
    {
        var image = new Image(width, height);
        Span<uint> words = image.Words();
        for (int i = 0; i < words.Length; i++)
        {
            Vector3 color = Vector3.Round(Vector3.Clamp(Pixels[i], Vector3.Zero, new(255)));
            words[i] = (uint)color.X | ((uint)color.Y << 8) | ((uint)color.Z << 16) | 0xFF000000;
        }

        return image;
    }

    public void Write(string folder, string name)
    {
        Directory.CreateDirectory(folder);
        ImageEncoder.Write(ToImage(), Path.Combine(folder, name + ".png"), "png");
    }

    public Vector3 Sample(Vector2 point)
    {
        int x = (int)MathF.Floor(point.X), y = (int)MathF.Floor(point.Y);
        Vector3 above = Vector3.Lerp(this[x, y], this[x + 1, y], point.X - x);
        Vector3 below = Vector3.Lerp(this[x, y + 1], this[x + 1, y + 1], point.X - x);
        return Vector3.Lerp(above, below, point.Y - y);
    }

    public Picture Map(Func<Vector3, Vector3> change) => Draw(width, height, point => change(this[(int)point.X, (int)point.Y]));

    /// <exception cref="InvalidDataException">The sizes differ.</exception>
    public Picture Combine(Picture other, Func<Vector3, Vector3, Vector3> combine)
    {
        if (other.Width != width || other.Height != height)
        {
            throw new InvalidDataException($"a picture of {width}x{height} cannot be compared with one of {other.Width}x{other.Height}");
        }

        return Draw(width, height, point => combine(this[(int)point.X, (int)point.Y], other[(int)point.X, (int)point.Y]));
    }

    public Picture Gray() => Map(color => new(Mean(color)));

    public Picture Stretch(int newWidth, int newHeight)
    {
        var step = new Vector2((float)width / newWidth, (float)height / newHeight);
        return Draw(newWidth, newHeight, point => Sample(point * step));
    }

    /// <summary>A Gaussian blur.</summary>
    public Picture Blur(float sigma)
    {
        int reach = (int)MathF.Ceiling(2.5f * sigma);
        float[] bell = [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(i => MathF.Exp(-i * i / (2 * sigma * sigma)))];
        float total = bell.Sum();
        float[] weights = [.. bell.Select(weight => weight / total)];
        return BlurRowsAndTranspose(weights).BlurRowsAndTranspose(weights);
    }

    private Picture BlurRowsAndTranspose(float[] weights) => Draw(height, width, point =>
    {
        ReadOnlySpan<Vector3> row = Pixels.AsSpan((int)point.X * width, width);
        int first = (int)point.Y - (weights.Length / 2);
        Vector3 sum = Vector3.Zero;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * row[Math.Clamp(first + i, 0, row.Length - 1)];
        }

        return sum;
    });
}
