using Likewise.Engine.Imaging;

namespace Likewise.Media.Stills;

/// <summary>An image file whose header has been read. It does not own its stream.</summary>
internal abstract class Still : IDisposable
{
    private const string Formats = "PNG, JPEG, WebP, GIF, BMP, TIFF, AVIF or HEIC";

    public Size Size => Orientation.Apply(StoredSize);

    public virtual bool MayBeTransparent => true;

    protected Size StoredSize { get; init; }

    protected Orientation Orientation { get; init; }

    public static Still Open(Stream content, MediaLimits limits)
    {
        FileType type = FileTypes.Of(content);
        Still? still = null;
        try
        {
            still = type switch
            {
                FileType.Png or FileType.Jpeg or FileType.WebP or FileType.Gif or FileType.Bmp => new SkiaStill(content, type),
                FileType.Tiff => new TiffStill(content, limits),
                FileType.Avif or FileType.Heic => new HeifStill(content, type, limits),
                FileType.Mp4 or FileType.WebM or FileType.Avi => throw new MediaException($"is a video, but must be an image ({Formats})"),
                FileType.Zip => throw new MediaException($"is a zip, but must be an image ({Formats})"),
                _ => throw new MediaException($"is not an image in a known format ({Formats})"),
            };
            limits.Check(still.Size.ShortSide > 0 ? still.Size : throw type.Damaged());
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
    public void Decode(Image upright, ColorHandling color, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Image stored = Orientation == default ? upright : Image.Uninitialized(StoredSize);
        DecodeStored(stored, color, cancellation);
        if (stored != upright)
        {
            Orientation.Apply(stored, upright);
        }
    }

    public virtual void Dispose()
    {
    }

    protected abstract void DecodeStored(Image stored, ColorHandling color, CancellationToken cancellation);
}
