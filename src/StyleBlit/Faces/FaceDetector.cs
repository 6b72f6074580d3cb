namespace Likewise.StyleBlit;

/// <summary>Finds faces and their landmarks in photos and paintings. One thread may use it at a time.</summary>
public sealed class FaceDetector
{
    private readonly IFaceDetector _detector;

    /// <summary>Makes a detector.</summary>
    /// <param name="model">The face model.</param>
    /// <param name="options">The settings, or null for the defaults.</param>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range.</exception>
    public FaceDetector(FaceModel model, FaceDetectorOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        options = (options ?? new()).Checked();
        _detector = model.Classic is { } classic ? new CascadeDetector(classic, options) : new MeshDetector(options);
    }

    /// <summary>
    /// Searches the whole picture. <see cref="FaceModel.Default"/> finds faces at any lean and up to a three-quarter view;
    /// a converted model finds those that look towards the viewer and lean by up to about 45 degrees.
    /// </summary>
    /// <param name="picture">The picture.</param>
    /// <returns>The faces, the largest first. None is not an error.</returns>
    public FaceLandmarks[] Detect(ReadOnlyFrame picture)
    {
        picture.RequirePixels(nameof(picture));
        List<FaceLandmarks> faces = _detector.Detect(picture);
        faces.Sort(static (a, b) => b.EyeDistance.CompareTo(a.EyeDistance));
        return [.. faces];
    }
}

internal interface IFaceDetector
{
    List<FaceLandmarks> Detect(in ReadOnlyFrame picture);
}
