using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Imaging;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Likewise.Engine.Video;

/// <summary>
/// Weighs the pieces that meet in a seam, at each pixel of the full frame, by how like it the key's own frame is there. The seam
/// then follows the outline in the clip, however coarse the lattice.
/// </summary>
/// <param name="picture">The frame being painted.</param>
/// <param name="exposure">See <see cref="AnchorField.Exposure"/>.</param>
/// <param name="keyFrame">The frame that the key was painted on.</param>
internal readonly struct SeamGuide(Image picture, Vector128<float> exposure, KeySampler keyFrame)
{
    /// <summary>The difference, summed over the channels, at which a piece's weight falls to a quarter.</summary>
    private const float Tolerance = 80;

    /// <summary>The frame's block at a corner, two rows to a vector. Beyond the border it repeats the last pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReadFrame(int left, int top, out ColorLanes upper, out ColorLanes lower)
    {
        upper = new ColorLanes(Vector256.Create(Row(left, top), Row(left, top + 1))).Times(exposure);
        lower = new ColorLanes(Vector256.Create(Row(left, top + 2), Row(left, top + 3))).Times(exposure);
    }

    /// <summary>Scales a piece's weights by how well the key's frame, read from a place, fits the frame's block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Weigh(Vector2 place, in ColorLanes frameUpper, in ColorLanes frameLower, ref Floats upper, ref Floats lower)
    {
        keyFrame.ReadNearest(place.X, place.Y, out Vector256<int> keyUpper, out Vector256<int> keyLower);
        upper /= Misfit(frameUpper, new(keyUpper));
        lower /= Misfit(frameLower, new(keyLower));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Misfit(in ColorLanes a, in ColorLanes b)
    {
        Floats apart = (Vector256.Abs(a.Red - b.Red) + Vector256.Abs(a.Green - b.Green) + Vector256.Abs(a.Blue - b.Blue)) * (1 / Tolerance);
        Floats misfit = (apart * apart) + Floats.One;
        return misfit * misfit;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe Vector128<int> Row(int left, int y)
    {
        int width = picture.Width, start = FastMath.Clamp(y, picture.Height - 1) * width, last = width - 1;
        ref int row = ref Unsafe.Add(ref Unsafe.As<byte, int>(ref MemoryMarshal.GetArrayDataReference(picture.Pixels)), start);
        Debug.Assert(picture.Channels == Image.Rgba && left >= 0);
        KeySampler.FetchAhead((byte*)Unsafe.AsPointer(ref row) + (left * Image.Rgba));
        return left + KeySampler.Block <= width
            ? Vector128.LoadUnsafe(ref row, (nuint)left)
            : Vector128.Create(
                Unsafe.Add(ref row, FastMath.Clamp(left, last)), Unsafe.Add(ref row, FastMath.Clamp(left + 1, last)),
                Unsafe.Add(ref row, FastMath.Clamp(left + 2, last)), Unsafe.Add(ref row, last));
    }
}
