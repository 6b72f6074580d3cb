namespace Likewise.StyleBlit;

/// <summary>
/// Plain StyleBlit (Sýkora et al. 2019, algorithm 1): paints a target guide with chunks of a <see cref="GuideStyle"/>.
/// It allocates only when the size of the frames changes. One thread may use it at a time.
/// </summary>
public sealed class GuideStylizer
{
    private readonly GuideStyle _style;
    private readonly ChunkOptions _options;
    private Buffers? _buffers;
    private bool _isFresh;

    /// <summary>Makes a stylizer.</summary>
    /// <param name="style">The painting and its guide.</param>
    /// <param name="options">How chunks are cut. The error is the sum of the differences of the guide's three channels.</param>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range.</exception>
    public GuideStylizer(GuideStyle style, ChunkOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(style);
        (_style, _options) = (style, (options ?? new()).Checked());
    }

    /// <summary>Paints one frame. Chunks of the previous frame stay where they still fit, so that an animation holds still.</summary>
    /// <param name="target">The target's guide, at most 16384 pixels a side. Its alpha carries over to the result.</param>
    /// <param name="result">A frame of the same upright size, in any format and rotation. It may be the target itself.</param>
    /// <exception cref="ArgumentException">The frames differ in size, or overlap in part.</exception>
    [MethodImpl(Kernel.Hot)]
    public void Stylize(ReadOnlyFrame target, Frame result)
    {
        Require.Compatible(target, result);
        var (width, height) = (target.Layout.UprightWidth, target.Layout.UprightHeight);
        Require.InRange(Math.Max(width, height), 1, Mosaic.MaxSide, nameof(target));
        if (_buffers?.Guide.Width != width || _buffers.Guide.Height != height)
        {
            _buffers =
                new(new(width, height), new(width, height), new(width, height, new int[width * height]), new(_options, 1, width * height));
            Reset();
        }

        var (guide, colors, mosaic, grower) = _buffers;
        guide.Frame.CopyFrom(target);
        Span<int> offsets = mosaic.Offsets;
        for (int i = 0; i < offsets.Length; i++)
        {
            offsets[i] = guide.Pixels[i] >> 24 == 0 ? Mosaic.Outside : _isFresh ? Mosaic.Empty : Math.Max(offsets[i], Mosaic.Empty);
        }

        var (area, guides) = (new Box(0, 0, width, height), new ColorGuides(_style, guide));
        grower.Cover(mosaic, area, area, ref guides, _isFresh);
        _isFresh = false;
        SeamVote.Paint(mosaic, 0, _options.VoteRadius, _style.Colors, colors);
        for (int i = 0; i < offsets.Length; i++)
        {
            uint alpha = guide.Pixels[i] >> 24, color = colors.Pixels[i];
            colors.Pixels[i] = alpha == 0 ? 0 : (color & ~Rgba.Opaque) | (((color >> 24) * alpha / 255) << 24);
        }

        result.CopyFrom(colors.Frame);
    }

    /// <summary>Forgets the previous frame. Call it between unrelated pictures.</summary>
    public void Reset() => _isFresh = true;

    private sealed record Buffers(Picture Guide, Picture Colors, Mosaic Mosaic, ChunkGrower Grower);

    private readonly struct ColorGuides(GuideStyle style, Picture target) : IGuidePair
    {
        private const int Unusable = 1 << 16;

        private readonly uint[] _source = style.Guide.Pixels;
        private readonly uint[] _target = target.Pixels;
        private readonly int _targetWidth = target.Width;

        public Box Source { get; } = new(0, 0, style.Guide.Width, style.Guide.Height);

        public int Lookup(int x, int y)
        {
            var (sourceY, sourceX) = Math.DivRem(style.Nearest(_target[(y * _targetWidth) + x]), Source.Right);
            return Mosaic.Offset(sourceX - x, sourceY - y);
        }

        [MethodImpl(Kernel.Inline)]
        public int Error(int x, int y, int sourceX, int sourceY)
        {
            uint guide = _source[(sourceY * Source.Right) + sourceX];
            return (int)guide < 0 ? GuideStyle.Distance(guide, _target[(y * _targetWidth) + x]) : Unusable;
        }
    }
}
