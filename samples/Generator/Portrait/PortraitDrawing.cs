using SkiaSharp;

namespace Likewise.Generator.Portrait;

internal sealed class PortraitDrawing : Drawing
{
    private static readonly Sitter Painted = new()
    {
        HasLongHair = true,
        Smile = 0.12f,
        LipFullness = 1.1f,
        BrowArch = 0.04f,
        NoseWidth = 0.9f,
        EyeOpening = 1.12f,
        BrowThickness = 0.105f,
        Skin = new(246, 190, 140),
        Shade = new(104, 44, 92),
        Lips = new(204, 72, 72),
        Iris = new(36, 116, 120),
        Hair = new(60, 26, 34),
        Clothes = new(226, 160, 40),
        Wall = new(30, 104, 140),
    };

    private static readonly Sitter Drawn = Painted with
    {
        HasLongHair = false,
        Jaw = 0.45f,
        LipFullness = 0.95f,
        BrowArch = 0.01f,
        NoseWidth = 1,
        Shade = new(120, 70, 60),
        Lips = new(200, 120, 100),
        Iris = new(70, 60, 50),
        Hair = new(84, 44, 30),
        Wall = SKColors.White,
    };

    private static readonly Sitter Inked = Drawn with
    {
        HasLongHair = true,
        Jaw = 0.2f,
        Smile = 0.3f,
        Skin = new(250, 214, 180),
        Hair = new(70, 44, 36),
        Clothes = new(150, 150, 150),
    };

    private static readonly Sitter Washed = Painted with
    {
        Smile = 0.35f,
        Jaw = 0.15f,
        Skin = new(248, 200, 164),
        Shade = new(150, 80, 96),
        Lips = new(214, 76, 88),
        Iris = new(60, 112, 160),
        Hair = new(122, 66, 36),
        Clothes = new(70, 150, 176),
        Wall = new(200, 216, 224),
    };

    private static readonly Sitter Visitor = new()
    {
        HasLongHair = true,
        Jaw = 0.4f,
        Smile = 0.7f,
        LipFullness = 0.9f,
        NoseWidth = 1.02f,
        BrowThickness = 0.085f,
        EyeOpening = 0.95f,
        Skin = new(216, 164, 130),
        Shade = new(142, 85, 73),
        Lips = new(186, 112, 102),
        Iris = new(112, 72, 40),
        Hair = new(92, 58, 34),
        Clothes = new(60, 96, 92),
        Wall = new(190, 198, 204),
    };

    public override string Method => "portrait";

    public override void Draw()
    {
        Preset("oil", Painted, (model, canvas) => new Easel(model).PaintInOil(canvas));
        Preset("chalk", Drawn, (model, canvas) => new Easel(model).DrawInChalk(canvas));
        Preset("ink", Inked, (model, canvas) => new Easel(model).DrawInInk(canvas));
        Preset("watercolor", Washed, (model, canvas) =>
        {
            Watercolor.Paint(model, canvas);
            new Easel(model).DrawAccents(canvas);
        });
        foreach (string name in new[] { "style.jpg", "styleLandmarks.txt" })
        {
            File.Copy(PresetPath("oil", name), SamplePath(name), overwrite: true);
        }

        using SKBitmap target = Bust.Draw(Visitor);
        Save(target, SamplePath("target.jpg"));
        File.WriteAllText(SamplePath("targetLandmarks.txt"), Visitor.LandmarkText());
    }

    private static void Save(SKBitmap picture, string path)
    {
        using FileStream file = File.Create(path);
        picture.Encode(file, SKEncodedImageFormat.Jpeg, 90);
    }

    private void Preset(string name, Sitter sitter, Action<SKBitmap, SKCanvas> paint)
    {
        using SKBitmap model = Bust.Draw(sitter), painting = new(model.Info);
        using var canvas = new SKCanvas(painting);
        paint(model, canvas);
        Save(painting, PresetPath(name, "style.jpg"));
        File.WriteAllText(PresetPath(name, "styleLandmarks.txt"), sitter.LandmarkText());
    }
}
