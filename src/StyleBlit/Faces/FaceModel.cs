namespace Likewise.StyleBlit;

/// <summary>
/// What <see cref="FaceDetector"/> and <see cref="FaceTracker"/> know about faces.
/// It is immutable, and any number of threads may share it.
/// </summary>
public sealed class FaceModel
{
    private const int VersionOfDefault = 2;

    private FaceModel(CascadeModel? classic) => Classic = classic;

    /// <summary>MediaPipe's networks (Apache-2.0), which are part of the library. Each is unpacked when it is first needed.</summary>
    public static FaceModel Default { get; } = new(null);

    /// <summary>Null for the default.</summary>
    internal CascadeModel? Classic { get; }

    private static ReadOnlySpan<byte> Signature => "LWFACES\n"u8;

    /// <summary>Reads the models of OpenCV and dlib. The licences of both apply to the result.</summary>
    /// <param name="openCvCascade">A Haar cascade such as <c>haarcascade_frontalface_alt2.xml</c>.</param>
    /// <param name="dlibPredictor">A predictor such as <c>shape_predictor_68_face_landmarks.dat</c>, which excludes commercial use.</param>
    /// <returns>The compact model.</returns>
    /// <exception cref="InvalidDataException">A stream holds something else, or is damaged.</exception>
    public static FaceModel Convert(Stream openCvCascade, Stream dlibPredictor)
    {
        ArgumentNullException.ThrowIfNull(openCvCascade);
        ArgumentNullException.ThrowIfNull(dlibPredictor);
        return new(new(OpenCvCascade.Read(openCvCascade), new DlibPredictor(dlibPredictor).Read()));
    }

    /// <summary>Reads what <see cref="Save"/> wrote, in this release or an earlier one.</summary>
    /// <param name="stream">The compact model. It is left open.</param>
    /// <returns>The model.</returns>
    /// <exception cref="InvalidDataException">The stream holds something else, is damaged, or is from a later release.</exception>
    public static FaceModel Load(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var reader = new EnvelopeReader(stream, Signature, VersionOfDefault, "compact face model");
        if (reader.Version < VersionOfDefault)
        {
            return new(CascadeModel.Read(reader));
        }

        reader.Finish();
        return Default;
    }

    /// <summary>
    /// Writes a converted model in a compact form, a sixth of the size of dlib's file. The file of <see cref="Default"/> only names it.
    /// </summary>
    /// <param name="stream">Where it goes. It is left open.</param>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var writer = new EnvelopeWriter(stream, Signature, Classic is null ? VersionOfDefault : 1);
        Classic?.Write(writer);
        writer.Finish();
    }
}
