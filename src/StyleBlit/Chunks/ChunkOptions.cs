namespace Likewise.StyleBlit;

/// <summary>How a chunk spreads from its seed (Moravcová 2019, section 3.4.2).</summary>
public enum ChunkGrowth
{
    /// <summary>From neighbour to neighbour while the error allows. The irregular seams are hard to see.</summary>
    FreeShape,

    /// <summary>To every pixel of a square around the seed whose error allows.</summary>
    Box,
}

/// <summary>How the result is cut into chunks of the style, and how they are joined.</summary>
public sealed record ChunkOptions
{
    /// <summary>
    /// The guide error at which a chunk stops growing, from 1 to 500. Higher gives larger chunks that keep
    /// more of the brushwork and less of the target.
    /// </summary>
    public int Threshold { get; init; } = 50;

    /// <summary>The shape of the chunks.</summary>
    public ChunkGrowth Growth { get; init; }

    /// <summary>The side of the square of <see cref="ChunkGrowth.Box"/>, from 2 to 1024 pixels of the style.</summary>
    public int BoxSize { get; init; } = 32;

    /// <summary>How far neighbours vote on a pixel, from 0 (hard seams) to 4. 1 is a 3x3 vote and 2 is a 5x5 vote.</summary>
    public int VoteRadius { get; init; } = 1;

    /// <summary>Picks one of many equally good mosaics. The same inputs and seed give the same pixels.</summary>
    public int Seed { get; init; }

    internal ChunkOptions Checked()
    {
        Require.InRange(Threshold, 1, 500);
        Require.InRange((int)Growth, 0, (int)ChunkGrowth.Box, nameof(Growth));
        Require.InRange(BoxSize, 2, 1024);
        Require.InRange(VoteRadius, 0, 4);
        return this;
    }
}
