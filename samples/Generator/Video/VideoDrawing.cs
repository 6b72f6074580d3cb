using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Generator.Text;
using Likewise.Media;
using Likewise.Media.Video;

namespace Likewise.Generator.Video;

/// <summary>A rendered clip, and three of its frames in oils.</summary>
internal sealed class VideoDrawing : Drawing
{
    private const int Frames = 48;

    private static readonly Size Frame = new(640, 360);

    public override string Method => "video";

    public override void Draw()
    {
        using (var clip = new ClipWriter(SamplePath("balloon.mp4"), "mp4", new(Frame, Timeline.Constant(Frames, 24)), Compute.Default))
        {
            for (int frame = 0; frame < Frames; frame++)
            {
                clip.Write(Render(frame).ToImage());
            }

            clip.Finish();
        }

        foreach (int frame in (int[])[0, Frames / 2, Frames - 1])
        {
            ImageEncoder.Write(Paint(frame), SamplePath($"key{frame:000}.jpg"), "jpeg");
        }
    }

    private static Vector3 Scene(Vector2 point, int frame) => BalloonScene.At(point, frame / (Frames - 1f));

    private static Artboard Render(int frame)
    {
        var board = new Artboard(Frame);
        board.Paint((x, y) => (Scene(new(x, y), frame), 1));
        return board;
    }

    /// <summary>Lays broad strokes and then finer ones. Each follows the scene's contours and stops at an edge.</summary>
    private static Image Paint(int frame)
    {
        Artboard board = Render(frame);
        var random = new Random(frame);
        foreach (var (radius, strokes) in new[] { (4f, 3500), (2.4f, 5000), (1.3f, 5000) })
        {
            for (int i = 0; i < strokes; i++)
            {
                Vector2 point = new(random.NextSingle() * Frame.Width, random.NextSingle() * Frame.Height);
                Vector3 under = Scene(point, frame), tint = new Vector3(Jitter(), Jitter(), Jitter()) * 0.11f;
                Vector3 color = Vector3.Lerp(new((under.X + under.Y + under.Z) / 3), under, 1.45f) + tint + new Vector3(0.17f * Jitter());
                for (int segment = 0; segment < 5; segment++)
                {
                    Vector2 along = Contour(point, frame), next = point + (along * 1.6f * radius);
                    Vector2 side = new Vector2(-along.Y, along.X) * radius;
                    if (new[] { next + side, next - side, point + side, point - side }.Any(at =>
                        Vector3.Distance(Scene(at, frame), under) > 0.22f))
                    {
                        break;
                    }

                    float width = radius * (1 - (0.13f * segment));
                    board.Stroke(point, next, width, width - (0.13f * radius), color, 0.9f);
                    board.Stroke(point + (side * 0.4f), next + (side * 0.4f), 0.4f, 0.3f, color + new Vector3(0.12f), 0.6f);
                    point = next;
                }
            }
        }

        return board.ToImage();

        float Jitter() => random.NextSingle() - 0.5f;
    }

    /// <summary>The direction along the nearest edge, or that of a swirl where there is none.</summary>
    private static Vector2 Contour(Vector2 point, int frame)
    {
        float Slope(Vector2 step) => Vector3.Dot(Scene(point + step, frame) - Scene(point - step, frame), Vector3.One);
        var (sin, cos) = MathF.SinCos(1.6f * Noise.Gradient(point.X / 90, point.Y / 60, 77));
        Vector2 swirl = new(cos, sin), edge = new(-Slope(new(0, 4)), Slope(new(4, 0)));
        return Vector2.Normalize((edge * MathF.CopySign(1, Vector2.Dot(edge, swirl))) + (swirl * 0.12f));
    }
}
