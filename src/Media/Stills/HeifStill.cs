using Likewise.Engine.Imaging;
using SkiaSharp;

namespace Likewise.Media.Stills;

/// <summary>A HEIC or AVIF. ffmpeg reads plain AVIF only: it would drop alpha, tiles and rotation.</summary>
internal sealed class HeifStill : Still
{
    private readonly Stream _content;
    private readonly FileType _type;
    private readonly HeifHeader _header;

    public HeifStill(Stream content, FileType type, MediaLimits limits)
    {
        (_content, _type, _header) = (content, type, new(content));
        limits.Check(_header.CodedSize);
        StoredSize = _header.Size;
    }

    protected override void DecodeStored(Image stored, ColorHandling color, CancellationToken cancellation)
    {
        using var scratch = new ScratchFolder();
        if (_header.IsPlain)
        {
            FfmpegStill.Decode(scratch.PathOf(_content), _type, stored, deep: false, cancellation);
        }
        else
        {
            Convert(scratch, stored, cancellation);
        }

        ColorProfiles.ToSrgb(stored, color == ColorHandling.ToSrgb ? _header.Profile : null);
    }

    private void Convert(ScratchFolder scratch, Image stored, CancellationToken cancellation)
    {
        Tool.HeifConvert.Read(_type, [scratch.PathOf(_content), scratch["image.png"]], _ => { }, cancellation);

        // A file with several images gives image-1.png, image-2.png and so on.
        string? png = new[] { scratch["image.png"], scratch["image-1.png"] }.FirstOrDefault(File.Exists);
        using FileStream file = File.OpenRead(png ?? throw _type.Damaged());
        using SKCodec codec = SkiaStill.OpenCodec(file, FileType.Png);
        if (new Size(codec.Info.Width, codec.Info.Height) != stored.Size)
        {
            throw _type.Damaged();
        }

        // The pixels are upright already, whatever the EXIF data that came along says.
        SkiaStill.Decode(codec, _type, stored, toSrgb: false, SKCodecOptions.Default);
    }
}
