namespace Likewise.Engine.Search.Kernels;

/// <summary>
/// A number of rows or of vectors a row, for which a kernel is compiled without loops. Kernels compare types instead of
/// reading members: the compiler then drops the other branches before they use up its inlining budget.
/// </summary>
internal interface ICount;

internal readonly struct One : ICount;

internal readonly struct Two : ICount;

internal readonly struct Three : ICount;

internal readonly struct Five : ICount;

internal readonly struct Seven : ICount;

internal readonly struct Any : ICount;

/// <summary>The rows of two maps' patches that a distance compares. In generic code that is compiled ahead, a property is a call.</summary>
internal readonly unsafe struct PatchRows(FeatureMap target, FeatureMap source, int patchSize, int first, int step, int count)
{
    public readonly FeatureMap Target = target, Source = source;

    /// <summary>The first byte compared of the patch around pixel (0, 0).</summary>
    public readonly byte* TargetCorner = target.DangerousAt(-(patchSize / 2), first - (patchSize / 2)),
        SourceCorner = source.DangerousAt(-(patchSize / 2), first - (patchSize / 2));

    public readonly nint TargetStride = target.Stride, SourceStride = source.Stride, PixelBytes = source.PixelBytes;
    public readonly int Step = step, Count = count, Bytes = patchSize * source.PixelBytes;
}
