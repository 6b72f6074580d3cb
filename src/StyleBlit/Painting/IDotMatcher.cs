namespace Likewise.StyleBlit;

/// <summary>
/// Finds a face's strokes for each dot instead of each cell, which takes too long for live frames.
/// It may be given several faces at once.
/// </summary>
internal interface IDotMatcher
{
    /// <summary>Paints the strokes of the dots, and returns the offset from each dot to one of the swatches'.</summary>
    Mosaic Paint(Canvas canvas, Underpainting underpainting, Sketch sketch, Picture dots);
}
