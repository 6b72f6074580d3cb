using Likewise.Engine.Pixels;
using Likewise.Media.Decoding;

namespace Likewise.Media.Stills;

/// <summary>An image file whose header has been read. It does not own its stream.</summary>
internal abstract class Still : IDisposable
{
    private const string Formats = "PNG, JPEG, WebP, GIF, BMP, TIFF, AVIF, HEIC, JPEG XL, PSD, TGA, PPM, EXR or SVG";

    /// <summary>Skia cannot be stopped either, so this is how long a caller that cancels may have to wait.</summary>
    private const double MostUnconfinedSeconds = 1.5;

    public Size Size => Orientation.Apply(StoredSize);

    public abstract ImageHeader Header { get; }

    public virtual bool MayBeTransparent => true;

    public virtual bool IsAnimated => false;

    protected Size StoredSize { get; init; }

    protected Orientation Orientation { get; init; }

    /// <summary>What may take long, or has no bound at all, is left to a child process.</summary>
    public static Still Open(Stream content, MediaLimits limits, Size? vectorSize = null, CancellationToken cancellation = default)
    {
        FileType type = FileTypes.Of(content);
        if (MagickStill.Reads(type))
        {
            return new ConfinedStill(content, limits, cancellation);
        }

        Still still = OpenUnconfined(content, limits, vectorSize);
        if (type != FileType.Svg && still.Header.DecodingSeconds <= MostUnconfinedSeconds)
        {
            return still;
        }

        using (still)
        {
            return new ConfinedStill(content, limits, vectorSize, still);
        }
    }

    public static Still OpenUnconfined(Stream content, MediaLimits limits, Size? vectorSize = null)
    {
        FileType type = FileTypes.Of(content);
        Still? still = null;
        try
        {
            still = type switch
            {
                FileType.Png or FileType.Jpeg or FileType.WebP or FileType.Gif or FileType.Bmp => new SkiaStill(content, type),
                FileType.Svg => new SvgStill(content, limits, vectorSize),
                FileType.Zip => throw new MediaException($"is a zip, but must be an image ({Formats})"),
                _ when type.IsVideo() => throw new MediaException($"is a video, but must be an image ({Formats})"),
                _ when MagickStill.Reads(type) => new MagickStill(content, type, limits),
                _ => throw new MediaException($"is not an image in a known format ({Formats})"),
            };
            if (still.Size.ShortSide <= 0)
            {
                throw type.TruncatedOrDamaged();
            }

            limits.Check(still.Size);
            return still;
        }
        catch (EndOfStreamException)
        {
            throw type.Truncated();
        }
        catch (MediaException)
        {
            still?.Dispose();
            throw;
        }
    }

    /// <summary>Fills a four-channel image of <see cref="Size"/>.</summary>
    public void Decode(Image upright, DecodeOptions options, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Image stored = Orientation == default ? upright : Image.Uninitialized(StoredSize);
        DecodeStored(stored, options, cancellation);
        if (options.Warn is { } warn && IsAnimated)
        {
            warn(new("first_frame_only", "is an animation, and only its first frame is used"));
        }

        if (stored != upright)
        {
            Orientation.Apply(stored, upright);
        }
    }

    public virtual void Dispose()
    {
    }

    protected static void Convert(Image stored, ColorEncoding encoding, DecodeOptions options)
    {
        encoding.ToSrgb(stored);
        if (encoding.IsHdr)
        {
            options.Warn?.Invoke(MediaWarning.ToneMapped);
        }
    }

    protected abstract void DecodeStored(Image stored, DecodeOptions options, CancellationToken cancellation);
}
