using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Video;

/// <summary>
/// Goes over from one painting of some frames to another. Each patch changes in a few frames of its own, as strokes do anyway: a fade of
/// the whole picture would show as a dip in their contrast.
/// </summary>
public sealed class Dissolve
{
    public const int Frames = 16;

    private const int FramesPerPatch = 4, PatchesAcross = 48;

    /// <summary>The frame at which each pixel starts to change.</summary>
    private readonly FloatPlane _starts;

    public Dissolve(Size size, Compute compute)
    {
        Size patches = size.InSquares(Math.Max(1, size.LongSide / PatchesAcross));
        _starts = Resampler.Resize(new FloatPlane(patches, i => PositionHash.Pick(Frames + 2 - FramesPerPatch, i)), size, compute);
    }

    /// <summary>Mixes <paramref name="next"/> into <paramref name="picture"/>, as the dissolve's frame of that index has it.</summary>
    public void Mix(Image picture, Image next, int index, Compute compute) => compute.ForEachRow(picture.Width, picture.Height, y =>
    {
        Span<uint> own = picture.Words(y), other = next.Words(y);
        Span<float> starts = _starts.Row(y);
        for (int x = 0; x < own.Length; x++)
        {
            float share = FastMath.Clamp((index + 1 - starts[x]) / FramesPerPatch, 0, 1);
            Vector4 from = PixelVector.Unpack(own[x]), to = PixelVector.Unpack(other[x]);

            // Alpha is straight, so each colour counts by its opacity.
            float alpha = FastMath.Lerp(from.W, to.W, share);
            Vector4 color = from + ((to - from) * (alpha > 0 ? share * to.W / alpha : share));
            own[x] = PixelVector.Pack(color with { W = alpha });
        }
    });
}
