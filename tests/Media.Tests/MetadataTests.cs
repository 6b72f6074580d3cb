using System.Diagnostics;
using Likewise.Engine.Pixels;
using Likewise.Media.Metadata;

namespace Likewise.Media.Tests;

public sealed class MetadataTests : IDisposable
{
    private static readonly PhotoMetadata Credit = new("© 2026 Ateliér \"Sud\" %w <b>", "Studio Süd", 300);

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("png", 255)]
    [InlineData("jpeg", 255)]
    [InlineData("webp", 255)]
    [InlineData("webp", 128)]
    [InlineData("webp-lossless", 255)]
    [InlineData("webp-lossless", 128)]
    [InlineData("tiff", 255)]
    [InlineData("tiff", 128)]
    public void What_is_written_is_read_back_and_the_pixels_stay(string format, byte alpha)
    {
        var picture = new Image(33, 21);
        picture.Words().Fill(((uint)alpha << 24) | 0x20_80_C0);
        ImageEncoder.Write(picture, _folder["plain"], format);
        ImageEncoder.Write(picture, _folder["signed"], format, metadata: Credit);

        Assert.Equal(Credit, Read(_folder["signed"]));
        Assert.Null(Read(_folder["plain"]).Copyright);
        Assert.Equal(ImageDecoder.Read(_folder["plain"], new()).Pixels, ImageDecoder.Read(_folder["signed"], new()).Pixels);
        Assert.Contains("Studio Süd", ExifTool("-s3", "-Artist", "-Author", _folder["signed"]), StringComparison.Ordinal);
        Assert.Equal("", ExifTool("-s3", "-Warning", _folder["signed"]));
    }

    [Theory]
    [InlineData("jpeg", "-EXIF:Copyright")]
    [InlineData("jpeg", "-IPTC:CopyrightNotice")]
    [InlineData("jpeg", "-XMP-dc:Rights")]
    [InlineData("png", "-PNG:Copyright")]
    [InlineData("png", "-EXIF:Copyright")]
    [InlineData("png", "-XMP-dc:Rights")]
    [InlineData("tiff", "-XMP-dc:Rights")]
    public void A_copyright_is_found_wherever_programs_put_it(string format, string tag)
    {
        string path = _folder[$"photo.{format}"];
        ImageEncoder.Write(new(8, 8), path, format);
        ExifTool($"{tag}=© Ateliér", "-overwrite_original", path);

        Assert.Equal("© Ateliér", Read(path).Copyright);
    }

    [Fact]
    public void Damaged_metadata_is_none()
    {
        var random = new Random(1);
        using var whole = new MemoryStream();
        ImageEncoder.Write(new(8, 8), whole, "jpeg", metadata: Credit);
        for (int trial = 0; trial < 200; trial++)
        {
            byte[] file = whole.ToArray();
            file[random.Next(4, 150)] = (byte)random.Next(256);
            Assert.DoesNotContain(MetadataReader.Read(new MemoryStream(file)).Copyright ?? "", char.IsControl);
        }
    }

    private static PhotoMetadata Read(string path)
    {
        using FileStream content = File.OpenRead(path);
        return MetadataReader.Read(content);
    }

    private static string ExifTool(params string[] arguments)
    {
        using Process tool = Process.Start(new ProcessStartInfo("exiftool", arguments) { RedirectStandardOutput = true })!;
        string output = tool.StandardOutput.ReadToEnd();
        tool.WaitForExit();
        Assert.Equal(0, tool.ExitCode);
        return output;
    }
}
