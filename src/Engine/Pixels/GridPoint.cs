namespace Likewise.Engine.Pixels;

/// <summary>A place in whole units. Lists of the library's own point would be compiled in the middle of a job.</summary>
internal record struct GridPoint(int X, int Y);
