using System.Numerics;

namespace Likewise.Quality.Drawings;

/// <summary>Sitters who differ in skin, expression, light, beard and glasses, and two paintings of other people.</summary>
internal static class PortraitDrawings
{
    public static Sitter Laughing { get; } = new(Skin: new(112, 72, 52), Hair: new(28, 22, 22), Iris: new(48, 30, 20))
    {
        Smile = 1,
        MouthOpening = 0.15f,
        EyeOpening = 0.07f,
        LightSide = 0.6f,
        HasLongHair = true,
    };

    public static Sitter Bearded { get; } = new(Skin: new(206, 156, 120), Hair: new(56, 38, 28), Iris: new(84, 60, 34))
    {
        FaceWidth = 1.1f,
        BrowLift = 0.22f,
        HasBeard = true,
    };

    public static Sitter Frowning { get; } = new(Skin: new(238, 200, 180), Hair: new(176, 132, 72), Iris: new(80, 124, 150))
    {
        Smile = -0.7f,
        BrowLift = 0.36f,
        LightSide = -0.8f,
        HasGlasses = true,
        HasLongHair = true,
    };

    public static Sitter Model { get; } = new(Skin: new(232, 176, 132), Hair: new(120, 54, 30), Iris: new(60, 120, 96))
    {
        Smile = 0.1f,
        FaceWidth = 0.98f,
        LightSide = -0.4f,
        HasMustache = true,
    };

    public static void Write(string folder)
    {
        string photos = Path.Combine(folder, "photos"), styles = Path.Combine(folder, "styles");
        Laughing.Draw().Write(photos, "laughing");
        Bearded.Draw().Write(photos, "bearded");
        Frowning.Draw().Write(photos, "frowning");
        InDabs(Model.Draw()).Write(styles, "dabs");
        Picture.Read(Checkout.PathOf("samples/portrait/style.jpg")).Write(styles, "sample");
    }

    /// <summary>Paints a photo in slanted dabs, each a little warmer or cooler than its neighbours.</summary>
    public static Picture InDabs(Picture photo) => Picture.Draw(photo.Width, photo.Height, point =>
    {
        Vector2 slanted = new(0.3f * (point.X - point.Y), 0.7f * (point.X + point.Y));
        var tint = new Vector3(0.1f, 0.03f, -0.1f) * Noise.Flakes(slanted, 4, 5);
        return photo.Sample(point) * (new Vector3(1 + (0.12f * Noise.Flakes(slanted, 4, 9))) + tint);
    });
}
