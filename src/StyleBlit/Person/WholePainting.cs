namespace Likewise.StyleBlit;

/// <summary>
/// A style beyond its face: its parts, and what full and person mode paint from at each of its scales. Each is made when it is
/// first needed, so face mode pays for none. Any number of threads may share it.
/// </summary>
internal sealed class WholePainting
{
    // The eye distance in a portrait, as a share of the root of its area.
    private const float UsualFaceShare = 0.15f;

    // Below this eye distance no strokes are left.
    private const float SmallestFace = 48;

    private readonly Lazy<PartMap> _parts;
    private readonly Lazy<Surroundings[]> _surroundings;
    private readonly Scale[] _scales;

    public WholePainting(Picture picture, Vector2[] landmarks, Picture? parts, StyleLevel[] levels, float levelStep)
    {
        _parts = new(() => parts is null ? Figures.Find(picture.Frame, new(landmarks)) : new(parts, Similarity.Identity));
        _scales = Array.ConvertAll(levels, level => new Scale(level.EyeDistance, () =>
        {
            float scale = level.EyeDistance / FaceShape.EyeDistance(landmarks);
            return new(
                scale == 1 ? picture : picture.Resize(scale), level.WholeLandmarks,
                Parts with { FromUpright = Picture.Scaling(1 / scale).Then(Parts.FromUpright) });
        }));
        _surroundings = new(() => StyleBlit.Surroundings.Build(_scales[0].NewCells(), levels.Length, levelStep));
    }

    public PartMap Parts => _parts.Value;

    /// <summary>One for each level.</summary>
    public Surroundings[] Surroundings => _surroundings.Value;

    /// <summary>A painter's brush suits the canvas as much as the head, so its scale lies between the two.</summary>
    public PersonStyle PersonStyleFor(float faceSize, float canvasArea) =>
        Near(MathF.Sqrt(faceSize * Math.Max(faceSize, UsualFaceShare * MathF.Sqrt(canvasArea)))).Person.Value;

    public Backdrop BackdropFor(float canvasArea) => new(Near(1.3f * UsualFaceShare * MathF.Sqrt(canvasArea)).NewCells());

    private Scale Near(float faceSize) =>
        Array.FindLast(_scales, scale => scale.EyeDistance > Math.Max(0.85f * faceSize, SmallestFace)) ?? _scales[0];

    /// <summary>The cells are made for each use, since they are quick to make and large to keep.</summary>
    private sealed class Scale(float eyeDistance, Func<PaintingCells> newCells)
    {
        public float EyeDistance => eyeDistance;

        public Func<PaintingCells> NewCells => newCells;

        public Lazy<PersonStyle> Person { get; } = new(() => new(newCells()));
    }
}
