using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Media.Fonts;
using Likewise.Media.Video;

namespace Likewise.Generator.DynamicText;

/// <summary>Presets that loop seamlessly, and a sample that uses the flames at a smaller size.</summary>
internal sealed class DynamicTextDrawing : Drawing
{
    /// <summary>Between them these have stems, bars, bowls and both diagonals.</summary>
    private const string Letters = "R S V";

    private const int Frames = 50;

    public override string Method => "dynamic-text";

    public override void Draw()
    {
        using var typesetter = new Typesetter();
        Image burning = Even(typesetter.Set(Letters).Draw(140, new Margins(44, 100, 44, 32)));
        Save(burning, new Flames(new(burning), 140, Frames).Draw, "mp4", name => PresetPath("flame", name));
        Image dripping = Even(typesetter.Set(Letters).Draw(140, new Margins(32, 32, 32, 90)));
        Save(dripping, new Slime(dripping).Draw, "webm", name => PresetPath("slime", name));
        Image gilded = Even(typesetter.Set(Letters).Draw(190, new Margins(28)));
        Save(gilded, new Glitter(new(gilded)).Draw, "webm", name => PresetPath("gold", name));
        Image glowing = Even(typesetter.Set(Letters).Draw(190, new Margins(48)));
        Save(glowing, new NeonSign(new(glowing)).Draw, "mp4", name => PresetPath("neon", name));

        var room = new Margins(36, 76, 36, 28);
        Image small = Even(typesetter.Set("D S X").Draw(100, room));
        Save(small, new Flames(new(small), 100, Frames).Draw, "mp4", SamplePath);
        ImageEncoder.Write(Even(typesetter.Set("Blaze").Draw(110, room)), SamplePath("target.png"), "png");
    }

    /// <summary>MP4 would pad an odd size.</summary>
    private static Image Even(Image mask)
    {
        var even = new Image(mask.Width & ~1, mask.Height & ~1, 1);
        for (int y = 0; y < even.Height; y++)
        {
            mask.Row(y)[..even.Width].CopyTo(even.Row(y));
        }

        return even;
    }

    private static void Save(Image mask, Func<float, Image> draw, string format, Func<string, string> pathOf)
    {
        ImageEncoder.Write(mask, pathOf("source.png"), "png");
        ClipLayout layout = new(mask.Size, Timeline.Constant(Frames, 25)) { HasAlpha = format == "webm" };
        using var writer = new ClipWriter(pathOf($"style.{format}"), format, layout, Compute.Default);
        for (int i = 0; i < Frames; i++)
        {
            writer.Write(draw((float)i / Frames));
        }

        writer.Finish();
    }
}
