namespace Likewise.StyleBlit;

/// <summary>Finds a face's strokes for each dot instead of each cell, which takes too long for live frames.</summary>
internal interface IDotMatcher
{
    /// <summary>The offset from each dot to one of the swatches'.</summary>
    Mosaic Match(Canvas canvas, Underpainting underpainting, Sketch sketch);
}
