using System.Diagnostics;
using System.Globalization;
using Likewise.StyleBlit;

try
{
    switch (args)
    {
        case ["prepare", var painting, var size, var style]:
            Prepare(Layout(size, PixelFormat.Rgba), File.ReadAllBytes(painting), style);
            return 0;
        case ["run", var style, var size, var frames, var results, .. var rest] when rest is [] or ["--full" or "--person"]:
            Run(ReadStyle(style), size, frames, results,
                rest is [var mode] ? Enum.Parse<PortraitMode>(mode[2..], ignoreCase: true) : PortraitMode.Face);
            return 0;
        default:
            Console.Error.WriteLine("""
                CameraLoop prepare PAINTING.rgba WIDTHxHEIGHT STYLE
                CameraLoop run STYLE WIDTHxHEIGHT FRAMES.nv12 RESULTS.nv12 [--full | --person]
                """);
            return 2;
    }
}
catch (Exception error) when (error is IOException or InvalidDataException or FormatException or ArgumentException)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}

// Once for each painting.
static void Prepare(FrameLayout layout, byte[] pixels, string stylePath)
{
    var clock = Stopwatch.StartNew();
    var painting = new ReadOnlyFrame(layout, pixels);
    FaceLandmarks face = new FaceDetector(FaceModel.Default, new() { MaxFaces = 1 }).Detect(painting).FirstOrDefault()
        ?? throw new InvalidDataException("The painting has no face.");
    PortraitStyle style = PortraitStyle.Create(painting, face);
    Console.WriteLine($"prepared in {clock.ElapsedMilliseconds} ms");
    using FileStream file = File.Create(stylePath);
    style.Save(file);
}

// The camera loop. A file of frames stands in for the camera, and each frame is painted in its own buffer.
static void Run(PortraitStyle style, string size, string framesPath, string resultsPath, PortraitMode mode)
{
    var tracker = new FaceTracker(FaceModel.Default);
    var stylizer = new PortraitStylizer(style, new() { Mode = mode });
    FrameLayout layout = Layout(size, PixelFormat.Nv12) with { IsVideoRange = true };
    byte[] buffer = new byte[layout.ByteCount];
    using FileStream camera = File.OpenRead(framesPath), screen = File.Create(resultsPath);

    var times = new List<double>();
    long allocated = 0, withFaces = 0;
    while (camera.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false) == buffer.Length)
    {
        long start = Stopwatch.GetTimestamp(), before = GC.GetAllocatedBytesForCurrentThread();

        var frame = new Frame(layout, buffer);
        ReadOnlySpan<FaceLandmarks> faces = tracker.Track(frame);
        stylizer.Stylize(frame, faces, frame);

        allocated += times.Count > 0 ? GC.GetAllocatedBytesForCurrentThread() - before : 0;
        withFaces += faces.IsEmpty ? 0 : 1;
        times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        screen.Write(buffer);
    }

    if (times.Count < 2)
    {
        throw new InvalidDataException("There are fewer than two frames.");
    }

    double[] later = [.. times.Skip(1).Order()];
    Console.WriteLine($"{times.Count} frames, {withFaces} with a face, {allocated} bytes allocated after the first");
    Console.WriteLine(
        $"ms a frame: first {times[0]:F1}, then mean {later.Average():F1}, median {later[later.Length / 2]:F1}, worst {later[^1]:F1}");
    Console.WriteLine($"peak memory {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB");
}

static PortraitStyle ReadStyle(string path)
{
    using FileStream file = File.OpenRead(path);
    return PortraitStyle.Load(file);
}

static FrameLayout Layout(string size, PixelFormat format) => size.Split('x') is [var width, var height]
    ? new(int.Parse(width, CultureInfo.InvariantCulture), int.Parse(height, CultureInfo.InvariantCulture), format)
    : throw new FormatException("A size is written as 768x1024.");
