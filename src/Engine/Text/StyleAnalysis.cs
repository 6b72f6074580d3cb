using Likewise.Engine.Glyphs;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Text;

/// <summary>Everything that follows from the example alone. Threads may share it.</summary>
internal sealed record StyleAnalysis
{
    private const int CoarsestSide = 24;

    public StyleAnalysis(GlyphShape shape, Image style, TextSettings settings, Compute compute)
    {
        if (style.Size != shape.Size || style.Channels != Image.Rgba)
        {
            throw new ArgumentException("The style must be RGBA, and of its glyph's size.", nameof(style));
        }

        Image premultiplied = style.Premultiplied();
        Ground = new(shape, premultiplied, compute);
        (Settings, Style) = (settings, Ground.Flatten(premultiplied, compute));
        Cutout = Ground.IsOpaque && settings.TransparentGround ? new(shape, Style, Ground, compute) : null;
        (Profile, Layers) = compute.Both(() => new StyleProfile(shape, Style), () => EffectLayers.Find(shape, Style, compute));
        ProfilePicture = Profile.Draw(shape, compute);
        LayersPicture = Layers?.Draw(shape, compute).Picture;
        Blurred = Seams.Blur(Style, compute);
        Detail = Seams.Detail(Style, Blurred, compute);
        Encoder = new(shape, Profile, settings.ShapeWeight);
        Image[] colors = TextPyramid.Pyramid(ColorMath.OverUnlikeBackdrop(Style), TextPyramid.Count(style.Size, CoarsestSide), compute);
        Source = Encoder.Encode(shape, colors.Length, colors, LayersPicture, _ => 1, compute);
        GroundFeatures = BareGround.ColorOf(Source[0].Features, Ground.Far);
        Scales = new(Source, Encoder.CostUnit, (float)settings.ScaleThreshold, compute);
    }

    public TextSettings Settings { get; init; }

    public SmoothGround Ground { get; }

    /// <summary>Null unless a ground is to be left out.</summary>
    public EffectCutout? Cutout { get; }

    public EffectLayers? Layers { get; }

    /// <summary>Premultiplied, and with its ground flattened.</summary>
    public Image Style { get; }

    public Image Blurred { get; }

    public Image Detail { get; }

    public StyleProfile Profile { get; }

    public Image ProfilePicture { get; }

    public Image? LayersPicture { get; }

    public GlyphEncoder Encoder { get; }

    public GlyphLevel[] Source { get; }

    public uint GroundFeatures { get; }

    public PatchScales Scales { get; }
}
