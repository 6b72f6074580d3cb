using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using Likewise.Engine.Pixels;
using Likewise.Media.Decoding;
using Likewise.Media.Stills;
using Likewise.Media.Video;
using Likewise.Media.Zips;

namespace Likewise.Media.Tests;

/// <summary>These look at the pool of decoders, so no other test runs beside them.</summary>
[CollectionDefinition(nameof(ConfinementTests), DisableParallelization = true)]
[Collection(nameof(ConfinementTests))]
public sealed class ConfinementTests : ClipFixtures
{
    private const string Blur = "<filter id='f' filterUnits='userSpaceOnUse' x='0' y='0' width='1024' height='1024'>"
        + "<feGaussianBlur stdDeviation='40'/></filter>";

    [Fact]
    public void A_slow_drawing_is_foreseen_refused_at_the_limit_and_stopped_on_cancel()
    {
        string slow = Svg(Blur + Repeat("<circle r='9' filter='url(#f)'/>", 20_000));
        using var soon = new CancellationTokenSource(500);

        Assert.ThrowsAny<OperationCanceledException>(() => ImageDecoder.Read(slow, Limits, cancellation: soon.Token));
        AssertRefused("more than the 1 seconds", () => ImageDecoder.Read(slow, new() { MaxDecodingSeconds = 1 }));
        Assert.InRange(ImageDecoder.Inspect(Svg(Blur + Repeat("<circle r='9' filter='url(#f)'/>", 150)), Limits).DecodingSeconds, 5, 20);
        Assert.Equal(255, ImageDecoder.Read(Svg("<circle r='9'/>"), Limits)[2, 2, 3]);
    }

    [Fact]
    public void A_drawing_that_takes_more_memory_than_its_header_says_is_refused()
    {
        // Each group has a canvas of its own.
        string layers = Svg(Repeat("<g opacity='0.99'><rect width='1024' height='1024'/>", 190) + Repeat("</g>", 190));
        AssertRefused("MB of memory", () => ImageDecoder.Read(layers, Limits));
    }

    [Fact]
    public void A_vast_drawing_is_reckoned_without_building_its_tree()
    {
        string vast = Svg(Repeat("<circle cx='5' cy='5' r='9'/>", 490_000));
        long before = GC.GetAllocatedBytesForCurrentThread();
        ImageHeader header = ImageDecoder.Inspect(vast, Limits);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
        Assert.InRange(header.DecodingBytes, 800 << 20, 4L << 30);
    }

    [Fact]
    public void Many_files_share_one_process_which_is_replaced_if_it_dies()
    {
        Save(Ramps(64, 48));
        Make("convert clean.png frame.tiff");
        using (ZipArchive zip = ZipFile.Open(PathOf("frames.zip"), ZipArchiveMode.Create))
        {
            Enumerable.Range(0, 50).ToList().ForEach(i => zip.CreateEntryFromFile(PathOf("frame.tiff"), $"{i}.tiff"));
        }

        int first = NextDecoder();
        Assert.All(Frames(Clip.Open(PathOf("frames.zip"), Limits)), frame => Assert.Equal(Ramps(64, 48).Pixels, frame.Pixels));
        Assert.Equal(first, NextDecoder());

        using var decoder = Process.GetProcessById(first);
        decoder.Kill();
        decoder.WaitForExit();
        Assert.Equal(Ramps(64, 48).Pixels, ImageDecoder.Read(PathOf("frame.tiff"), Limits).Pixels);

        static int NextDecoder()
        {
            DecoderProcess process = DecoderPool.Take();
            DecoderPool.Return(process, long.MaxValue);
            return process.Id;
        }
    }

    [Fact]
    public void A_jpeg_goes_to_a_child_only_if_its_scans_make_it_slow()
    {
        byte[] jpeg = File.ReadAllBytes(Make("convert -size 3000x3000 xc:gray -interlace JPEG scans.jpg"));
        byte[] lastScan = jpeg[jpeg.AsSpan().LastIndexOf([(byte)0xFF, (byte)0xDA])..^2];
        byte[] slow = [.. jpeg[..^2], .. Enumerable.Repeat(lastScan, 90).SelectMany(scan => scan), .. jpeg[^2..]];
        using Still usual = Still.Open(new MemoryStream(jpeg), Limits), confined = Still.Open(new MemoryStream(slow), Limits);
        var picture = new Image(3000, 3000);
        confined.Decode(picture, new(), default);

        Assert.IsType<SkiaStill>(usual);
        Assert.IsType<ConfinedStill>(confined);
        Assert.InRange(picture[9, 9], 120, 135);
    }

    [Fact]
    public void An_ffmpeg_that_overspends_is_killed()
    {
        string[] endless = ["-v", "error", "-f", "lavfi", "-i", "testsrc2", "-f", "null", "-"];
        AssertRefused("seconds", () => Tool.Ffmpeg.Read(FileType.Mp4, endless, new(1L << 30, 0.1), _ => { }, _ => { }, default));
        AssertRefused("memory", () => Tool.Ffmpeg.Read(FileType.Mp4, endless, new(1 << 20, 60), _ => { }, _ => { }, default));
    }

    [Fact]
    public void Threads_share_one_zip_reader()
    {
        Write("zip", new(new(64, 48), Timeline.Constant(20, 10)), i => Ramps(64, 48, frame: i));
        using var zip = new ZipReader(PathOf("written"), Limits);

        Parallel.For(0, 400, i => Assert.Equal(i % 20, NumberOf(zip.ReadImage(i % 20))));
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private string Svg(string content) => Save(Encoding.UTF8.GetBytes($"<svg width='1024' height='1024'>{content}</svg>"));
}
