using System.Runtime.InteropServices;

namespace Likewise.StyleBlit;

/// <summary>An ensemble of regression trees that moves a mean face onto a picture (Kazemi and Sullivan 2014).</summary>
/// <param name="Mean">The mean face in a unit square.</param>
/// <param name="Stages">The regressors, in order.</param>
internal sealed record ShapePredictor(Vector2[] Mean, ShapeStage[] Stages)
{
    public const int MaxStages = 64;

    /// <summary>Why it could not run safely, or null.</summary>
    public string? Fault()
    {
        Span<Vector2> enlarged = stackalloc Vector2[FaceLandmarks.Count];
        Picture.Scaling(100).Apply(Mean, enlarged);
        return FaceShape.Fault(enlarged) is null
            ? Stages.Select(stage => stage.Fault()).FirstOrDefault(fault => fault is not null)
            : "its mean shape is not a face";
    }

    /// <summary>Finds the landmarks, in upright pixels, from a start that places the unit square on the face.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Fit(in ReadOnlyFrame frame, Similarity start, Span<Vector2> face)
    {
        Affine toStored = start.Then(frame.Layout.UprightToStored);
        Span<int> intensities = stackalloc int[ShapeStage.MaxProbes];
        Mean.CopyTo(face);
        foreach (ShapeStage stage in Stages)
        {
            Probe(frame, stage.Probes, Similarity.Fit(Mean, face), face, toStored, intensities);
            stage.Apply(intensities, MemoryMarshal.Cast<Vector2, float>(face));
        }

        start.Apply(face, face);
    }

    [MethodImpl(Kernel.Hot)]
    private static void Probe(
        in ReadOnlyFrame frame, ShapeProbe[] probes, Similarity pose,
            ReadOnlySpan<Vector2> face, Affine toStored, Span<int> intensities)
    {
        FrameLayout layout = frame.Layout;
        var (turn, stride, size) = (pose.Then(toStored), layout.RowStride, layout.IsYuv ? 1 : 4);
        Span<Vector2> anchors = stackalloc Vector2[FaceLandmarks.Count];
        toStored.Apply(face, anchors);
        for (int i = 0; i < probes.Length; i++)
        {
            Vector2 point = anchors[probes[i].Landmark] + turn.Turn(probes[i].Step) + new Vector2(0.5f);
            intensities[i] =
                (Math.Clamp((int)point.Y, 0, layout.Height - 1) * stride) + (Math.Clamp((int)point.X, 0, layout.Width - 1) * size);
        }

        // A loop of its own lets the reads, which miss the cache, overlap.
        ReadOnlySpan<byte> pixels = frame.Pixels;
        foreach (ref int place in intensities[..probes.Length])
        {
            place = size == 1 ? pixels[place] : (pixels[place] + pixels[place + 1] + pixels[place + 2]) / 3;
        }
    }
}

/// <summary>A pixel to read, as a step from a landmark of the mean face.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct ShapeProbe(int Landmark, Vector2 Step);
