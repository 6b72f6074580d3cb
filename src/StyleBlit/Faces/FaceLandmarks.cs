using System.Globalization;

namespace Likewise.StyleBlit;

/// <summary>
/// The 68 points of a face in the order of iBUG 300-W and dlib, in upright pixels. (0, 0) is the middle of the top left pixel.
/// </summary>
public sealed class FaceLandmarks
{
    /// <summary>The number of points.</summary>
    public const int Count = 68;

    private readonly Vector2[] _points = new Vector2[Count];

    /// <summary>Makes a face whose <see cref="Points"/> are yet to be filled in.</summary>
    public FaceLandmarks()
    {
    }

    /// <summary>Copies 68 points.</summary>
    /// <param name="points">The points.</param>
    /// <exception cref="ArgumentException">They are not 68 points of a face.</exception>
    public FaceLandmarks(ReadOnlySpan<Vector2> points)
    {
        FaceShape.Check(points, nameof(points));
        points.CopyTo(_points);
    }

    /// <summary>The points, which a camera loop may overwrite for each frame.</summary>
    public Span<Vector2> Points => _points;

    /// <summary>The distance between the middles of the eyes, the usual measure of a face's size.</summary>
    public float EyeDistance => FaceShape.EyeDistance(_points);

    /// <summary>Reads one point a line as <c>x y</c>, 68 lines a face. Blank lines and anything after <c>#</c> are skipped.</summary>
    /// <param name="text">The lines. A comma, a semicolon or a tab may also part x from y.</param>
    /// <returns>At least one face.</returns>
    /// <exception cref="FormatException">The text is something else. The message names the line.</exception>
    public static FaceLandmarks[] Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return LandmarkText.Parse(text);
    }

    /// <summary>The points as <see cref="Parse"/> reads them.</summary>
    /// <returns>68 lines, each ending in a line feed.</returns>
    public override string ToString() =>
        string.Concat(_points.Select(point => string.Create(CultureInfo.InvariantCulture, $"{point.X} {point.Y}\n")));
}
