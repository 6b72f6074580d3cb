using BenchmarkDotNet.Attributes;
using Likewise.Engine;
using Likewise.Engine.Pixels;
using Likewise.Engine.Portrait;
using Likewise.Media;
using Likewise.Methods.Requests;
using Likewise.StyleBlit;

namespace Likewise.Benchmarks;

/// <summary>Portraits at 768x1024 on one thread. The oil preset, swaying from side to side, stands in for the camera.</summary>
public class PortraitBenchmarks
{
    private readonly Image _painting = ImageDecoder.Read(Presets.Files("portrait", "oil")[0].Path, new MediaLimits());
    private readonly FaceLandmarks _face = FaceLandmarks.Parse(File.ReadAllText(Presets.Files("portrait", "oil")[1].Path))[0];
    private readonly FaceModel _model = FaceModel.Default;
    private readonly Image[] _frames;
    private readonly Image _result;
    private readonly FaceTracker _tracker;
    private readonly PortraitStyle _style;
    private readonly PortraitStylizer _faceOnly;
    private readonly PortraitStylizer _full;
    private readonly PortraitStylizer _person;
    private int _frame;

    public PortraitBenchmarks()
    {
        (_style, _tracker, _result) = (PrepareStyle(), new(_model), _painting.Clone());
        (_faceOnly, _full) = (new(_style), new(_style, new() { Mode = PortraitMode.Full }));
        _person = new(_style, new() { Mode = PortraitMode.Person });
        _frames = [.. Enumerable.Range(0, 16).Select(i => Sheared(0.08 * Math.Sin(i * Math.PI / 8)))];
    }

    [Benchmark]
    public PortraitStyle PrepareStyle() => PortraitStyle.Create(PortraitPainter.FrameOf(_painting), _face);

    [Benchmark]
    public FaceLandmarks[] Detect() => new FaceDetector(_model).Detect(PortraitPainter.FrameOf(_painting));

    [Benchmark]
    public int Track() => _tracker.Track(NextFrame()).Length;

    [Benchmark]
    public void TrackAndPaintFace() => TrackAndPaint(_faceOnly);

    [Benchmark]
    public void TrackAndPaintFull() => TrackAndPaint(_full);

    [Benchmark]
    public void TrackAndPaintPerson() => TrackAndPaint(_person);

    [Benchmark]
    public void PaintPhotoAtBest() =>
        new PortraitPainter(_style, new() { MaxFaces = 1 }, Quality.Best, [_face], new() { Threads = 1 })
            .PaintInPlace(_painting.Clone(), [_face], null, null);

    private Frame NextFrame() => PortraitPainter.FrameOf(_frames[_frame++ % _frames.Length]);

    private void TrackAndPaint(PortraitStylizer stylizer)
    {
        Frame frame = NextFrame();
        stylizer.Stylize(frame, _tracker.Track(frame), PortraitPainter.FrameOf(_result));
    }

    private Image Sheared(double slope)
    {
        Image frame = _painting.Clone();
        for (int y = 0; y < frame.Height; y++)
        {
            int shift = (int)(slope * (frame.Height - y)) * Image.Rgba;
            _painting.Row(y)[Math.Max(0, -shift)..^Math.Max(0, shift)].CopyTo(frame.Row(y)[Math.Max(0, shift)..]);
        }

        return frame;
    }
}
