using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Video.Tracking;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Likewise.Engine.Video.Painting;

/// <summary>
/// Weighs the pieces that meet in a seam, at each of their samples of the full frame, by how like it the key's own frame is there. The seam
/// then follows the outline in the clip, however coarse the lattice.
/// </summary>
/// <param name="picture">The frame being painted.</param>
/// <param name="exposure">See <see cref="AnchorField.Exposure"/>.</param>
/// <param name="keyFrame">The frame that the key was painted on.</param>
internal readonly struct SeamGuide(Image picture, Vector4 exposure, KeySampler keyFrame)
{
    // The differences at which a fit falls to a quarter. Fur and foliage vary in brightness, so hue tells things apart better.
    private const float LightTolerance = 40;
    private const float HueTolerance = 18;

    /// <summary>The change in a channel, over two pixels, from which an edge is so sharp that a seam must follow it to the pixel.</summary>
    private const byte SharpStep = 48;

    /// <summary>Whether the square of two blocks by two at a corner may have such an edge.</summary>
    public bool IsSharp(int left, int top)
    {
        const int Side = 2 * KeySampler.Block;
        if (left < 1 || top < 1 || left + Side >= picture.Width || top + Side >= picture.Height)
        {
            return true;
        }

        Debug.Assert(picture.Channels == Image.Rgba && picture.Size.Contains(left - 1, top - 1, Side + 2, Side + 2));
        ref byte row = ref picture[left, top];
        int stride = picture.Width * Image.Rgba;
        Vector256<byte> steepest = default;
        for (int y = 0; y < Side; y++, row = ref Unsafe.Add(ref row, stride))
        {
            steepest = Vector256.Max(steepest, Vector256.Max(Step(ref row, Image.Rgba), Step(ref row, stride)));
        }

        return Vector256.GreaterThanAny(steepest, Vector256.Create(SharpStep));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<byte> Step(ref byte middle, int apart)
        {
            Vector256<byte> before = Vector256.LoadUnsafe(ref Unsafe.Subtract(ref middle, apart));
            Vector256<byte> after = Vector256.LoadUnsafe(ref Unsafe.Add(ref middle, apart));
            return Vector256.Max(before, after) - Vector256.Min(before, after);
        }
    }

    /// <summary>Asks for a square of the frame, and for its match in the key's frame, which are soon to be compared.</summary>
    public unsafe void Fetch(int left, int top, Vector2 place, int side)
    {
        keyFrame.Fetch(place, side);
        nint stride = picture.Width * Image.Rgba, start = ((top - 1) * stride) + ((left + (side / 2)) * Image.Rgba);
        FastMath.PrefetchRows((byte*)Unsafe.AsPointer(ref picture[0, 0]) + start, stride, side + 2);
    }

    /// <summary>The frame's samples from a corner. Beyond the border it repeats the last pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReadFrame(int left, int top, int pitch, out FrameBlock block)
    {
        var upper = new ColorLanes(Vector256.Create(Row(left, top, pitch), Row(left, top + pitch, pitch)));
        var lower = new ColorLanes(Vector256.Create(Row(left, top + (2 * pitch), pitch), Row(left, top + (3 * pitch), pitch)));
        block = new(upper.Times(exposure), lower.Times(exposure), pitch);
    }

    /// <summary>From 0 to 1 for each pixel: how well the key's frame, read from a place, fits the frame's block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fit(Vector2 place, in FrameBlock block, out Floats upper, out Floats lower)
    {
        keyFrame.ReadNearest(place.X, place.Y, block.Pitch, out Vector256<int> keyUpper, out Vector256<int> keyLower);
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
    private Vector128<int> Row(int left, int y, int pitch)
    {
        int width = picture.Width, start = FastMath.Clamp(y, picture.Height - 1) * width, last = width - 1;
        ref int row = ref Unsafe.Add(ref Unsafe.As<byte, int>(ref MemoryMarshal.GetArrayDataReference(picture.Pixels)), start);
        Debug.Assert(picture.Channels == Image.Rgba && left >= 0);
        return left + Vector256<int>.Count <= width
            ? FastMath.Shuffle(Vector256.LoadUnsafe(ref row, (nuint)left), KeySampler.SampleOrder(pitch)).GetLower()
            : Vector128.Create(
                Unsafe.Add(ref row, FastMath.Clamp(left, last)), Unsafe.Add(ref row, FastMath.Clamp(left + pitch, last)),
                Unsafe.Add(ref row, FastMath.Clamp(left + (2 * pitch), last)),
                Unsafe.Add(ref row, FastMath.Clamp(left + (3 * pitch), last)));
    }
}

/// <summary>4x4 samples of the frame, so many pixels apart, two rows to a vector.</summary>
internal readonly record struct FrameBlock(ColorLanes Upper, ColorLanes Lower, int Pitch);
