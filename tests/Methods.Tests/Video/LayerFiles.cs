using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Tests.Video;

/// <summary>Flat paint and a sitter, for the methods that take a mask and something under the paint.</summary>
public abstract class LayerFiles : VideoFiles
{
    protected static readonly byte[] Red = [200, 0, 0, 255], Blue = [0, 0, 200, 255];

    protected static Image Sitter { get; } = Resampler.Resize(
        ImageDecoder.Read(Presets.Files("portrait", "oil").Single(file => file.Field == "style").Path, Limits), new(192, 256),
        Compute.Default);

    protected static Image Flat(byte[] color, Size size) => Drawn(size.Width, size.Height, (_, _) => BitConverter.ToUInt32(color));

    /// <summary>The first run has left the sitter's nose alone. The second has it red, and a corner blue.</summary>
    protected static void AssertTwoLooks(Image scene, Image both)
    {
        Assert.Equal(Sitter.Pixel(96, 136), scene.Pixel(96, 136));
        Assert.Equal(Red, both.Pixel(96, 136));
        Assert.Equal(Blue, both.Pixel(5, 5));
    }
}
