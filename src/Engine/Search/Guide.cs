using Likewise.Engine.Pixels;

namespace Likewise.Engine.Search;

/// <summary>A pair of images that say which parts of the source suit which parts of the target.</summary>
/// <param name="Source">Of the style's size.</param>
/// <param name="Target">Of the result's size, with as many channels as the source.</param>
/// <param name="Weight">Split evenly over the channels. The alpha of a wholly opaque pair is not a channel.</param>
public sealed record Guide(Image Source, Image Target, double Weight);
