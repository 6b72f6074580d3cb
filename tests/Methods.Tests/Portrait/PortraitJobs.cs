using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Methods.Portrait;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.StyleBlit;

namespace Likewise.Methods.Tests.Portrait;

/// <summary>Runs the portrait method with small copies of its presets: the chalk drawing as the style, and the oil as the photo.</summary>
public abstract class PortraitJobs : MethodJobs
{
    private const int Shrink = 4;

    protected static Image Photo { get; } = Small("oil");

    protected static Image Drawing { get; } = Small("chalk");

    protected static FaceLandmarks PhotoFace { get; } = SmallFace("oil");

    protected static FaceLandmarks DrawingFace { get; } = SmallFace("chalk");

    protected override Method Method => new PortraitMethod();

    protected static Image[] Frames(OutputFile zip) => [.. Frames(zip.Path)];

    protected static double Difference(Image first, Image second) => first.Pixels.Zip(second.Pixels, (a, b) => Math.Abs(a - b)).Average();

    protected static void AssertNear(FaceLandmarks expected, FaceLandmarks found) =>
        Assert.InRange(expected.Points.ToArray().Zip(found.Points.ToArray(), Vector2.Distance).Average() / expected.EyeDistance, 0, 0.08);

    protected FormFile Clip(params Image[] frames) => new("target", SaveZip(frames), "upload");

    /// <summary>Without a style or a target, the usual one comes with its landmarks.</summary>
    protected override IEnumerable<FormFile> UsualFiles(Form given) =>
        from usual in new[] { (Field: "style", Picture: Drawing, Face: DrawingFace), (Field: "target", Picture: Photo, Face: PhotoFace) }
        where !given.Files.Any(file => file.Field == usual.Field)
        where !(usual.Field == "style" && given.Values.Any(value => value.Field == "preset"))
        from file in new[] { Upload(usual.Field, usual.Picture), Upload($"{usual.Field}Landmarks", usual.Face.ToString()) }
        select file;

    private static string PresetFile(string preset, string field) =>
        Presets.Files("portrait", preset).Single(file => file.Field == field).Path;

    private static Image Small(string preset)
    {
        Image full = ImageDecoder.Read(PresetFile(preset, "style"), Limits);
        var small = new Image(full.Width / Shrink, full.Height / Shrink);
        for (int i = 0; i < small.Pixels.Length; i++)
        {
            int x = i / 4 % small.Width * Shrink, y = i / 4 / small.Width * Shrink;
            small.Pixels[i] =
                (byte)((full[x + 1, y + 1, i % 4] + full[x + 2, y + 1, i % 4] + full[x + 1, y + 2, i % 4] + full[x + 2, y + 2, i % 4]) / 4);
        }

        return small;
    }

    private static FaceLandmarks SmallFace(string preset)
    {
        FaceLandmarks full = FaceLandmarks.Parse(File.ReadAllText(PresetFile(preset, "styleLandmarks")))[0];
        return new([.. full.Points.ToArray().Select(point => point / Shrink)]);
    }
}
