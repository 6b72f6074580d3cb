using System.Text.Json.Nodes;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Video;

namespace Likewise.Methods.Tests.Video;

/// <summary>Makes a test's files, and runs <c>video</c> on them.</summary>
public abstract class VideoFiles : Workshop
{
    protected static readonly Size Frame = new(64, 48);

    /// <summary>A window on a smooth random picture, moved this far to the right.</summary>
    protected static Image Scene(int seed, int shift = 0)
    {
        var coarse = new Image(32, 12);
        new Random(seed).NextBytes(coarse.Pixels);
        Image wide = Resampler.Resize(coarse, new(2 * Frame.Width, Frame.Height), Compute.Default);
        return Draw((x, y) => [.. wide.Pixel(x + shift, y)[..3], 255]);
    }

    /// <summary>A painting whose outlines follow no frame's. All scenes share those of the grid that they are enlarged from.</summary>
    protected static Image Scribble()
    {
        var random = new Random(7);
        return Draw((_, _) => [(byte)random.Next(256), (byte)random.Next(256), (byte)random.Next(256), 255]);
    }

    protected static Image Draw(Func<int, int, byte[]> pixel) =>
        Drawn(Frame.Width, Frame.Height, (x, y) => BitConverter.ToUInt32(pixel(x, y)));

    protected static Image[] Pan(int frames) => [.. Enumerable.Range(0, frames).Select(i => Scene(1, i))];

    protected static Submission Runner(Form form, int threads = 2) =>
        new(Catalog.Find("video")!, form, new(), new() { Threads = threads });

    protected static Image[] Frames(IReadOnlyList<OutputFile> outputs) => [.. Frames(outputs[0].Path)];

    /// <summary>The zip that <c>suggest-keys</c> exports, as keys, and the frames that it lists.</summary>
    protected (FormFile Keys, int[] Frames) Suggest(FormFile target, params string[] values)
    {
        IReadOnlyList<OutputFile> outputs =
            new Submission(new SuggestKeysTool(), FormOf([target], ["format=zip", .. values]), Limits, Compute.Default).RunAll(NewPath());
        JsonArray listed = JsonNode.Parse(File.ReadAllText(outputs[1].Path))!["keys"]!.AsArray();
        return (new("style", outputs[0].Path, "keys.zip"), [.. listed.Select(key => (int)key!["frame"]!)]);
    }

    protected FormFile Png(string field, string name, Image image) => new(field, Save(image), name);

    protected FormFile Zip(string field, IEnumerable<Image> frames, Func<int, string>? nameOf = null) =>
        new(field, SaveZip(frames, nameOf ?? (i => $"frame{i}.png")), "frames.zip");

    protected Image[] Run(IEnumerable<FormFile> files, params string[] values) => Frames(Runner(FormOf(files, values)).RunAll(NewPath()));
}
