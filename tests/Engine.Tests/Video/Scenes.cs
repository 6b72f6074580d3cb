using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;

namespace Likewise.Engine.Tests.Video;

/// <summary>Clips drawn from continuous textures, so that the true picture is known at any shift.</summary>
internal static class Scenes
{
    public static Image Draw(Size size, Func<int, int, int, float> channel)
    {
        var image = new Image(size.Width, size.Height);
        for (int i = 0; i < image.Pixels.Length; i++)
        {
            var (y, x) = Math.DivRem(i / 4, size.Width);
            image.Pixels[i] = i % 4 == 3 ? byte.MaxValue : byte.CreateSaturating(channel(x, y, i % 4) + 0.5f);
        }

        return image;
    }

    /// <summary>The part of a texture that starts at (left, top).</summary>
    public static Image View(Size size, int seed, float left = 0, float top = 0) =>
        Draw(size, (x, y, c) => Texture(seed, x + left, y + top, c));

    public static float Texture(int seed, float x, float y, int channel) =>
        128 + (70 * Noise(seed, x / 4, y / 4)) + (100 * Noise(seed + 1000, x / 17, y / 17))
            + (70 * Noise(seed + 2000 + (1000 * channel), x / 40, y / 40));

    public static FrameSource Source(Image[] frames, Image? mask = null) =>
        (first, count) => frames[first..(first + count)].Select(frame => new ClipFrame(frame, mask));

    public static Image[] Paint(Image[] frames, KeySpan span, VideoOptions? options = null, Compute? compute = null, Image? mask = null) =>
        Paint(new SpanPainter(Source(frames, mask), frames[0].Size, options ?? new()), span, compute);

    public static Image[] Paint(SpanPainter painter, KeySpan span, Compute? compute = null) =>
        [.. painter.Paint(span, new MemoryStream(), compute ?? Compute.Default).Select(frame => frame.Clone())];

    public static double Psnr(Image a, Image b, Func<int, int, bool>? counts = null)
    {
        double squares = Enumerable.Range(0, a.Pixels.Length)
            .Where(i => i % 4 != 3 && counts?.Invoke(i / 4 % a.Width, i / 4 / a.Width) != false)
            .Average(i => Math.Pow(a.Pixels[i] - b.Pixels[i], 2));
        return 10 * Math.Log10(255 * 255 / Math.Max(squares, 1e-9));
    }

    private static float Noise(int seed, float x, float y)
    {
        int left = (int)MathF.Floor(x), top = (int)MathF.Floor(y);
        float u = Ease(x - left), v = Ease(y - top);
        return float.Lerp(float.Lerp(Corner(0, 0), Corner(1, 0), u), float.Lerp(Corner(0, 1), Corner(1, 1), u), v);

        float Corner(int right, int down) => ((PositionHash.Of((ulong)seed, left + right, top + down) & 0xFFFF) / 65536f) - 0.5f;

        static float Ease(float t) => t * t * (3 - (2 * t));
    }
}
