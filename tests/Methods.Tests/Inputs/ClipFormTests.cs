using System.IO.Compression;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Tests.Inputs;

public sealed class ClipFormTests : SmallSamples
{
    private const string Tone = "-f lavfi -i sine=d=0.4";
    private const string Uneven = "setpts=N*N*2 -fps_mode passthrough";

    public static TheoryData<string> ClipMethods =>
        [.. Catalog.Methods.Where(method => method.Inputs.Any(IsMainClip)).Select(method => method.Name)];

    [Theory]
    [MemberData(nameof(ClipMethods))]
    public void Every_form_keeps_its_frames_timing_and_sound(string method)
    {
        Form clean = Clean(method);
        string field = Catalog.Find(method)!.Inputs.Single(IsMainClip).Name;
        int index = clean.Files.ToList().FindIndex(file => file.Field == field);
        string original = clean.Files[index].Path;
        string zip = Clip.IsClip(original) ? original : SaveZip([.. Enumerable.Repeat(ImageDecoder.Read(original, Limits), FrameCount)]);
        Size size = Clip.Open(Run(method, With(clean, index, zip))[0].Path, Limits).Size;
        string folder = NewPath();
        ZipFile.ExtractToDirectory(zip, folder);
        string Encode(string options) => Convert(Path.Combine(folder, "%05d.png"), $"ffmpeg -v error -i IN {options}");
        string sideways = Encode($"{Tone} -preset ultrafast -crf 10 -vf transpose=clock,{Uneven} OUT.mp4");

        foreach (var (path, format) in new[]
        {
            (Convert(sideways, "ffmpeg -v error -i IN -c copy -metadata:s:v rotate=90 OUT.mov"), "webm"),
            (Encode($"{Tone} -deadline realtime -cpu-used 8 -crf 10 OUT.webm"), "mp4"),
            (Encode($"-vf {Uneven} OUT.gif"), "gif"),
        })
        {
            Form asClip = With(clean, "format", format);
            Clip input = Clip.Open(path, Limits), output = Clip.Open(Run(method, With(asClip, index, path))[0].Path, Limits);

            Assert.Equal((FrameCount, FrameCount), (input.FrameCount, output.FrameCount));
            Assert.Equal(format == "mp4" ? new(size.Width + (size.Width % 2), size.Height + (size.Height % 2)) : size, output.Size);
            Assert.All(Enumerable.Range(0, FrameCount + 1), i => Assert.Equal(input.Timeline.StartOf(i), output.Timeline.StartOf(i), 0.01));
            Assert.Equal(format != "gif", output.Layout.Sound is not null);
            byte[] content = File.ReadAllBytes(path);
            Assert.Contains("truncated", Refusal(method, With(asClip, index, Save(content[..(content.Length * 3 / 4)]))).Cause);
            Assert.Contains("seconds; the limit", Refusal(method, With(asClip, index, path), new() { MaxVideoSeconds = 0.05 }).Cause);
        }
    }

    private static bool IsMainClip(InputSpec input) => input.Required && input.Kinds.HasFlag(FileKinds.Video);
}
