namespace Likewise.StyleBlit;

/// <summary>The settings of a <see cref="FaceDetector"/> or a <see cref="FaceTracker"/>.</summary>
public sealed record FaceDetectorOptions
{
    internal const int MostFaces = 64;

    /// <summary>The most faces to report, from 1 to 64. A tracker that has this many stops looking for more, which saves time.</summary>
    public int MaxFaces { get; init; } = 4;

    /// <summary>
    /// The width of the smallest face to look for, from 0.01 to 1 of the frame's short side. Halving it quadruples the search.
    /// </summary>
    public float SmallestFace { get; init; } = 0.1f;

    internal FaceDetectorOptions Checked()
    {
        Require.InRange(MaxFaces, 1, MostFaces);
        Require.InRange(SmallestFace, 0.01f, 1);
        return this;
    }
}
