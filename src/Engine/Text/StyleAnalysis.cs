using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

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
        Settings = settings;
        (Shape, Picture) = (shape, Ground.Flatten(premultiplied, compute));
        Cutout = Ground.IsOpaque && settings.TransparentGround ? new(shape, Picture, Ground, compute) : null;
        float[] heights = TextLine.Heights(TextLine.Find(shape), style.Height);
        Bands = LevelBands.Find(shape, heights, Picture);
        Image flat = Bands?.Remove(Picture, shape, heights, compute) ?? Picture;

        // For the four pictures that are voted on, and the levels. Layers are rare, and what they add gets arrays of its own.
        long pictureBytes = (style.Width + TextPyramid.PatchSize) * (style.Height + TextPyramid.PatchSize + 1L) * Image.Rgba;
        var arena = new Arena((4 * pictureBytes) + GlyphLevel.PyramidBytes(style.Size, hasLayers: false, step: 1));

        // Finding the layers is mostly one thread's work, so all that does not need them runs beside it.
        ((Layers, Image? layers), (Profile, Image[] colors, FeatureMap[] pictures)) = compute.Both(
            () => EffectLayers.Find(shape, flat, compute) is { } found ? (found, found.Draw(shape, compute).Picture) : default,
            () =>
            {
                var profile = new StyleProfile(shape, flat, Picture, heights);
                Image blurred = Seams.Broad(flat, compute);
                return (
                    profile,
                    TextPyramid.Pyramid(ColorMath.OverUnlikeColor(flat), TextPyramid.Count(style.Size, CoarsestSide), compute),
                    Array.ConvertAll([flat, blurred, Seams.Detail(flat, blurred, compute), profile.Draw(shape, compute)], ToVote));
            });
        (Colors, Blurred, Detail, ProfilePicture) = (pictures[0], pictures[1], pictures[2], pictures[3]);
        LayersPicture = layers is null ? null : ToVote(layers);
        Encoder = new(shape, Profile, settings.ShapeWeight);
        Source = Encoder.Encode(shape, heights, colors.Length, colors, layers, _ => 1, arena, compute);
        Scales = new(Source, Encoder.CostUnit, (float)settings.ScaleThreshold, compute);
        Bytes = arena.Bytes + Scales.Optimal.Pixels.Length + Picture.Pixels.Length;

        FeatureMap ToVote(Image picture) => FeatureMap.Of(picture, TextPyramid.PatchSize, compute, arena);
    }

    /// <summary>About the memory that it holds.</summary>
    public long Bytes { get; }

    public TextSettings Settings { get; init; }

    public GlyphShape Shape { get; }

    /// <summary>The style, premultiplied and with its ground flattened.</summary>
    public Image Picture { get; }

    public SmoothGround Ground { get; }

    public LevelBands? Bands { get; }

    /// <summary>Null unless a ground is to be left out.</summary>
    public EffectCutout? Cutout { get; }

    public EffectLayers? Layers { get; }

    /// <summary>The <see cref="Picture"/> without its <see cref="Bands"/>.</summary>
    public FeatureMap Colors { get; }

    public FeatureMap Blurred { get; }

    public FeatureMap Detail { get; }

    public StyleProfile Profile { get; }

    public FeatureMap ProfilePicture { get; }

    public FeatureMap? LayersPicture { get; }

    public GlyphEncoder Encoder { get; }

    public GlyphLevel[] Source { get; }

    public PatchScales Scales { get; }

    /// <summary>The effect's silhouettes, around a glyph whose distances are so many times finer than the style's pixels.</summary>
    public Outline[] Outlines(FloatPlane glyph, float scale, Compute compute) => Array.ConvertAll(
        Layers?.Outlines(glyph, scale, compute) ?? [new(glyph, Profile.ByDistance.Edges(), float.MaxValue)],
        outline => outline.Sharpened());
}
