using Likewise.Contracts;
using Likewise.StyleBlit;
using SkiaSharp;

namespace Likewise.Api.Live;

/// <summary>The package's camera loop between two JPEGs. A frame begins with the caller's tag, which its answer repeats.</summary>
internal sealed class LivePainter(FaceTracker tracker, PortraitStylizer stylizer, int maxPixels)
{
    private const string Field = "frame";
    private const int TagBytes = 4, SmallestSide = 32, LargestSide = 4096;

    // A third of the bytes of a job's JPEG, since 24 of them a second must fit a home line.
    private static readonly SKJpegEncoderOptions Jpeg = new(85, SKJpegEncoderDownsample.Downsample420, SKJpegEncoderAlphaOption.Ignore);

    private SKImageInfo _layout;
    private byte[] _pixels = [];

    /// <summary>Returns the tag, a byte that counts the faces, and the painted frame.</summary>
    public unsafe byte[] Paint(byte[] message)
    {
        using var content = SKData.CreateCopy(message.AsSpan(Math.Min(TagBytes, message.Length)));
        using SKCodec codec = (content.AsSpan() is [0xFF, 0xD8, ..] ? SKCodec.Create(content) : null)
            ?? throw new BadInputException(Field, $"must be {TagBytes} bytes of your own and then a JPEG");
        Fit(codec.Info.Width, codec.Info.Height);
        fixed (byte* pixels = _pixels)
        {
            if (codec.GetPixels(_layout, (nint)pixels) != SKCodecResult.Success)
            {
                throw new BadInputException(Field, "is a damaged or truncated JPEG");
            }

            var frame = new Frame(new(_layout.Width, _layout.Height), _pixels);
            ReadOnlySpan<FaceLandmarks> faces = tracker.Track(frame);
            stylizer.Stylize(frame, faces, frame);

            // Without a colour space, no profile is written into each frame.
            using var pixmap = new SKPixmap(_layout.WithColorSpace(null), (nint)pixels);
            using SKData painted = pixmap.Encode(Jpeg)!;
            return [.. message.AsSpan(0, TagBytes), (byte)faces.Length, .. painted.AsSpan()];
        }
    }

    private void Fit(int width, int height)
    {
        if ((long)width * height > maxPixels || Math.Min(width, height) < SmallestSide || Math.Max(width, height) > LargestSide)
        {
            throw new BadInputException(
                Field, $"is {width}x{height}, but may have {maxPixels} pixels, and from {SmallestSide} to {LargestSide} on a side");
        }

        if ((width, height) != (_layout.Width, _layout.Height))
        {
            _layout = new(width, height, SKColorType.Rgba8888, SKAlphaType.Unpremul, SKColorSpace.CreateSrgb());
            _pixels = new byte[_layout.BytesSize];
            tracker.Reset();
            stylizer.Reset();
        }
    }
}
