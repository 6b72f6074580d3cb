using System.IO.Compression;
using Likewise.Engine.Pixels;
using Likewise.Media.Video;
using Likewise.Media.Zips;

namespace Likewise.Media.Tests;

public sealed class ZipReaderTests : ClipFixtures
{
    [Fact]
    public void Names_come_in_natural_order_without_clutter()
    {
        string[] wanted = ["../up.png", "a/F1.png", "a/f02.png", "a/f10.png", "a/f99999999999999999999999.png", "b/é.png"];
        string[] clutter = ["a/", "__MACOSX/a/._f10.png", "a/.DS_Store", ".git/x", "a\\Thumbs.db"];
        using var zip = new ZipReader(Zip([.. wanted.Reverse().Concat(clutter).Select(name => (name, Array.Empty<byte>()))]), Limits);

        Assert.Equal(wanted, zip.Names);
    }

    [Fact]
    public void A_zip_of_frames_is_a_clip_at_the_given_rate()
    {
        var clip = Clip.Open(
            Zip([.. Enumerable.Range(0, 12).Reverse().Select(i => ($"f{i}.png", Png(Ramps(frame: i))))]), Limits, zipRate: 8);

        Assert.Equal(1.5, clip.Timeline.Seconds);
        Assert.Equal(Enumerable.Range(2, 10), Frames(clip, 2).Select(NumberOf));
    }

    [Fact]
    public void A_bad_frame_is_named_at_once()
    {
        byte[] png = Png(Ramps());
        AssertRefused("'2.png' is 9x9, but the first frame is 66x49", () =>
            Clip.Open(Zip(("1.png", png), ("2.png", Png(Ramps(9, 9)))), Limits));
        AssertRefused("'2.png' is a truncated PNG", () => Clip.Open(Zip(("1.png", png), ("2.png", png[..^20])), Limits));
        AssertRefused("'no tes' is not an image", () => Clip.Open(Zip(("1.png", png), ("no\ntes", "words"u8.ToArray())), Limits));
    }

    [Fact]
    public void Limits_are_checked_before_unpacking()
    {
        string many = Zip([.. Enumerable.Range(0, 30).Select(i => ($"{i}{new string('x', 50_000)}", new byte[100]))]);

        AssertRefused("has too many entries; the limit is 5", () => Open(many, new() { MaxZipEntries = 5 }));
        AssertRefused("unpacks to 3000 bytes; the limit is 2999", () => Open(many, new() { MaxZipBytes = 2999 }));
        AssertRefused("has 2 entries; the limit is 1", () => Open(Zip(("a", []), ("b", [])), new() { MaxZipEntries = 1 }));
        AssertRefused("no files", () => Open(Zip(("folder/", [])), Limits));
    }

    [Fact]
    public void A_cut_or_changed_zip_is_refused_or_gives_the_true_frame()
    {
        byte[] original = File.ReadAllBytes(Zip(("a.png", Png(Ramps(8, 8)))));
        AssertRefused("truncated", () => Open(Save(original[..^30]), Limits));
        for (int i = 0; i < original.Length; i++)
        {
            byte[] changed = [.. original];
            changed[i] ^= 0xC5;
            Exception? error = Record.Exception(() =>
            {
                using var zip = new ZipReader(Save(changed), Limits);
                Assert.Equal(Ramps(8, 8).Pixels, zip.ReadImage(0).Pixels);
            });
            Assert.True(error is null or MediaException, error?.ToString());
        }
    }

    private static void Open(string path, MediaLimits limits) => new ZipReader(path, limits).Dispose();

    private byte[] Png(Image image) => File.ReadAllBytes(Save(image));

    private string Zip(params (string Name, byte[] Content)[] entries)
    {
        using var zip = new ZipArchive(File.Create(PathOf("test.zip")), ZipArchiveMode.Create);
        foreach (var (name, content) in entries)
        {
            using Stream entry = zip.CreateEntry(name).Open();
            entry.Write(content);
        }

        return PathOf("test.zip");
    }
}
