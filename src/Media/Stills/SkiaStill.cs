using System.Buffers.Binary;
using Likewise.Engine.Pixels;
using SkiaSharp;

namespace Likewise.Media.Stills;

/// <summary>A PNG, JPEG, WebP, GIF or BMP. An animation gives its first frame.</summary>
internal sealed class SkiaStill : Still
{
    private readonly Stream _content;
    private readonly FileType _type;
    private readonly SKCodec _codec;
    private readonly List<Box> _chunks;

    public SkiaStill(Stream content, FileType type)
    {
        (_content, _type, _codec) = (content, type, OpenCodec(content, type));
        StoredSize = new(_codec.Info.Width, _codec.Info.Height);
        _chunks = type == FileType.Png ? Box.InPng(content) : type == FileType.WebP ? Box.InWebP(content) : [];

        // Skia passes over a PNG's EXIF data, and a WebP's as most programs write it.
        Orientation = _chunks.Find(chunk => chunk.Type is "eXIf" or "EXIF") is { } exif
            ? Orientation.FromExif(exif.Read(content))
            : Orientation.FromExif((int)_codec.EncodedOrigin);
    }

    public override ImageHeader Header => new(Size, _content.Length + (Size.Area * 10), Size.Area * 2e-8);

    public override bool MayBeTransparent => _codec.Info.AlphaType != SKAlphaType.Opaque;

    public override bool IsAnimated => (_type == FileType.Png ? PngAnimation(_content, _chunks).Frames : _codec.FrameCount) > 1;

    /// <summary>What an animated PNG's header says, which Skia does not read. A plain PNG has zeros.</summary>
    public static (int Frames, int Plays) PngAnimation(Stream png, List<Box> chunks) =>
        chunks.Find(chunk => chunk.Type == "acTL")?.Read(png) is { Length: 8 } control
            ? (BinaryPrimitives.ReadInt32BigEndian(control),
                Math.Clamp(BinaryPrimitives.ReadInt32BigEndian(control.AsSpan(4)), 0, ushort.MaxValue))
            : default;

    public static SKImageInfo Layout(Image image, SKColorSpace? space) =>
        new(image.Width, image.Height, SKColorType.Rgba8888, SKAlphaType.Unpremul, space);

    public static SKCodec OpenCodec(Stream content, FileType type)
    {
        Truncation.Refuse(content, type);
        content.Position = 0;
        using SKData? copy = content is FileStream ? null : SKData.Create(content);
        SKStream stream = content is FileStream file ? new SKFileStream(file.Name) : new SKMemoryStream(copy);
        return SKCodec.Create(stream, out SKCodecResult result) ?? throw Fault(result, type);
    }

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
