using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Media.Fonts;

namespace Likewise.Generator.Text;

internal sealed class TextDrawing : Drawing
{
    // Between them these have stems, bowls, diagonals, corners and narrow gaps.
    private const string Specimen = "E&dy";
    private const int FontSize = 220;

    public static IReadOnlyList<(string Name, Action<Lettering, Artboard> Effect, Margins Room)> Presets { get; } =
    [
        ("flame", Flame.Draw, new(64, 112, 64, 56)),
        ("gold", Gold.Draw, new(40, 36, 40, 48)),
        ("ice", Ice.Draw, new(56, 56, 56, 64)),
        ("meadow", Meadow.Draw, new(44)),
        ("neon", Neon.Draw, new(56)),
    ];

    public override string Method => "text";

    public static Image Mask(string text, Margins room)
    {
        using var typesetter = new Typesetter { LetterSpacing = 0.05 };
        return typesetter.Set(text).Draw(FontSize, room);
    }

    public static Image Render(Action<Lettering, Artboard> effect, Image mask)
    {
        var board = new Artboard(mask.Size);
        effect(new(mask), board);
        return board.ToImage();
    }

    public override void Draw()
    {
        foreach (var (name, effect, room) in Presets)
        {
            Image mask = Mask(Specimen, room);
            Save(mask, PresetPath(name, "source.png"));
            Save(Render(effect, mask), PresetPath(name, "style.png"));
        }

        Margins flameRoom = Presets[0].Room;
        Save(Mask("R", flameRoom), SamplePath("source.png"));
        Save(Render(Flame.Draw, Mask("R", flameRoom)), SamplePath("style.png"));
        Save(Mask("Fire", flameRoom), SamplePath("target.png"));
    }

    private static void Save(Image image, string path) => ImageEncoder.Write(image, path, "png", Compute.Default);
}
