namespace Likewise.StyleBlit;

/// <summary>A square of pixels, channels last, and its place in the memory of a <see cref="NetworkRun"/>.</summary>
/// <param name="side">Its width and height.</param>
/// <param name="channels">The channels that hold values.</param>
/// <param name="step">Floats from pixel to pixel. Those past the channels are zero.</param>
/// <param name="border">Pixels of zero on every side.</param>
internal sealed class Tensor(int side, int channels, int step, int border)
{
    /// <summary>Convolutions make so many pixels at a time, and the last group may reach past the square.</summary>
    public const int PixelGroup = 4;

    public Tensor(int side, int channels)
        : this(side, channels, Kernel.WholeVectors(channels), 0)
    {
    }

    public int Side => side;

    public int Channels => channels;

    public int Step => step;

    public int RowStep => (side + (2 * border)) * step;

    /// <summary>Its pixels and those of its border, in whole groups.</summary>
    public int PixelRoom => (((side + (2 * border)) * (side + (2 * border))) + PixelGroup - 1) & -PixelGroup;

    /// <summary>The floats that it takes up, in whole cache lines.</summary>
    public int Length => ((PixelRoom * step) + 15) & ~15;

    public int Start { get; set; }

    /// <summary>Where its first pixel lies.</summary>
    public int Origin => Start + (border * (RowStep + step));
}
