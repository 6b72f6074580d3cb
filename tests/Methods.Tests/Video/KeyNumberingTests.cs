using Likewise.Contracts;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Video;

namespace Likewise.Methods.Tests.Video;

public sealed class KeyNumberingTests : VideoFiles
{
    // Frames without numbers of their own, as a video's are.
    private const int Unnumbered = -1;

    [Theory]
    [InlineData("keys00005.png", 1, "", 4)]
    [InlineData("key000531.png", 527, "", 4)]
    [InlineData("00005_v2.png", 1, "", 4)]
    [InlineData("v2_00005.png", 1, "", 4)]
    [InlineData("00005-1172413979.png", 1, "", 4)]
    [InlineData("1172413979_5.png", 1, "", 4)]
    [InlineData("key00004.png", 527, "", 4)]
    [InlineData("key0104.png", 1, "firstFrame=100", 4)]
    [InlineData("00005.png", Unnumbered, "firstFrame=1", 4)]
    [InlineData("00004_v2.png", Unnumbered, "", 4)]
    [InlineData("00005.png", 1, "frame=2", 2)]
    public void A_keys_number_is_read_as_its_frames_are_numbered(string name, int zipStart, string option, int frame)
    {
        MethodRequest request = Submit(name, Pan(8)[frame], zipStart, option);

        Assert.Equal([frame], (object[])request.Options["frame"]!);
        Assert.Empty(request.Warnings);
    }

    [Theory]
    [InlineData("3_v2.png", 1, "", "frame: is needed, as the name of the key '3_v2.png' could mean frame 3 or 2")]
    [InlineData("key.png", Unnumbered, "", "frame: is needed, as the name of the key 'key.png' has no frame number, and its outlines")]
    [InlineData("00008.png", Unnumbered, "", "past the end: the clip has frames 0 to 7. If your frames are numbered from 1")]
    [InlineData("00000.png", Unnumbered, "firstFrame=1", "firstFrame: is 1, but the key '00000.png' has a lower number")]
    [InlineData("key.png", Unnumbered, "firstFrame=1", "frame: is needed, as the name of the key 'key.png' has no frame number")]
    [InlineData("00002.png", Unnumbered, "firstFrame=1 frame=1", "firstFrame: applies to the keys' names")]
    public void A_number_that_cannot_be_told_is_refused(string name, int zipStart, string options, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Submit(name, Scribble(), zipStart, options)).Message);

    [Fact]
    public void A_key_a_little_off_shape_is_stretched_with_a_warning_and_one_further_off_is_refused()
    {
        MethodRequest Key(int width) => Submit("0.png", Resampler.Resize(Scene(2), new(width, 192), Compute.Default), Unnumbered, "");

        Assert.Equal("key_stretched", Assert.Single(Key(266).Warnings).Code);
        Assert.Throws<BadInputException>(() => Key(272));
    }

    [Fact]
    public void Suggested_keys_are_numbered_as_the_zips_frames_are()
    {
        (FormFile keys, int[] frames) = Suggest(Target(zipStart: 1), "count=1");

        Assert.Equal([Assert.Single(frames)], (object[])Runner(FormOf([keys, Target(zipStart: 1)])).Request.Options["frame"]!);
    }

    [Fact]
    public void Flat_paint_on_transparency_has_no_light_rim_between_pixels()
    {
        Image wide = Resampler.Resize(Scene(1), new(4 * Frame.Width, Frame.Height), Compute.Default);
        Image[] slowPan = [.. Enumerable.Range(0, 4).Select(i => Draw((x, y) => wide.Pixel(Math.Min(255, (4 * x) + i), y).ToArray()))];
        Image key = Draw((x, y) => x is > 20 and < 44 && y is > 14 and < 34 ? [200, 200, 200, 255] : [0, 0, 0, 0]);

        byte[][] pixels =
            [.. Run([Png("style", "0.png", key), Zip("target", slowPan)], "background=transparent").SelectMany(f => f.Pixels.Chunk(4))];

        Assert.Contains(pixels, pixel => pixel[3] is > 64 and < 192);
        Assert.All(pixels.Where(pixel => pixel[3] > 192), pixel => Assert.InRange(pixel[0], 198, 202));
    }

    private FormFile Target(int zipStart) =>
        Zip("target", Pan(8), i => zipStart == Unnumbered ? $"{(char)('a' + i)}.png" : $"image{zipStart + i:D5}.png");

    private MethodRequest Submit(string name, Image key, int zipStart, string options) =>
        Runner(FormOf([Png("style", name, key), Target(zipStart)], options.Split(' ', StringSplitOptions.RemoveEmptyEntries))).Request;
}
