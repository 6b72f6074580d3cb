using Likewise.Engine;
using Likewise.Engine.Appearance;
using Likewise.Engine.Artistic;
using Likewise.Engine.DynamicText;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Portrait;
using Likewise.Engine.Search;
using Likewise.Engine.Text;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;

namespace Likewise.Methods;

/// <summary>Each method's run on a few made-up pixels, for <see cref="Method.WarmUp"/>.</summary>
internal static class WarmUps
{
    private static readonly Compute OneThread = new() { Threads = 1 };

    public static void Appearance()
    {
        Image photo = Noise(AppearanceTransfer.SmallestSide);
        var pair = ScenePair.AlreadyAligned(photo, photo);
        AppearanceTransfer.Run(pair, photo, null, new(), OneThread);
        AppearanceTransfer.Run(pair, photo, null, new() { Mode = AppearanceMode.Texture, Quality = Quality.Draft }, OneThread);
    }

    public static void Artistic()
    {
        const int Patch = ArtisticTransfer.SmallestSide;
        ArtisticTransfer.Run(Noise(3 * Patch), Noise(2 * Patch), new() { Quality = Quality.Draft }, OneThread);
    }

    public static void DynamicText()
    {
        const int Side = 20;
        Image frame = Noise(Side), result = new(Side, Side);
        var scanner = new AnimationScanner(frame.Size, 1, 1, KeyframeChoice.Motion);
        scanner.Add(frame);
        var bar = Figure.OfGlyph(Bar(Side), OneThread);
        Animator animator = DynamicTextTransfer.Match(scanner.Finish(), bar, bar, new() { Quality = Quality.Draft }, OneThread);
        animator.Render(frame, result, OneThread);
    }

    public static void Guided()
    {
        Image image = Noise(24);
        Synthesizer.Run(new(image, [new(image, image, 1), new(image, image, 1)]), new() { Votes = 1, Passes = 1 }, OneThread);
    }

    public static void Portrait()
    {
        PortraitPainter.UnpackModels();
        Guided();
    }

    public static void Text()
    {
        const int Side = 28;
        var glyph = new GlyphShape(Bar(Side), OneThread);
        new TextStyle(glyph, Noise(Side), new() { Quality = Quality.Draft }, OneThread).Apply(glyph, OneThread);
    }

    public static void Video()
    {
        Image frame = Noise(32);
        var painter = new SpanPainter((_, count) => Enumerable.Repeat(new ClipFrame(frame), count), frame.Size, new());
        using var scratch = new MemoryStream();
        _ = painter.Paint(new(0, 2, frame, frame), scratch, OneThread).Last();
    }

    private static Image Noise(int side)
    {
        var image = new Image(side, side);
        new Random(0).NextBytes(image.Pixels);
        return image;
    }

    /// <summary>The mask of a level bar, found in a picture of it as a user's glyph would be.</summary>
    private static Image Bar(int side)
    {
        const uint Black = 0xFF00_0000, White = 0xFFFF_FFFF;
        var picture = new Image(side, side);
        for (int y = 0; y < side; y++)
        {
            picture.Words(y).Fill(Math.Abs(y - (side / 2)) < side / 7 ? White : Black);
        }

        return GlyphMask.Read(picture, Ink.Auto, OneThread)!.Mask;
    }
}
