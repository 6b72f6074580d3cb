using System.Numerics;
using Likewise.Engine.Threads;
using Likewise.Media;

namespace Likewise.Generator.Appearance;

internal sealed class AppearanceDrawing : Drawing
{
    public static Countryside Farm { get; } = new(23, [(430, 228, 20), (215, 232, 24), (335, 278, 52)], new(48, 250));

    public override string Method => "appearance";

    public override void Draw()
    {
        var example = new Countryside(7, [(42, 228, 19), (275, 232, 25), (150, 280, 54)], new(345, 248));
        ImageEncoder.Write(example.Draw(summer: false, 1), SamplePath("winter.jpg"), "jpeg", Compute.Default);
        ImageEncoder.Write(example.Draw(summer: true, 1), SamplePath("summer.jpg"), "jpeg", Compute.Default);
        ImageEncoder.Write(Farm.Draw(summer: false, 1), SamplePath("farm.jpg"), "jpeg", Compute.Default);
        DrawPreset("autumn", Seasons.Autumn);
        DrawPreset("dusk", Seasons.Dusk);
        DrawPreset("snow", Seasons.Snow);
    }

    private void DrawPreset(string name, Func<Spot, Vector3> season)
    {
        ImageEncoder.Write(Patchwork.Draw(Seasons.Summer), PresetPath(name, "source.png"), "png", Compute.Default);
        ImageEncoder.Write(Patchwork.Draw(season), PresetPath(name, "style.png"), "png", Compute.Default);
    }
}
