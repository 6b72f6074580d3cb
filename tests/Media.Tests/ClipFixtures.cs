using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media.Video;

namespace Likewise.Media.Tests;

public abstract class ClipFixtures : Fixtures
{
    protected const int FrameCount = 12;

    /// <summary>The start of an ffmpeg command that reads the frames of <see cref="SaveFrames"/>.</summary>
    protected const string FromFrames = "ffmpeg -v error -framerate 10 -i f%d.png";

    protected static List<Image> Frames(Clip clip, int first = 0, int? count = null)
    {
        using ClipReader reader = clip.Read(first, count);
        var frames = new List<Image>();
        for (Image frame; reader.Read(frame = new(clip.Size.Width, clip.Size.Height));)
        {
            frames.Add(frame);
        }

        return frames;
    }

    /// <summary>Which frame of <see cref="Fixtures.Ramps"/> this is.</summary>
    protected static int NumberOf(Image frame) =>
        (int)Math.Round((Enumerable.Range(0, frame.Height).Average(y => frame[frame.Width * 3 / 4, y, 2]) - 30) / 10);

    protected static double[] Times(Timeline timeline) =>
        [.. Enumerable.Range(0, timeline.FrameCount + 1).Select(i => Math.Round(timeline.StartOf(i), 3))];

    /// <summary>How the ffmpeg that makes the files is told to keep every frame's time.</summary>
    protected static string KeepTimes => FfmpegBuild.Installed.HasFrameRateModes ? "-fps_mode passthrough" : "-vsync passthrough";

    protected static string Codes(Clip clip) => string.Join(' ', clip.Warnings.Select(warning => warning.Code));

    protected static void AssertColor(int[] expected, Image frame, int tolerance) =>
        Assert.All([0, 1, 2], c =>
            Assert.InRange(frame[frame.Width / 2, frame.Height / 2, c], expected[c] - tolerance, expected[c] + tolerance));

    protected void SaveFrames(int width = 64, int height = 48, bool alpha = false)
    {
        for (int i = 0; i < FrameCount; i++)
        {
            Save(Ramps(width, height, alpha, i), $"f{i}.png");
        }
    }

    protected Clip Write(string format, ClipLayout layout, Func<int, Image> frame)
    {
        string path = PathOf($"written \"{format}\" -y \\\"%d\\");
        using var writer = new ClipWriter(path, format, layout, Compute.Default);
        for (int i = 0; i < layout.Timeline.FrameCount; i++)
        {
            writer.Write(frame(i));
        }

        writer.Finish();
        File.Copy(path, PathOf("written"), overwrite: true);
        return Clip.Open(path, Limits);
    }
}
