namespace Likewise.StyleBlit;

/// <summary>Finds faces and their landmarks in photos and paintings. One thread may use it at a time.</summary>
public sealed class FaceDetector
{
    private readonly MeshDetector _detector;

    /// <summary>Makes a detector.</summary>
    /// <param name="model">The face model.</param>
    /// <param name="options">The settings, or null for the defaults.</param>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range.</exception>
    public FaceDetector(FaceModel model, FaceDetectorOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        _detector = new((options ?? new()).Checked(), new FaceNetworks().InTurn, batch: 1);
    }

    /// <summary>Searches the whole picture for faces at any lean and up to a three-quarter view.</summary>
    /// <param name="picture">The picture.</param>
    /// <returns>The faces, the largest first. None is not an error.</returns>
    public FaceLandmarks[] Detect(ReadOnlyFrame picture)
    {
        picture.RequirePixels(nameof(picture));
        return [.. _detector.Detect(picture)];
    }
}
