namespace Likewise.StyleBlit;

internal interface ICanvasPainter
{
    /// <summary>Paints the cells of a face's mosaic into a picture of the canvas's size.</summary>
    void Paint(FaceCanvas face, FaceGuides guides, Picture colors);
}

/// <summary>Paints a canvas with StyleBlit's chunks.</summary>
/// <param name="options">How they are cut and joined.</param>
/// <param name="capacity">The cells of the largest canvas.</param>
internal sealed class ChunkPainter(ChunkOptions options, int capacity) : ICanvasPainter
{
    private readonly ChunkGrower _grower = new(options, 2, capacity);

    public void Paint(FaceCanvas face, FaceGuides guides, Picture colors)
    {
        var pair = new FaceGuides.Pair(guides, face.Level);
        _grower.Cover(face.Mosaic, face.Area, ref pair, face.IsFresh);
        if (options.VoteRadius <= 1)
        {
            SeamVote.PaintCorners(face.Mosaic, face.Area, options.VoteRadius, face.Level.Colors, colors);
        }
        else
        {
            SeamVote.Paint(face.Mosaic, face.Area, 1, options.VoteRadius, face.Level.Colors, colors);
        }
    }
}
