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
    // The differences at which a fit falls to a quarter. Fur and foliage vary in brightness, so hue tells things apart better.
    private const float LightTolerance = 40;
    private const float HueTolerance = 18;

    /// <summary>The frame's block at a corner. Beyond the border it repeats the last pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReadFrame(int left, int top, out FrameBlock block)
    {
        ColorLanes upper = new ColorLanes(Vector256.Create(Row(left, top), Row(left, top + 1))).Times(exposure);
        ColorLanes lower = new ColorLanes(Vector256.Create(Row(left, top + 2), Row(left, top + 3))).Times(exposure);
        block = new(upper, lower);
    }

    /// <summary>From 0 to 1 for each pixel: how well the key's frame, read from a place, fits the frame's block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fit(Vector2 place, in FrameBlock block, out Floats upper, out Floats lower)
    {
        keyFrame.ReadNearest(place.X, place.Y, out Vector256<int> keyUpper, out Vector256<int> keyLower);
        upper = Fit(block.Upper, new(keyUpper));
        lower = Fit(block.Lower, new(keyLower));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Fit(in ColorLanes a, in ColorLanes b)
    {
        Floats light = a.Green - b.Green, redness = a.Red - b.Red - light, blueness = a.Blue - b.Blue - light;
        Floats misfit = (light * light * (1 / (LightTolerance * LightTolerance)))
            + (((redness * redness) + (blueness * blueness)) * (1 / (HueTolerance * HueTolerance))) + Floats.One;
        return Floats.One / (misfit * misfit);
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

/// <summary>A block of the frame, two rows to a vector.</summary>
internal readonly record struct FrameBlock(ColorLanes Upper, ColorLanes Lower);
