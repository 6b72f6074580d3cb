using Likewise.Engine.Pixels;

namespace Likewise.Media.Stills;

/// <summary>An image file whose header has been read. It does not own its stream.</summary>
internal abstract class Still : IDisposable
{
    private const string Formats = "PNG, JPEG, WebP, GIF, BMP, TIFF, AVIF, HEIC, JPEG XL, PSD, TGA, PPM, EXR or SVG";

    public Size Size => Orientation.Apply(StoredSize);

    public abstract ImageHeader Header { get; }

    public virtual bool MayBeTransparent => true;

    public virtual bool IsAnimated => false;

    protected Size StoredSize { get; init; }

    protected Orientation Orientation { get; init; }

    public static Still Open(Stream content, MediaLimits limits, Size? vectorSize = null)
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
                FileType.Unknown => throw new MediaException($"is not an image in a known format ({Formats})"),
                _ when type.IsVideo() => throw new MediaException($"is a video, but must be an image ({Formats})"),
                _ => new MagickStill(content, type, limits),
            };
            limits.Check(still.Size.ShortSide > 0 ? still.Size : throw type.TruncatedOrDamaged());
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
