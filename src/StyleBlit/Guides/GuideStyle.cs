namespace Likewise.StyleBlit;

/// <summary>
/// A style with a guide of the caller's own, such as a painted sphere and its normals (Sýkora et al. 2019).
/// It is immutable, and any number of threads may share it.
/// </summary>
public sealed class GuideStyle
{
    private const int BinShift = 2;
    private const int Bins = 256 >> BinShift;

    private readonly SeedTable _table = new(Bins, Bins, Bins, 0);
    private readonly int[] _pixelOfBin = new int[Bins * Bins * Bins];

    /// <summary>Copies a style and its guide, and builds the seed lookup.</summary>
    /// <param name="style">The painting, at most 16384 pixels a side.</param>
    /// <param name="guide">
    /// Three channels of any meaning that vary smoothly over the painting. It is rescaled to the painting's size.
    /// Where either picture is more than half transparent, the painting is not used.
    /// </param>
    /// <exception cref="ArgumentException">The two differ in shape, or no pixel can be used.</exception>
    public GuideStyle(ReadOnlyFrame style, ReadOnlyFrame guide)
    {
        style.RequirePixels(nameof(style));
        guide.RequirePixels(nameof(guide));
        Require.InRange(Math.Max(style.Layout.Width, style.Layout.Height), 1, Mosaic.MaxSide, nameof(style));
        (Colors, Guide) = (Picture.From(style), Picture.From(guide));
        var scale = new Vector2((float)Colors.Width / Guide.Width, (float)Colors.Height / Guide.Height);
        if (Math.Abs((scale.X / scale.Y) - 1) > 0.02f)
        {
            throw new ArgumentException(
                $"The guide is {Guide.Width}x{Guide.Height}, but must have the shape of the style, "
                + $"which is {Colors.Width}x{Colors.Height}.",
                nameof(guide));
        }

        Guide = scale == Vector2.One ? Guide : Guide.Resize(scale, new(0, 0, Colors.Width, Colors.Height));
        if (!FillTable())
        {
            throw new ArgumentException("The style and its guide have no opaque pixel in common.", nameof(style));
        }
    }

    internal Picture Colors { get; }

    /// <summary>The guide, whose top bit says whether the pixel may be used.</summary>
    internal Picture Guide { get; }

    /// <summary>The sum of the differences of three channels.</summary>
    [MethodImpl(Kernel.Inline)]
    internal static int Distance(uint a, uint b) =>
        Kernel.Abs((byte)a - (byte)b) + Kernel.Abs((byte)(a >> 8) - (byte)(b >> 8)) + Kernel.Abs((byte)(a >> 16) - (byte)(b >> 16));

    /// <summary>The index of a pixel whose guide is nearest to the given one.</summary>
    [MethodImpl(Kernel.Inline)]
    internal int Nearest(uint guide) =>
        _pixelOfBin[_table.Find((byte)guide >> BinShift, (byte)(guide >> 8) >> BinShift, (byte)(guide >> 16) >> BinShift)];

    [MethodImpl(Kernel.Hot)]
    private bool FillTable()
    {
        bool any = false;
        uint[] guides = Guide.Pixels;
        _pixelOfBin.AsSpan().Fill(-1);
        for (int i = 0; i < guides.Length; i++)
        {
            uint guide = guides[i] &= Colors.Pixels[i] | 0x7FFFFFFF, middle = (guide & 0xFCFCFC) | 0x020202;
            int x = (byte)guide >> BinShift, y = (byte)(guide >> 8) >> BinShift, z = (byte)(guide >> 16) >> BinShift;
            int bin = (((y * Bins) + x) * Bins) + z;
            if ((int)guide < 0 && (_pixelOfBin[bin] < 0 || Distance(guide, middle) < Distance(guides[_pixelOfBin[bin]], middle)))
            {
                (_pixelOfBin[bin], any) = (i, true);
                _table.Offer(x, y, z, 0, bin);
            }
        }

        _table.Spread(1, 1);
        return any;
    }
}
