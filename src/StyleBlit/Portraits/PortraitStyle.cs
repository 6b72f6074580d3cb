namespace Likewise.StyleBlit;

/// <summary>A painted portrait, prepared once for faces of every size. It is immutable, and any number of threads may share it.</summary>
public sealed class PortraitStyle
{
    /// <summary>The weight that paints the sitter's own face with the freest brush.</summary>
    public const float DefaultAppearanceWeight = 2;

    // Version 1 has no parts, version 2 always has them, and version 3 says whether it does.
    private const int Version = 3;
    private const float MaxAppearanceWeight = 8;

    // In pixels between the eyes. A smaller painting is enlarged, since its cells would be too coarse to keep a likeness.
    private const float SmallestFace = 128;
    private const float LargestFace = 320;
    private const float SmallestLevel = 28;

    // Photos, unlike live frames, also have levels that are larger than the painting, up to this.
    private const float LargestLevel = 600;

    // The palette is measured at about this size.
    private const float PaletteFace = 100;

    private const int MaxPixels = 3 << 20;
    private const int MaxSide = 4096;
    private const float LevelStep = 0.70710678f;

    private readonly Picture _picture;
    private readonly Vector2[] _landmarks;
    private readonly Picture? _givenParts;
    private readonly Lazy<Palette> _palette;
    private readonly Lazy<Surroundings[]> _surroundings;

    private PortraitStyle(Picture picture, Vector2[] landmarks, float appearanceWeight, Picture? parts)
    {
        (_picture, _landmarks, AppearanceWeight, _givenParts) = (picture, landmarks, appearanceWeight, parts);
        Parts = parts is null ? Figures.Find(picture.Frame, new(landmarks)) : new(parts, Similarity.Identity);
        ReadHairline();

        float eyes = FaceShape.EyeDistance(landmarks), own = Math.Max(1, SmallestFace / eyes), scale = own;
        for (; scale * eyes / LevelStep <= LargestLevel && scale < 2 * own * LevelStep * 1.1f; scale /= LevelStep)
        {
            FirstLiveLevel++;
        }

        var levels = new List<StyleLevel>();
        for (; scale * eyes >= SmallestLevel; scale *= LevelStep)
        {
            levels.Add(new(picture, landmarks, Parts, Hairline, levels.Count == FirstLiveLevel ? own : scale, appearanceWeight));
        }

        Levels = [.. levels];
        _palette = new(() => new(LevelNear(PaletteFace, 0).NewCells()));
        _surroundings = new(() =>
            StyleBlit.Surroundings.Build(Levels[FirstLiveLevel].NewCells(), Levels.Length - FirstLiveLevel, LevelStep));
    }

    /// <summary>Whose face is painted: the model's at 0, and the sitter's from 2 on, with ever less freedom for the brush.</summary>
    public float AppearanceWeight { get; }

    /// <summary>The largest first.</summary>
    internal StyleLevel[] Levels { get; }

    /// <summary>The level at the painting's own size.</summary>
    internal int FirstLiveLevel { get; }

    internal float[] Hairline { get; } = new float[FaceOutline.Rays];

    internal PartMap Parts { get; }

    internal Palette Palette => _palette.Value;

    /// <summary>One for each level from <see cref="FirstLiveLevel"/> on. They are made when full mode first needs them.</summary>
    internal Surroundings[] Surroundings => _surroundings.Value;

    private static ReadOnlySpan<byte> Signature => "LWSTYLE\n"u8;

    /// <summary>Crops and scales a painting around its face, and finds its parts.</summary>
    /// <param name="painting">A portrait of any size.</param>
    /// <param name="landmarks">Its face.</param>
    /// <param name="appearanceWeight">From 0 to 8, as <see cref="AppearanceWeight"/>.</param>
    /// <returns>The prepared style.</returns>
    /// <exception cref="ArgumentException">The landmarks are not a face on the painting, or the weight is out of range.</exception>
    public static PortraitStyle Create(ReadOnlyFrame painting, FaceLandmarks landmarks, float appearanceWeight = DefaultAppearanceWeight) =>
        Create(painting, landmarks, appearanceWeight, null);

    /// <summary>The same with the painting's parts, in the colours of a <see cref="PartMap"/> and at the painting's size.</summary>
    internal static PortraitStyle Create(ReadOnlyFrame painting, FaceLandmarks landmarks, float appearanceWeight, Picture? parts)
    {
        painting.RequirePixels(nameof(painting));
        ArgumentNullException.ThrowIfNull(landmarks);
        Require.InRange(appearanceWeight, 0, MaxAppearanceWeight);
        var (width, height) = (painting.Layout.UprightWidth, painting.Layout.UprightHeight);
        if (FaceShape.FaultOn(landmarks.Points, width, height) is { } fault)
        {
            throw new ArgumentException($"The landmarks are not a face on the painting: {fault}.", nameof(landmarks));
        }

        // Farther out than this, a painting is seldom in the frame.
        float eyes = landmarks.EyeDistance;
        Vector2 middle = Similarity.Center(landmarks.Points), reach = new Vector2(4.5f, 5) * eyes;
        Box crop = Box.Around([middle - reach, middle + reach]).Within(width, height);
        var picture = Picture.From(painting);
        picture = crop.Width == width && crop.Height == height ? picture : picture.Crop(crop);
        Vector2[] points = Moved(landmarks.Points, new(Vector2.UnitX, -new Vector2(crop.Left, crop.Top)));
        float scale = Math.Min(LargestScale(points), MathF.Sqrt(0.99f * MaxPixels / crop.Width / crop.Height));
        return scale >= 1
            ? new(picture, points, appearanceWeight, parts?.Crop(crop))
            : new(picture.Resize(scale), Moved(points, Picture.Scaling(scale)), appearanceWeight, parts?.Crop(crop).Resize(scale));
    }

    /// <summary>Reads what <see cref="Save"/> wrote, in this release or an earlier one.</summary>
    /// <param name="stream">The style file. It is left open.</param>
    /// <returns>The prepared style.</returns>
    /// <exception cref="InvalidDataException">The stream holds something else, is damaged, or is from a later release.</exception>
    public static PortraitStyle Load(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var reader = new EnvelopeReader(stream, Signature, Version, "style file");
        int width = reader.ReadCount(1, MaxSide, "width"), height = reader.ReadCount(1, Math.Min(MaxSide, MaxPixels / width), "height");
        float weight = reader.Read<float>();
        Vector2[] landmarks = reader.ReadAll<Vector2>(FaceLandmarks.Count);
        var picture = new Picture(width, height, reader.ReadAll<uint>(width * height));
        bool hasParts = reader.Version < Version ? reader.Version == 2 : reader.ReadCount(0, 1, "count of segments") == 1;
        Picture? parts = hasParts ? new(width, height, reader.ReadAll<uint>(width * height)) : null;
        reader.Finish();
        bool isScaled = LargestScale(landmarks) > 0.9f && Math.Max(width, height) < 12 * FaceShape.EyeDistance(landmarks);
        string? fault = FaceShape.FaultOn(landmarks, width, height)
            ?? (weight is >= 0 and <= MaxAppearanceWeight ? null : "its weight is out of range")
            ?? (isScaled ? null : "its face has the wrong size");
        if (fault is not null)
        {
            throw reader.Damaged(fault);
        }

        return new(picture, landmarks, weight, parts);
    }

    /// <summary>Writes a style file, which needs neither an image decoder nor a face model to open.</summary>
    /// <param name="stream">Where it goes. It is left open.</param>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);

        // The tables are left out: they are larger than the picture, quick to build, and free to change between releases.
        var writer = new EnvelopeWriter(stream, Signature, Version);
        writer.Write(_picture.Width);
        writer.Write(_picture.Height);
        writer.Write(AppearanceWeight);
        writer.WriteAll<Vector2>(_landmarks);
        writer.WriteAll<uint>(_picture.Pixels);
        writer.Write(_givenParts is null ? 0 : 1);
        writer.WriteAll<uint>(_givenParts?.Pixels);
        writer.Finish();
    }

    /// <summary>The number of the smallest level, from a first one on, that has about as many pixels between the eyes, or more.</summary>
    internal int NumberNear(float eyeDistance, int first) =>
        Math.Max(first, CountFinerThan(0.85f * eyeDistance) - 1);

    internal StyleLevel LevelNear(float eyeDistance, int first) => Levels[NumberNear(eyeDistance, first)];

    private int CountFinerThan(float eyeDistance)
    {
        int count = 0;
        while (count < Levels.Length && Levels[count].EyeDistance >= eyeDistance)
        {
            count++;
        }

        return count;
    }

    private void ReadHairline()
    {
        Picture parts = Parts.Picture;
        float[] skin = Array.ConvertAll(parts.Pixels, pixel => PartMap.Shares(pixel)[(int)Part.Skin]);
        FaceOutline.ReadHairline(skin, parts.Width, parts.Height, Moved(_landmarks, Parts.FromUpright), Hairline);
    }

    /// <summary>The scale at which a face is as large as a style's may be.</summary>
    private static float LargestScale(ReadOnlySpan<Vector2> face)
    {
        Box box = Box.Around(face);
        return LargestFace / Math.Max(FaceShape.EyeDistance(face), Math.Max(box.Width, box.Height) / 3f);
    }

    private static Vector2[] Moved(ReadOnlySpan<Vector2> points, Similarity move)
    {
        var moved = new Vector2[points.Length];
        move.Apply(points, moved);
        return moved;
    }
}
