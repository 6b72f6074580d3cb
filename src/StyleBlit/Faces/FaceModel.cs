namespace Likewise.StyleBlit;

/// <summary>
/// What <see cref="FaceDetector"/> and <see cref="FaceTracker"/> know about faces.
/// It is immutable, and any number of threads may share it.
/// </summary>
public sealed class FaceModel
{
    private FaceModel()
    {
    }

    /// <summary>MediaPipe's networks (Apache-2.0), which are part of the library. Each is unpacked when it is first needed.</summary>
    public static FaceModel Default { get; } = new();
}
