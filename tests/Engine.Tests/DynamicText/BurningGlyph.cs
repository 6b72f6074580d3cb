using Likewise.Engine.DynamicText;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.DynamicText;

/// <summary>A small animation with known parts: a still blue glyph, and red flames that rise from it over a still ground.</summary>
internal sealed class BurningGlyph
{
    public const int FlameHeight = 14;

    public static readonly Image SourceMask = Bars(
        96, 72, (14, 30, 8, 30), (14, 42, 32, 8), (38, 30, 8, 30), (60, 30, 24, 8), (68, 30, 8, 30));
    public static readonly Image TargetMask = Bars(
        121, 75, (12, 28, 8, 34), (12, 54, 26, 8), (50, 28, 30, 8), (72, 28, 8, 34), (96, 36, 8, 26));

    private readonly Func<int, int, uint> _ground;

    /// <summary>Frames for which <paramref name="burns"/> is false have no flames.</summary>
    public BurningGlyph(int frames = 12, Func<int, bool>? burns = null, Func<int, int, uint>? ground = null)
    {
        _ground = ground ?? ((_, _) => 0xFF000000);
        Frames = [.. Enumerable.Range(0, frames).Select(frame => Draw(frame, burns?.Invoke(frame) ?? true))];
    }

    public static Figure Source { get; } = Figure.OfGlyph(SourceMask, Compute.Default);

    public static Figure Target { get; } = Figure.OfGlyph(TargetMask, Compute.Default);

    public Image[] Frames { get; }

    public static Image Paint(int width, int height, Func<int, int, uint> colorAt) => new(
        width, height, 4, [.. Enumerable.Range(0, width * height).SelectMany(i => BitConverter.GetBytes(colorAt(i % width, i / width)))]);

    public static uint ColorAt(Image image, int x, int y) => BitConverter.ToUInt32(image.Pixel(x, y));

    public static IEnumerable<(int X, int Y)> PixelsOf(Size size) =>
        Enumerable.Range(0, (int)size.Area).Select(i => (i % size.Width, i / size.Width));

    /// <summary>How far below a pixel the ink starts, or null when that is beyond the flames' reach.</summary>
    public static int? HeightOver(Image mask, int x, int y) =>
        Enumerable.Range(0, Math.Min(FlameHeight, mask.Height - y)).Select(rise =>
            (int?)rise).FirstOrDefault(rise => mask[x, y + rise!.Value] > 0);

    public static Animation Scan(IReadOnlyList<Image> frames, int keyframes = 15, KeyframeChoice choice = KeyframeChoice.Motion)
    {
        var scanner = new AnimationScanner(frames[0].Size, frames.Count, keyframes, choice);
        frames.ToList().ForEach(scanner.Add);
        return scanner.Finish();
    }

    public Animator Match(DynamicTextOptions options, Animation? animation = null, Compute? compute = null) =>
        DynamicTextTransfer.Match(animation ?? Scan(Frames), Source, Target, options, compute ?? Compute.Default);

    public Image[] Render(Animator animator) => Array.ConvertAll(Frames, frame =>
    {
        var result = new Image(animator.Size.Width, animator.Size.Height);
        animator.Render(frame, result, Compute.Default);
        return result;
    });

    /// <summary>Over some frames, how much each pixel's match disagrees with what its neighbours' matches would put there.</summary>
    public static double Seams(Animator animator, params Image[] frames) =>
        Cuts(animator).Sum(cut => frames.Sum(frame => (double)Math.Abs(frame[cut.Own.X, cut.Own.Y] - frame[cut.Other.X, cut.Other.Y])));

    /// <summary>Where a pixel's match and a neighbour's give it different source pixels.</summary>
    public static IEnumerable<((int X, int Y) Own, (int X, int Y) Other)> Cuts(Animator animator) =>
        from pixel in PixelsOf(new(animator.Size.Width - 1, animator.Size.Height - 1))
        from right in Enumerable.Range(0, 2)
        let own = animator.Matches[pixel.X, pixel.Y]
        let next = animator.Matches[pixel.X + right, pixel.Y + 1 - right]
        let other = (Math.Max(0, next.X - right), Math.Max(0, next.Y - 1 + right))
        where own != other
        select (own, other);

    private static Image Bars(int width, int height, params (int X, int Y, int Width, int Height)[] bars) => new(width, height, 1,
    [
        .. PixelsOf(new(width, height)).Select(p =>
            (byte)(bars.Any(bar => (uint)(p.X - bar.X) < bar.Width && (uint)(p.Y - bar.Y) < bar.Height) ? 255 : 0)),
    ]);

    /// <summary>
    /// Smooth noise from 30 to 255 that is new in each frame, so that a join that suits one frame does not suit the next.
    /// </summary>
    private static uint Flicker(int frame, int x, int y)
    {
        double Corner(int right, int down) => PositionHash.Of((ulong)frame, (x / 5) + right, (y / 5) + down) % 2;
        double Along(int down) => double.Lerp(Corner(0, down), Corner(1, down), x % 5 / 5.0);
        return (uint)(30 + (225 * double.Lerp(Along(0), Along(1), y % 5 / 5.0)));
    }

    private Image Draw(int frame, bool burns) => Paint(SourceMask.Width, SourceMask.Height, (x, y) => HeightOver(SourceMask, x, y) switch
    {
        0 => 0xFFE08000u + (uint)(x + y),
        { } when burns => 0xFF000000u + Flicker(frame, x, y),
        _ => _ground(x, y),
    });
}
