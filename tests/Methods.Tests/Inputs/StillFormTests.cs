using System.IO.Compression;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Requests;
using SkiaSharp;

namespace Likewise.Methods.Tests.Inputs;

public sealed class StillFormTests : SmallSamples
{
    private const string Turned = "convert IN -rotate 270 -quality 98 OUT.jpg";

    private static readonly string[] Forms =
    [
        "convert IN -interlace PNG OUT.png",
        "convert IN PNG64:OUT.png",
        "convert IN +dither -colors 255 PNG8:OUT.png",
        "convert IN -fx 0.299*r+0.587*g+0.114*b -colorspace Gray OUT.png",
        "convert IN -quality 98 -interlace JPEG OUT.jpg",
        "convert IN -quality 98 -colorspace CMYK OUT.jpg",
        Turned,
        "convert IN -quality 98 OUT.webp",
        "convert IN +dither OUT.gif",
        "convert IN OUT.bmp",
        "convert IN -compress LZW OUT.tiff",
        "ffmpeg -v error -i IN -crf 4 -cpu-used 8 -pix_fmt yuv444p OUT.avif",
        "heif-enc -q 95 -p preset=ultrafast IN -o OUT.heic",
    ];

    public static TheoryData<string> GlyphMethods =>
        [.. Catalog.Methods.Where(method => method.Inputs.Contains(TypedText.Font)).Select(method => method.Name)];

    /// <summary>Each run gives every still a different form, and is compared with a run on plain PNGs of the same pixels.</summary>
    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_form_gives_the_result_of_a_clean_file(string method)
    {
        Form clean = Clean(method);
        int[] stills = [.. Enumerable.Range(0, clean.Files.Count).Where(i => !Clip.IsClip(clean.Files[i].Path))];
        foreach (string[] commands in Forms.Chunk(stills.Length))
        {
            Form dressed = clean, plain = clean;
            foreach (var (index, command) in stills.Zip(commands))
            {
                string original = clean.Files[index].Path, path = Convert(original, command);
                path = Save(command == Turned ? WithExifTurn(File.ReadAllBytes(path)) : File.ReadAllBytes(path));
                Image decoded = ImageDecoder.Read(path, Limits);
                Assert.True(LumaError(ImageDecoder.Read(original, Limits), decoded) < 4, command);
                (dressed, plain) = (With(dressed, index, path), With(plain, index, Save(decoded)));
            }

            Assert.True(Result(method, plain).SequenceEqual(Result(method, dressed)), string.Join("; ", commands));
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_style_is_converted_from_its_profile(string method)
    {
        Form clean = Clean(method);
        int style = clean.Files.ToList().FindIndex(file => file.Field == "style");
        string original = clean.Files[style].Path;
        bool moves = Clip.IsClip(original);
        List<string> wide = (moves ? Frames(original) : [ImageDecoder.Read(original, Limits)]).ConvertAll(InAdobeRgb);
        List<Image> decoded = wide.ConvertAll(path => ImageDecoder.Read(path, Limits));

        Assert.Equal(
            Result(method, With(clean, style, moves ? SaveZip(decoded, i => Path.GetFileName(wide[i])) : Save(decoded[0]))),
                Result(method, With(clean, style, moves ? Zip(wide) : wide[0])));
    }

    [Theory]
    [MemberData(nameof(GlyphMethods))]
    public void A_glyph_may_come_in_any_colours(string method)
    {
        Form clean = Clean(method);
        int target = clean.Files.ToList().FindIndex(file => file.Field == "target");
        string glyph = Convert(clean.Files[target].Path, "convert IN -alpha off -threshold 50% PNG24:OUT.png");
        Image expected = FirstPicture(With(clean, target, glyph));
        foreach (string command in new[] { "-negate OUT.png", "+level 20%,90% OUT.png",
            "-quality 90 OUT.jpg", "-background black -alpha shape PNG32:OUT.png" })
        {
            Assert.True(LumaError(expected, FirstPicture(With(clean, target, Convert(glyph, $"convert IN {command}")))) < 12, command);
        }

        Image FirstPicture(Form form) =>
            Run(method, form)[0].Path is var path && Clip.IsClip(path) ? Frames(path)[0] : ImageDecoder.Read(path, Limits);
    }

    private static byte[] WithExifTurn(byte[] jpeg) =>
        [.. jpeg[..2], 0xFF, 0xE1, 0, 34, .. "Exif\0\0MM\0*"u8, 0, 0, 0, 8, 0,
            1, 0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, 6, 0, 0, 0, 0, 0, 0, .. jpeg[2..]];

    private static double LumaError(Image expected, Image actual)
    {
        Assert.Equal(expected.Size, actual.Size);
        return expected.Pixels.Chunk(4).Zip(actual.Pixels.Chunk(4)).Average(pair =>
            Math.Abs(Luma(pair.First) - Luma(pair.Second)) * pair.First[3] / 255);

        static double Luma(byte[] pixel) => (0.299 * pixel[0]) + (0.587 * pixel[1]) + (0.114 * pixel[2]);
    }

    private byte[] Result(string method, Form form) => File.ReadAllBytes(Run(method, form)[0].Path);

    private string InAdobeRgb(Image image)
    {
        using var adobe = SKColorSpace.CreateRgb(SKColorSpaceTransferFn.TwoDotTwo, SKColorSpaceXyz.AdobeRgb);
        using var wide = SKBitmap.Decode(Save(image), new(image.Width, image.Height, SKColorType.Rgba8888, SKAlphaType.Unpremul, adobe));
        using SKData encoded = wide.Encode(SKEncodedImageFormat.Png, 100);
        return Save(encoded.ToArray());
    }

    private string Zip(List<string> paths)
    {
        string path = NewPath();
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        paths.ForEach(file => zip.CreateEntryFromFile(file, Path.GetFileName(file)));
        return path;
    }
}
