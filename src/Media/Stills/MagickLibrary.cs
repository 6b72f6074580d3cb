using ImageMagick;
using ImageMagick.Configuration;
using Likewise.Engine.Pixels;

namespace Likewise.Media.Stills;

/// <summary>
/// ImageMagick, loaded at its first use. Left alone it would guess formats, follow references and start other programs, so
/// every file's format is named, and a policy allows no other. The policy holds for the whole process. Users' files meet it only in
/// a child process.
/// </summary>
internal static class MagickLibrary
{
    private const string Policy = """
        <policymap>
          <policy domain="delegate" rights="none" pattern="*"/>
          <policy domain="filter" rights="none" pattern="*"/>
          <policy domain="path" rights="none" pattern="@*"/>
          <policy domain="path" rights="none" pattern="|*"/>
          <policy domain="coder" rights="none" pattern="*"/>
          <policy domain="coder" rights="read" pattern="{AVIF,HEIC,JXL,PSD,PSB,PNM,PPM,PGM,PBM,PAM,TGA,EXR,RSVG,TIFF64,RGBA}"/>
          <policy domain="coder" rights="read|write" pattern="TIFF"/>
        </policymap>
        """;

    private static readonly Lazy<bool> HasPolicy = new(SetPolicy);

    /// <summary>An image to read into. Call this before making any other of ImageMagick's objects.</summary>
    /// <exception cref="MediaException">Its package has no library for this system, as for a Mac with an Intel processor.</exception>
    public static MagickImage NewImage()
    {
        try
        {
            if (!HasPolicy.Value)
            {
                throw new InvalidOperationException("ImageMagick was loaded before its policy was set.");
            }

            return new();
        }
        catch (Exception error) when (error is DllNotFoundException or TypeInitializationException)
        {
            throw new MediaException("is in a format that needs ImageMagick, which cannot be loaded on this system; use PNG", error);
        }
    }

    /// <summary>Runs a read. ImageMagick only warns of much that costs pixels, so that is a fault here.</summary>
    public static void Run(MagickImage image, FileType type, Action read)
    {
        MagickException? fault = null;
        image.Warning += (_, warning) => fault ??= LosesPixels(warning.Exception) ? warning.Exception : null;
        try
        {
            read();
        }
        catch (MagickException error)
        {
            fault = error;
        }

        if (fault is null)
        {
            return;
        }

        if (fault is MagickResourceLimitErrorException or MagickCacheErrorException || fault.Message.Contains("exceeds limit"))
        {
            throw new MediaException($"is a damaged {type.Name()} file, or one that is too large to decode", fault);
        }

        throw fault.Message.Contains("support", StringComparison.OrdinalIgnoreCase) || fault.Message.Contains("not configured")
            ? new MediaException($"is a damaged {type.Name()} file, or a kind of {type.Name()} that cannot be read", fault)
            : type.TruncatedOrDamaged(fault);
    }

    public static void CopyPixels(MagickImage from, FileType type, Image to)
    {
        if (new Size((int)from.Width, (int)from.Height) != to.Size)
        {
            throw type.TruncatedOrDamaged();
        }

        // A band at a time, which spares a second copy of the whole picture.
        using IUnsafePixelCollection<byte> pixels = from.GetPixelsUnsafe();
        for (int y = 0, rows = Math.Max(1, 16_384 / to.Width); y < to.Height; y += rows)
        {
            pixels.ToByteArray(0, y, from.Width, (uint)Math.Min(rows, to.Height - y), PixelMapping.RGBA)!
                .CopyTo(to.Pixels, y * to.Width * Image.Rgba);
        }
    }

    private static bool LosesPixels(MagickException warning) =>
        warning is MagickCorruptImageWarningException || warning.Message.Contains("Premature end") || warning.Message.Contains("IO error")
        || warning.RelatedExceptions.Any(LosesPixels);

    private static bool SetPolicy()
    {
        using var folder = new ScratchFolder();
        IConfigurationFiles files = ConfigurationFiles.Default;
        files.Policy.Data = Policy;
        MagickNET.Initialize(files, folder.Path);
        if (File.Exists("/etc/fonts/fonts.conf"))
        {
            MagickNET.SetFontConfigDirectory("/etc/fonts");
        }

        // Sizes are checked from headers. These hold a file whose inner parts are larger than its header says.
        ResourceLimits.Memory = 4UL << 30;
        ResourceLimits.MaxMemoryRequest = 2UL << 30;
        ResourceLimits.Disk = 0;
        ResourceLimits.MaxProfileSize = 64 << 20;

        // The policy is read at the first request, which must come before its folder goes.
        try
        {
            using var forbidden = new MagickImage("xc:white");
            return false;
        }
        catch (MagickPolicyErrorException)
        {
            return true;
        }
    }
}
