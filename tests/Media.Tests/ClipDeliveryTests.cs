using System.Buffers.Binary;
using System.Globalization;
using Likewise.Engine.Pixels;
using Likewise.Media.Video;

namespace Likewise.Media.Tests;

/// <summary>What editors and players need of a written clip, beyond its pixels.</summary>
public sealed class ClipDeliveryTests : ClipFixtures
{
    [Fact]
    public void Sound_that_cannot_be_decoded_is_not_lost_in_silence()
    {
        byte[] mov = File.ReadAllBytes(Make("ffmpeg -v error -f lavfi -i color=s=64x48 -f lavfi -i sine -t 0.2 -c:a pcm_s16le clip.mov"));
        "what"u8.CopyTo(mov.AsSpan(mov.AsSpan().LastIndexOf("sowt"u8)));

        Assert.Equal("sound_dropped", Codes(Clip.Open(Save(mov), Limits)));
    }

    [Theory]
    [InlineData("-c:a pcm_s24le -ar 48000 clip.mxf", "mp4", 0)]
    [InlineData("-c:a pcm_s24le -ar 48000 clip.mxf", "mov", 5)]
    [InlineData("-c:a:0 aac -c:a:1 libopus -c:a:2 flac clip.mkv", "webm", 0)]
    [InlineData("-c:a aac clip.mov", "mp4", 5)]
    public void Every_sound_track_and_the_timecode_are_kept(string encoding, string format, int first)
    {
        var input = Clip.Open(
            Make("ffmpeg -v error -f lavfi -i color=s=64x48:r=25 -f lavfi -i anullsrc=cl=mono -f lavfi -i sine -t 0.6 "
                + $"-map 0 -map 1 -map 2 -map 2 -metadata:s:a:2 language=deu -timecode 10:00:59:22 {encoding}"),
            Limits);
        Clip output = Write(format, input.Layout.Cut(first, input.FrameCount - first), _ => Ramps(64, 48));

        Assert.Equal([false, true, true], Enumerable.Range(0, 3).Select(IsAudible));
        Assert.Equal(input.Layout.Sound!.Tracks[2].Language, output.Layout.Sound!.Tracks[2].Language);
        Assert.Equal(first == 0 ? "10:00:59:22" : "10:01:00:02", output.Layout.Timecode?.ToString());

        bool IsAudible(int track) =>
            File.ReadAllBytes(Make($"ffmpeg -v error -i written -map 0:a:{track} -f u8 {track}.raw"))
                .Any(level => Math.Abs(level - 128) > 5);
    }

    [Theory]
    [InlineData("mp4")]
    [InlineData("mov")]
    public void A_timecode_is_kept_at_a_variable_rate(string format)
    {
        ClipLayout layout = new(new(64, 48), new(600, [0, 20, 40, 61, 80, 120])) { Timecode = Timecode.Parse("01:02:03;29", 29.97) };
        Clip clip = Write(format, layout, _ => Ramps(64, 48));

        Assert.Equal(("01:02:03;29", 29.97), (clip.Layout.Timecode?.ToString(), Math.Round(clip.Layout.Timecode!.Rate, 2)));
        Assert.Equal(Times(layout.Timeline), Times(clip.Timeline));
    }

    [Theory]
    [InlineData("00:00:59;29", 29.97, 1, "00:01:00;02")]
    [InlineData("00:09:59;29", 29.97, 1, "00:10:00;00")]
    [InlineData("01:00:00;00", 29.97, 107_892, "02:00:00;00")]
    [InlineData("00:00:59;59", 59.94, 1, "00:01:00;04")]
    [InlineData("23:59:59:23", 23.976, 2, "00:00:00:01")]
    [InlineData("1:2:3:4 -y", 25, 0, null)]
    public void A_timecode_moves_on_by_frames(string start, double rate, int frames, string? expected) =>
        Assert.Equal(expected, Timecode.Parse(start, rate)?.After(frames / rate).ToString());

    [Fact]
    public void A_glow_in_a_webm_fades_even_where_its_alpha_is_ignored()
    {
        var glow = new Image(256, 16);
        for (int i = 0; i < glow.Words().Length; i++)
        {
            glow.Words()[i] = 0x0000FFu | ((uint)i << 24);
        }

        Image read = Frames(Write("webm", new(glow.Size, Timeline.Constant(2, 25)) { HasAlpha = true }, _ => glow))[0];

        Assert.All(Enumerable.Range(0, 256), alpha => Assert.InRange(read[alpha, 8, 0] * read[alpha, 8, 3] / 255, alpha - 14, alpha + 3));
        Assert.InRange(read[2, 8, 0], 0, 50);
        Assert.InRange(read[16, 8, 0], 110, 150);
    }

    [Fact]
    public void An_mp4_declares_a_level_that_holds_its_bit_rate()
    {
        var noise = new Image(320, 240);
        var random = new Random(1);
        Clip clip = Write("mp4", new(noise.Size, Timeline.Constant(25, 25)), _ =>
        {
            random.NextBytes(noise.Pixels);
            return noise;
        });
        string printed = Run("ffprobe -v error -show_entries stream=level,bit_rate -of csv=p=0 written");
        int[] stream = Array.ConvertAll(printed.Split(','), number => int.Parse(number, CultureInfo.InvariantCulture));

        // By its size and rate it would be level 1.3, which allows 0.96 Mbit/s; 2.2 allows 5, and 3 allows 12.5.
        Assert.InRange(stream[1], 5_000_000, 12_500_000);
        Assert.Equal((30, 25), (stream[0], Frames(clip).Count));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void Prores_with_alpha_is_of_version_1_and_ends_every_slices_last_run(int count)
    {
        var sound = Clip.Open(
            Make("ffmpeg -v error -f lavfi -i color=s=32x32:d=0.28 -f lavfi -i sine=d=0.28 -c:a pcm_s16le in.mov"), Limits);
        Image[] frames = [.. Enumerable.Range(0, count).Select(Speckled)];
        Clip clip = Write(
            "mov", new(frames[0].Size, Timeline.Constant(count, 25)) { HasAlpha = true, Sound = sound.Layout.Sound }, i => frames[i]);

        Assert.All(Frames(clip).Zip(frames), pair => Assert.InRange(Difference(pair.Second, pair.First), 0, 1));
        Assert.Equal(Run("ffmpeg -v error -i in.mov -vn -f md5 -"), Run("ffmpeg -v error -i written -vn -f md5 -"));
        Span<byte> packets = File.ReadAllBytes(Make("ffmpeg -v error -i written -an -c copy -f rawvideo packets"));
        for (int i = 0; i < count; i++, packets = packets[BinaryPrimitives.ReadInt32BigEndian(packets)..])
        {
            Assert.Equal((1, 1), (packets[11], packets[25]));
            Span<byte> picture = packets[(8 + Short(packets, 8))..], slice = picture[(8 + (2 * Short(picture, 5)))..];
            for (int s = 0; s < Short(picture, 5); slice = slice[Short(picture, 8 + (2 * s++))..])
            {
                int colors = 8 + Short(slice, 2) + Short(slice, 4) + Short(slice, 6);
                Assert.Equal(s % 2 == 0 ? 2048 : 512, AlphaPixels(slice[colors..Short(picture, 8 + (2 * s))].ToArray()));
            }
        }

        static int Short(Span<byte> bytes, int at) => BinaryPrimitives.ReadUInt16BigEndian(bytes[at..]);

        static Image Speckled(int seed)
        {
            Image frame = Ramps(160, 480);
            var random = new Random(seed);
            foreach (ref uint pixel in frame.Words())
            {
                pixel -= (uint)(60 * random.Next(3)) << 24;
            }

            return frame;
        }
    }

    /// <summary>The pixels that a slice's alpha describes in whole pairs of a difference and a run (SMPTE RDD 36).</summary>
    private static int AlphaPixels(byte[] alpha)
    {
        string bits = string.Concat(alpha.Select(value => value.ToString("b8", CultureInfo.InvariantCulture)));
        return System.Text.RegularExpressions.Regex.Matches(bits, @"\G(?:1.{8}|0.{4})(?:1|0(?!0000)(?<run>.{4})|00000(?<run>.{11}))")
            .Sum(pair => 1 + Convert.ToInt32($"0{pair.Groups["run"].Value}", 2));
    }
}
