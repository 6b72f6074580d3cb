using System.Runtime.InteropServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;

namespace Likewise.Engine.Text;

/// <summary>A source or target on one level: the features that patches compare, and each pixel's place.</summary>
internal sealed class GlyphLevel(Size size, bool hasLayers, int step, Arena arena)
{
    /// <summary>The bytes of a pixel that the vote paints. The fourth is the shape guide, and the layers may follow.</summary>
    public const int ColorChannels = 3;

    private readonly ArraySegment<byte> _places = arena.Take(checked((int)size.InSquares(step).Area * sizeof(uint)));

    public Size Size => Features.Size;

    public FeatureMap Features { get; } = new(size, (hasLayers ? 2 : 1) * Image.Rgba, TextPyramid.PatchSize, arena);

    /// <summary>The pixels from one place to the next: 1 in a source, and the matches' step, 1 or 2, in a target.</summary>
    public int Step => step;

    public int PlacesAcross => Size.InSquares(step).Width;

    /// <summary>One <see cref="GlyphPlace"/> for each step across and down.</summary>
    public Span<uint> Places => MemoryMarshal.Cast<byte, uint>(_places.AsSpan());

    /// <summary>About the memory of all of a glyph's levels, which have twice the pixels of the finest.</summary>
    public static long PyramidBytes(Size size, bool hasLayers, int step) =>
        (size.Area * (((hasLayers ? 2 : 1) * Image.Rgba) + (sizeof(uint) / (step * step))) * 17 / 8) + (1 << 16);
}
