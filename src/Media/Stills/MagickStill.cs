using System.Buffers.Binary;
using System.Globalization;
using System.IO.MemoryMappedFiles;
using ImageMagick;
using Likewise.Engine.Pixels;

namespace Likewise.Media.Stills;

/// <summary>A TIFF's first page, a PSD's composite, the primary image of a HEIC or AVIF, or a JPEG XL, PPM, TGA or EXR.</summary>
internal sealed class MagickStill : Still
{
    private readonly Stream _content;
    private readonly FileType _type;
    private readonly bool _hasAlpha;
    private readonly int _sampleBytes;

    public MagickStill(Stream content, FileType type, MediaLimits limits)
    {
        (_content, _type) = (content, type);
        Truncation.Refuse(content, type);
        if (type is FileType.Avif or FileType.Heic)
        {
            CheckCodedSizes(content, limits);
        }

        using MagickImage header = MagickLibrary.NewImage();
        WithBytes(header, bytes => header.Ping(bytes, Settings()));
        StoredSize = new((int)Math.Min(header.Width, int.MaxValue), (int)Math.Min(header.Height, int.MaxValue));
        _sampleBytes = (int)Math.Clamp((header.Depth + 7) / 8, 1, 8);
        Orientation = Orientation.FromExif((int)header.Orientation);

        // Of these, only decoding tells.
        _hasAlpha = header.HasAlpha || type is FileType.Tiff or FileType.Psd or FileType.Exr;
    }

    public override ImageHeader Header
    {
        get
        {
            // Beside the result and its turned copy, ImageMagick holds a picture of its own, and each codec one in its own depth.
            (int bytes, double seconds) = _type switch
            {
                FileType.JpegXl => (48, 1.2e-7),
                FileType.Avif or FileType.Heic => (16 + (12 * _sampleBytes), 1e-7),
                FileType.Tiff or FileType.Psd or FileType.Exr => (12 + (6 * _sampleBytes), _sampleBytes * 2e-8),
                _ => (12, 1e-8),
            };
            return new(Size, Size.Area * bytes, (Size.Area * seconds) + (_content.Length * 1e-8));
        }
    }

    public override bool MayBeTransparent => _hasAlpha;

    public override bool IsAnimated => _type == FileType.Avif && IsSequence(_content);

    public static bool Reads(FileType type) => type is FileType.Tiff or FileType.Avif or FileType.Heic or FileType.JpegXl
        or FileType.Psd or FileType.Pnm or FileType.Tga or FileType.Exr;

    /// <summary>Whether an AVIF has a track beside its picture.</summary>
    public static bool IsSequence(Stream avif) => Chunk.InFile(avif).Any(box => box.Type == "moov");

    protected override void DecodeStored(Image stored, DecodeOptions options, CancellationToken cancellation)
    {
        bool isLinearExr = _type == FileType.Exr && options.Color == ColorHandling.ToSrgb && !IsFromFfmpeg();
        if (isLinearExr && OpenExr.IsAvailable)
        {
            OpenExr.Read(_content, ExrEncoding(options), stored);
            return;
        }

        using MagickImage image = MagickLibrary.NewImage();
        WithBytes(image, bytes => image.Read(bytes, Settings()));
        if (isLinearExr)
        {
            // That reading has only shown the file to be whole.
            OpenExr.ReadWithFfmpeg(_content, ExrEncoding(options), stored);
            return;
        }

        ColorEncoding? encoding = ApplyProfile(image, options) ? null : Encoding(image, options);
        if (image.ColorSpace is not (ColorSpace.sRGB or ColorSpace.RGB or ColorSpace.Gray or ColorSpace.LinearGray))
        {
            image.ColorSpace = ColorSpace.sRGB;
        }

        MagickLibrary.CopyPixels(image, _type, stored);
        if (encoding is not null)
        {
            Convert(stored, encoding, options);
        }
    }

    // The decoder allocates every picture at its size before cropping, which its header does not report (ISO 23008-12).
    private static void CheckCodedSizes(Stream heif, MediaLimits limits)
    {
        IEnumerable<Chunk> boxes = Chunk.InFile(heif);
        foreach (string parent in new[] { "meta", "iprp", "ipco" })
        {
            boxes = boxes.Where(box => box.Type == parent).SelectMany(box => box.Children(heif, skip: parent == "meta" ? 4 : 0));
        }

        foreach (byte[] extent in boxes.Where(box => box.Type == "ispe" && box.End - box.Start == 12).Select(box => box.Read(heif)))
        {
            limits.Check(new(BinaryPrimitives.ReadInt32BigEndian(extent.AsSpan(4)), BinaryPrimitives.ReadInt32BigEndian(extent.AsSpan(8))));
        }
    }

    /// <summary>Converts from the embedded profile where that is wanted and possible, and tells whether it did.</summary>
    private bool ApplyProfile(MagickImage image, DecodeOptions options)
    {
        // A lossy JPEG XL arrives as linear sRGB, whatever the profile of its original was.
        if ((options.Color == ColorHandling.AsStored && image.ColorSpace != ColorSpace.CMYK)
            || (_type == FileType.JpegXl && image.ColorSpace == ColorSpace.RGB)
            || !image.HasProfile("icc"))
        {
            return false;
        }

        try
        {
            return image.TransformColorSpace(ColorProfiles.SRGB);
        }
        catch (MagickException)
        {
            options.Warn?.Invoke(
                MediaWarning.ColorGuessed("has a colour profile that cannot be used, so its numbers were taken as they are"));
            return false;
        }
    }

    /// <summary>What the numbers of a picture without a profile mean, or null if they are to be kept.</summary>
    private ColorEncoding? Encoding(MagickImage image, DecodeOptions options)
    {
        if (image.ColorSpace == ColorSpace.CMYK)
        {
            options.Warn?.Invoke(MediaWarning.ColorGuessed("is CMYK without a profile, so its colours may be brighter than in print"));
        }

        if (options.Color == ColorHandling.AsStored)
        {
            return null;
        }

        if (image.GetAttribute("heic:cicp")?.Split('/') is [var primaries, var transfer, ..])
        {
            return new(
                (Primaries)int.Parse(primaries, CultureInfo.InvariantCulture), (Transfer)int.Parse(transfer, CultureInfo.InvariantCulture));
        }

        if (_type == FileType.Exr)
        {
            return ExrEncoding(options);
        }

        return image.ColorSpace is ColorSpace.RGB or ColorSpace.LinearGray ? new(Primaries.Srgb, Transfer.Linear) : null;
    }

    private ColorEncoding ExrEncoding(DecodeOptions options)
    {
        bool isLinear = !IsFromFfmpeg();
        options.Warn?.Invoke(MediaWarning.ColorGuessed(isLinear
            ? "is an EXR, so it was taken as linear light, and cut off at white"
            : "is an EXR from ffmpeg, so it was taken as sRGB"));
        return new(Primaries.Srgb, isLinear ? Transfer.Linear : Transfer.Srgb);
    }

    // EXR holds linear light, but ffmpeg stores a frame's numbers in it as they are, and signs its work.
    private bool IsFromFfmpeg()
    {
        Span<byte> header = stackalloc byte[1024];
        _content.Position = 0;
        header = header[.._content.ReadAtLeast(header, header.Length, throwOnEndOfStream: false)];
        return header.IndexOf("writer\0string\0\u0004\0\0\0lavc"u8) >= 0;
    }

    private MagickReadSettings Settings()
    {
        var settings = new MagickReadSettings
        {
            Format = _type switch
            {
                FileType.Tiff => MagickFormat.Tiff,
                FileType.Avif => MagickFormat.Avif,
                FileType.Heic => MagickFormat.Heic,
                FileType.JpegXl => MagickFormat.Jxl,
                FileType.Psd => MagickFormat.Psd,
                FileType.Pnm => MagickFormat.Pnm,
                FileType.Tga => MagickFormat.Tga,
                _ => MagickFormat.Exr,
            },
            FrameIndex = 0,
            FrameCount = 1,
        };
        settings.SetDefine(MagickFormat.Tiff, "ignore-layers", true);
        return settings;
    }

    // Through a stream, some coders would call back for every byte; through a path, ImageMagick would interpret its name.
    private unsafe void WithBytes(MagickImage image, Action<ReadOnlySpan<byte>> read)
    {
        if (_content.Length > Array.MaxLength)
        {
            throw new MediaException($"is a {_type.Name()} file of over 2 GB");
        }

        int length = (int)_content.Length;
        if (_content is not FileStream file)
        {
            var memory = (MemoryStream)_content;
            ArraySegment<byte> bytes = memory.TryGetBuffer(out ArraySegment<byte> own) ? own : memory.ToArray();
            MagickLibrary.Run(image, _type, () => read(bytes));
            return;
        }

        using var map =
            MemoryMappedFile.CreateFromFile(file, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        using MemoryMappedViewAccessor view = map.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read);
        MagickLibrary.Run(image, _type, () => read(new((void*)view.SafeMemoryMappedViewHandle.DangerousGetHandle(), length)));
    }
}
