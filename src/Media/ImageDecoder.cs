using Likewise.Engine.Pixels;
using Likewise.Media.Decoding;
using Likewise.Media.Stills;

namespace Likewise.Media;

public enum ColorHandling
{
    /// <summary>A picture: its colour profile is converted to sRGB.</summary>
    ToSrgb,

    /// <summary>Data, such as normals or labels: the stored numbers are kept. Only CMYK is converted.</summary>
    AsStored,
}

public sealed record DecodeOptions
{
    public ColorHandling Color { get; init; }

    /// <summary>The size to draw an SVG at, in place of its own. Other files keep their size.</summary>
    public Size? VectorSize { get; init; }

    /// <summary>Is told of each guess.</summary>
    public Action<MediaWarning>? Warn { get; init; }
}

/// <summary>What an image file's header tells.</summary>
/// <param name="Size">The upright size.</param>
/// <param name="DecodingBytes">About the most memory that decoding takes, with the result and any child process.</param>
/// <param name="DecodingSeconds">About how long it takes on one core.</param>
public sealed record ImageHeader(Size Size, long DecodingBytes, double DecodingSeconds);

/// <summary>Reads stills into upright four-channel images with straight alpha. Every fault is a <see cref="MediaException"/>.</summary>
public static class ImageDecoder
{
    /// <summary>The upright size, from the header alone.</summary>
    public static Size Measure(string path, MediaLimits limits)
    {
        using FileStream file = FileTypes.Open(path);
        return Measure(file, limits);
    }

    /// <inheritdoc cref="Measure(string, MediaLimits)"/>
    public static Size Measure(Stream content, MediaLimits limits)
    {
        using Still still = Still.Open(content, limits);
        return still.Size;
    }

    /// <summary>Reads only the header. An SVG is reckoned at <paramref name="vectorSize"/>, if that is given.</summary>
    public static ImageHeader Inspect(string path, MediaLimits limits, Size? vectorSize = null)
    {
        using FileStream file = FileTypes.Open(path);
        return Inspect(file, limits, vectorSize);
    }

    /// <inheritdoc cref="Inspect(string, MediaLimits, Size?)"/>
    public static ImageHeader Inspect(Stream content, MediaLimits limits, Size? vectorSize = null)
    {
        using Still still = Still.Open(content, limits, vectorSize);
        return still.Header;
    }

    /// <summary>Writes and reads a few pixels, which loads the codecs. Noise is long enough to reach the checksum's vector loop.</summary>
    public static void WarmUp()
    {
        var noise = new Image(8, 8);
        new Random(0).NextBytes(noise.Pixels);
        using var file = new MemoryStream();
        ImageEncoder.Write(noise, file, "png");
        Read(file, new());
    }

    /// <summary>Starts the child process early if one of these is the path of a file that will need it. Other words are ignored.</summary>
    public static void WarmUpFor(IEnumerable<string> paths)
    {
        foreach (string path in paths)
        {
            try
            {
                // A pipe has no length, and must not be read.
                if (File.Exists(path) && new FileInfo(path) is { Length: > 0, LinkTarget: null }
                    && FileTypes.Of(path) is var type && (type == FileType.Svg || MagickStill.Reads(type)))
                {
                    DecoderPool.WarmUp(type);
                    return;
                }
            }
            catch (Exception error) when (error is MediaException or IOException)
            {
                // Whoever reads the file will report it.
            }
        }
    }

    public static Image Read(
        string path, MediaLimits limits, ColorHandling color = ColorHandling.ToSrgb, CancellationToken cancellation = default) =>
        Decode(path, limits, new() { Color = color }, cancellation);

    /// <summary>Reads a seekable stream from its start.</summary>
    public static Image Read(
        Stream content, MediaLimits limits, ColorHandling color = ColorHandling.ToSrgb, CancellationToken cancellation = default) =>
        Decode(content, limits, new() { Color = color }, cancellation);

    /// <inheritdoc cref="Read(Stream, MediaLimits, ColorHandling, CancellationToken)"/>
    public static Image Decode(Stream content, MediaLimits limits, DecodeOptions options, CancellationToken cancellation)
    {
        using Still still = Still.Open(content, limits, options.VectorSize, cancellation);
        var image = Image.Uninitialized(still.Size);
        still.Decode(image, options, cancellation);
        return image;
    }

    public static Image Decode(string path, MediaLimits limits, DecodeOptions options, CancellationToken cancellation)
    {
        using FileStream file = FileTypes.Open(path);
        return Decode(file, limits, options, cancellation);
    }
}
