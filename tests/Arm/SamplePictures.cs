using Likewise.Engine.Appearance;
using Likewise.Engine.Artistic;
using Likewise.Engine.DynamicText;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Portrait;
using Likewise.Engine.Search;
using Likewise.Engine.Text;
using Likewise.Engine.Threads;
using Likewise.Engine.Video;
using Likewise.StyleBlit;

namespace Likewise.Arm;

/// <summary>Paints the samples, to be compared between processors. Inputs and results are raw RGBA, and inputs are of one width.</summary>
internal sealed class SamplePictures(string inputs, string results)
{
    private const int Width = 192, AnimationFrames = 8;

    public void PaintAll()
    {
        Directory.CreateDirectory(results);
        Compute compute = Compute.Default;
        Write("guided",
            Synthesizer.Run(new(Read("guided-style"), [new(Read("guided-source"), Read("guided-target"), 2)]), new(), compute).Result);
        Write("text", new TextStyle(Glyph("text-source"), Read("text-style"), new(), compute).Apply(Glyph("text-target"), compute));
        Write("artistic", ArtisticTransfer.Run(Read("artistic-painting"), Read("artistic-farm"), new(), compute).Picture);
        ScenePair seasons = ScenePair.Align(Read("appearance-winter"), Read("appearance-summer"), compute)!;
        Write("appearance", AppearanceTransfer.Run(seasons, Read("appearance-farm"), null, new(), compute).Picture);

        PaintDynamicText(compute);

        Image[] frames = [.. Enumerable.Range(0, 4).Select(number => Panned(Read("portrait-target"), 3 * number))];
        var video =
            new SpanPainter((first, count) => frames.Skip(first).Take(count).Select(frame => new ClipFrame(frame)), frames[0].Size, new());
        Write("video", video.Paint(new(0, frames.Length, Read("portrait-style"), null), new MemoryStream(), compute).Last());
        PaintPortraits(frames);
    }

    private static Image Panned(Image picture, int pixels) =>
        new(Width, picture.Height, Image.Rgba, [.. picture.Pixels[(pixels * Image.Rgba)..], .. picture.Pixels[..(pixels * Image.Rgba)]]);

    /// <summary>A frame of the result, and the same set into a photo.</summary>
    private void PaintDynamicText(Compute compute)
    {
        Image[] frames = [.. Enumerable.Range(1, AnimationFrames).Select(number => Read($"dynamic-text-style-{number}"))];
        var scanner = new AnimationScanner(frames[0].Size, frames.Length, AnimationFrames / 2, KeyframeChoice.Motion);
        Array.ForEach(frames, scanner.Add);
        Animation animation = scanner.Finish();
        Figure source = Figure.OfGlyph(Resampler.Resize(Glyph("dynamic-text-source").Mask, animation.Size, compute), compute);
        Figure target = Figure.OfGlyph(Glyph("dynamic-text-target").Mask, compute);
        Animator animator = DynamicTextTransfer.Match(animation, source, target, new(), compute);
        Image result = Image.Uninitialized(animator.Size), canvas = Image.Uninitialized(animator.Size);
        animator.Render(frames[^1], result, compute);
        Write("dynamic-text", result);

        var embedder = new Embedder(animation, source, animator, canvas.Size, Blend.Poisson, compute);
        embedder.SetBackground(Resampler.Resize(Read("appearance-farm"), canvas.Size, compute), compute);
        embedder.Embed(result, canvas, compute);
        Write("dynamic-text-embedded", canvas);
    }

    private void PaintPortraits(Image[] frames)
    {
        Frame painting = PortraitPainter.FrameOf(Read("portrait-style"));
        var style = PortraitStyle.Create(painting, new FaceDetector(FaceModel.Default, new() { MaxFaces = 1 }).Detect(painting)[0]);
        var tracker = new FaceTracker(FaceModel.Default, new() { MaxFaces = 1 });
        FaceLandmarks[] faces =
            Array.ConvertAll(frames, frame => new FaceLandmarks(tracker.Track(PortraitPainter.FrameOf(frame))[0].Points));
        File.WriteAllText(Path.Combine(results, "landmarks"), string.Concat<FaceLandmarks>(faces));
        PortraitOptions[] modes =
            [new(), new() { Mode = PortraitMode.Full }, new() { Mode = PortraitMode.Person },
                new() { Mode = PortraitMode.Person, Colors = PortraitColors.Photo }];
        foreach (PortraitOptions options in modes)
        {
            var stylizer = new PortraitStylizer(style, options);
            var layout = new FrameLayout(frames[0].Height, Width, PixelFormat.Nv21) { Rotation = FrameRotation.Clockwise90 };
            byte[] pixels = new byte[layout.ByteCount];
            for (int i = 0; i < frames.Length; i++)
            {
                // With no face a frame is only converted, here into a camera's format.
                var frame = new Frame(layout, pixels);
                new PortraitStylizer(style).Stylize(PortraitPainter.FrameOf(frames[i]), [], frame);
                stylizer.Stylize(frame, [faces[i]], frame);
            }

            File.WriteAllBytes(Path.Combine(results, $"portrait-{options.Mode}-{options.Colors}"), pixels);
        }
    }

    private GlyphShape Glyph(string name) => new(GlyphMask.Read(Read(name), Ink.Auto, Compute.Default)!.Mask, Compute.Default);

    private Image Read(string name)
    {
        byte[] pixels = File.ReadAllBytes(Path.Combine(inputs, name));
        return new(Width, pixels.Length / (Width * Image.Rgba), Image.Rgba, pixels);
    }

    private void Write(string name, Image picture) => File.WriteAllBytes(Path.Combine(results, name), picture.Pixels);
}
