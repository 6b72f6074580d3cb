using Likewise.Engine.Imaging;
using SkiaSharp;

namespace Likewise.Media.Stills;

/// <summary>A PNG, JPEG, WebP, GIF or BMP. An animation gives its first frame.</summary>
internal sealed class SkiaStill : Still
{
    private readonly Stream _content;
    private readonly FileType _type;
    private readonly SKCodec _codec;

    public SkiaStill(Stream content, FileType type)
    {
        (_content, _type, _codec) = (content, type, OpenCodec(content, type));
        StoredSize = new(_codec.Info.Width, _codec.Info.Height);
        Orientation = Orientation.FromExif((int)_codec.EncodedOrigin);
    }

    public override bool MayBeTransparent => _codec.Info.AlphaType != SKAlphaType.Opaque;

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
                ColorProfiles.Layout(image, toSrgb ? SKColorSpace.CreateSrgb() : null), (nint)pixels, options);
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

    protected override void DecodeStored(Image stored, ColorHandling color, CancellationToken cancellation)
    {
        bool toSrgb = color == ColorHandling.ToSrgb
            ? _type != FileType.Png || !ColorProfiles.PngMeansSrgb(_content)
            : _type == FileType.Jpeg && ColorProfiles.JpegIsCmyk(_content);
        Decode(_codec, _type, stored, toSrgb, SKCodecOptions.Default);
    }

    private static MediaException Fault(SKCodecResult result, FileType type) =>
        result == SKCodecResult.IncompleteInput ? type.Truncated() : type.Damaged();
}
