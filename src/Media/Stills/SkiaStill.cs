using System.Buffers.Binary;
using Likewise.Engine.Pixels;
using SkiaSharp;

namespace Likewise.Media.Stills;

/// <summary>A PNG, JPEG, WebP, GIF or BMP. An animation gives its first frame.</summary>
internal sealed class SkiaStill : Still
{
    /// <summary>Skia refuses a JPEG that has more.</summary>
    private const int MostScans = 100;

    private readonly Stream _content;
    private readonly FileType _type;
    private readonly SKCodec _codec;
    private readonly List<Chunk> _chunks;
    private readonly int _scans;

    public SkiaStill(Stream content, FileType type)
    {
        (_content, _type, _codec) = (content, type, OpenCodec(content, type, out _scans));
        StoredSize = new(_codec.Info.Width, _codec.Info.Height);
        _chunks = type switch
        {
            FileType.Png => Chunk.InPng(content),
            FileType.WebP => Chunk.InWebP(content),
            _ => [],
        };

        // Skia passes over a PNG's EXIF data, and a WebP's as most programs write it.
        Orientation = _chunks.Find(chunk => chunk.Type is "eXIf" or "EXIF") is { } exif
            ? Orientation.FromExif(exif.Read(content))
            : Orientation.FromExif((int)_codec.EncodedOrigin);
    }

    public override ImageHeader Header
    {
        get
        {
            // A progressive JPEG keeps every coefficient, and passes over them all in each scan.
            (int bytes, double seconds) = _type switch
            {
                FileType.Jpeg => (_scans > 1 ? 12 : 4, 5e-9 + (Math.Min(_scans, MostScans) * 2e-9)),
                FileType.Png => (IsInterlacedPng ? 12 : 4, 1.2e-8),
                FileType.WebP => (10, 1.5e-8),
                _ => (8, 8e-9),
            };
            bytes += Orientation == default ? 0 : Image.Rgba;
            return new(Size, (Size.Area * bytes) + (_content is FileStream && _type != FileType.WebP ? 0 : _content.Length),
                (Size.Area * seconds) + (_content.Length * 1e-8));
        }
    }

    public override bool MayBeTransparent => _codec.Info.AlphaType != SKAlphaType.Opaque;

    public override bool IsAnimated => (_type == FileType.Png ? PngAnimation(_content, _chunks).Frames : _codec.FrameCount) > 1;

    private bool IsInterlacedPng => _chunks.Find(chunk => chunk.Type == "IHDR")?.Read(_content) is [.., not 0];

    /// <summary>What an animated PNG's header says, which Skia does not read. A plain PNG has zeros.</summary>
    public static (int Frames, int Plays) PngAnimation(Stream png, List<Chunk> chunks) =>
        chunks.Find(chunk => chunk.Type == "acTL")?.Read(png) is { Length: 8 } control
            ? (BinaryPrimitives.ReadInt32BigEndian(control),
                Math.Clamp(BinaryPrimitives.ReadInt32BigEndian(control.AsSpan(4)), 0, ushort.MaxValue))
            : default;

    public static SKImageInfo Layout(Image image, SKColorSpace? space) =>
        new(image.Width, image.Height, SKColorType.Rgba8888, SKAlphaType.Unpremul, space);

    public static SKCodec OpenCodec(Stream content, FileType type) => OpenCodec(content, type, out _);

    public static unsafe void Decode(SKCodec codec, FileType type, Image image, bool toSrgb, SKCodecOptions options)
    {
        fixed (byte* pixels = image.Pixels)
        {
            SKCodecResult result = codec.GetPixels(
                Layout(image, toSrgb ? SKColorSpace.CreateSrgb() : null), (nint)pixels, options);
            if (result != SKCodecResult.Success)
            {
                throw Fault(result, type);
            }
        }
    }

    public override void Dispose()
    {
        _codec.Dispose();
        base.Dispose();
    }

    protected override void DecodeStored(Image stored, DecodeOptions options, CancellationToken cancellation)
    {
        bool isPicture = options.Color == ColorHandling.ToSrgb;
        ColorEncoding? labelled = isPicture && _type == FileType.Png ? PngColors.Encoding(_content, _chunks) : null;
        bool toSrgb = isPicture ? labelled is null : _type == FileType.Jpeg && IsCmyk(_content);
        Decode(_codec, _type, stored, toSrgb, SKCodecOptions.Default);
        if (labelled is not null)
        {
            Convert(stored, labelled, options);
        }
    }

    private static SKCodec OpenCodec(Stream content, FileType type, out int scans)
    {
        scans = Truncation.Refuse(content, type);
        content.Position = 0;
        SKStream stream = content is FileStream file ? new SKFileStream(file.Name) : CopyOf(content);
        return SKCodec.Create(stream, out SKCodecResult result) ?? throw Fault(result, type);
    }

    private static SKMemoryStream CopyOf(Stream content)
    {
        using var copy = SKData.Create(content.Length);
        content.ReadExactly(copy.Span);
        return new(copy);
    }

    private static bool IsCmyk(Stream jpeg)
    {
        Span<byte> segment = stackalloc byte[10];
        for (long at = 2; at + segment.Length <= jpeg.Length;)
        {
            jpeg.Position = at;
            jpeg.ReadExactly(segment);
            if (segment is [0xFF, >= 0xC0 and <= 0xCF and not (0xC4 or 0xC8 or 0xCC), .., var components])
            {
                return components == 4;
            }

            at += segment is [0xFF, not 0xFF, ..] ? 2 + BinaryPrimitives.ReadUInt16BigEndian(segment[2..]) : 1;
        }

        return false;
    }

    private static MediaException Fault(SKCodecResult result, FileType type) =>
        result == SKCodecResult.IncompleteInput ? type.Truncated() : type.Damaged();
}
