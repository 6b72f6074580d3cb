using Likewise.Engine.Glyphs;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Text;

/// <summary>Everything that follows from the example alone. Threads may share it.</summary>
internal sealed class StyleAnalysis
{
    private const int CoarsestSide = 24;

    public StyleAnalysis(GlyphShape shape, Image style, TextSettings settings, Compute compute)
    {
        if (style.Size != shape.Size || style.Channels != Image.Rgba)
        {
            throw new ArgumentException("The style must be RGBA, and of its glyph's size.", nameof(style));
        }

        (Settings, Style) = (settings, style.Premultiplied());
        Profile = new(shape, Style);
        ProfilePicture = Profile.Draw(shape, compute);
        Blurred = Seams.Blur(Style, compute);
        Detail = Seams.Detail(Style, Blurred, compute);
        Encoder = new(shape, Profile, settings.ShapeWeight);
        Image[] colors = TextPyramid.Pyramid(ColorMath.OverUnlikeBackdrop(Style), TextPyramid.Count(style.Size, CoarsestSide), compute);
        Source = Encoder.Encode(shape, colors.Length, colors, compute);
        Scales = new(Source, Encoder.CostUnit, (float)settings.ScaleThreshold, compute);
    }

    public TextSettings Settings { get; }

    /// <summary>Premultiplied.</summary>
    public Image Style { get; }

    public Image Blurred { get; }

    public Image Detail { get; }

    public StyleProfile Profile { get; }

    public Image ProfilePicture { get; }

    public GlyphEncoder Encoder { get; }

    public GlyphLevel[] Source { get; }

    public PatchScales Scales { get; }
}
