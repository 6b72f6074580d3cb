using System.Collections.Concurrent;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.StyleBlit;

namespace Likewise.Engine.Portrait;

/// <summary>Finds the faces that <see cref="FaceDetector"/> would, on all of a job's threads.</summary>
public static class FaceFinder
{
    /// <summary>The views of the whole picture, which every search needs. More would often be sighted in vain.</summary>
    private const int Batch = Tiling.WholeTiles * Tiling.Turns;

    private const long BytesPerThread = 8 << 20;

    /// <summary>About the memory of one search.</summary>
    public static long EstimateMemory(Compute compute) => BytesPerThread * Math.Min(Batch, compute.Threads);

    /// <summary>The faces of an RGBA picture, the largest first.</summary>
    public static FaceLandmarks[] Find(Image picture, FaceDetectorOptions options, Compute compute)
    {
        var idle = new ConcurrentStack<FaceNetworks>();
        return [.. new MeshDetector(options.Checked(), Loop, Batch).Detect(PortraitPainter.FrameOf(picture))];

        void Loop(int count, in ReadOnlyFrame _, FaceNetworks.Step step) => compute.For(count, i =>
        {
            FaceNetworks networks = idle.TryPop(out FaceNetworks? spare) ? spare : new();
            step(i, networks, PortraitPainter.FrameOf(picture));
            idle.Push(networks);
        });
    }
}
