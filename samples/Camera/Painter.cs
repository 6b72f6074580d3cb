using System.Runtime.InteropServices.JavaScript;
using System.Runtime.Versioning;
using Likewise.StyleBlit;

[assembly: SupportedOSPlatform("browser")]

namespace Likewise.Camera;

/// <summary>The package's camera loop, as the page's worker calls it. A style that is refused leaves the last one in use.</summary>
internal static partial class Painter
{
    private static readonly FaceTracker Tracker = new(FaceModel.Default);

    private static byte[] _pixels = [];
    private static PortraitStyle? _style;
    private static PortraitMode _mode;
    private static PortraitStylizer? _stylizer;

    /// <summary>The memory in which the caller puts a frame, and finds it painted.</summary>
    [JSExport]
    [return: JSMarshalAs<JSType.MemoryView>]
    public static ArraySegment<byte> Pixels(int length)
    {
        if (_pixels.Length < length)
        {
            _pixels = new byte[length];
        }

        return new(_pixels, 0, length);
    }

    /// <summary>Paints <see cref="Pixels"/> in place, and returns the number of faces.</summary>
    [JSExport]
    public static int Paint(int width, int height)
    {
        _stylizer ??= new(_style!, new() { Mode = _mode });
        var frame = new Frame(new(width, height), _pixels);
        ReadOnlySpan<FaceLandmarks> faces = Tracker.Track(frame);
        _stylizer.Stylize(frame, faces, frame);
        return faces.Length;
    }

    [JSExport]
    public static void UseMode(string mode) => (_mode, _stylizer) = (Enum.Parse<PortraitMode>(mode, ignoreCase: true), null);

    [JSExport]
    public static void UseStyleFile(byte[] file) => (_style, _stylizer) = (PortraitStyle.Load(new MemoryStream(file)), null);

    /// <summary>Without landmarks, the painting's largest face is taken.</summary>
    [JSExport]
    public static void UsePainting(byte[] pixels, int width, int height, string? landmarks)
    {
        var painting = new ReadOnlyFrame(new(width, height), pixels);
        FaceLandmarks[] faces = landmarks is null ? new FaceDetector(FaceModel.Default).Detect(painting) : FaceLandmarks.Parse(landmarks);
        if (faces.Length == 0)
        {
            throw new InvalidDataException("No face was found in it. A style is a painted portrait.");
        }

        (_style, _stylizer) = (PortraitStyle.Create(painting, faces[0]), null);
    }

    // The runtime wants an entry point, but the page calls only the methods above.
    private static void Main()
    {
    }
}
