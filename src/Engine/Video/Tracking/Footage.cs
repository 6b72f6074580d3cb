using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Filters;
using Likewise.Engine.Flow;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Video.Tracking;

/// <summary>One frame at the size at which it is tracked and matched. Its alpha channel holds the mask.</summary>
internal sealed class Footage(Size frame, int scale)
{
    public Image Colors { get; } = Image.Uninitialized(frame.InSquares(scale));

    public LumaPyramid Luma { get; } = new(frame.InSquares(scale));

    /// <summary>The smallest power of two that shrinks a frame to at most this many pixels.</summary>
    public static int ScaleFor(Size frame, long maxArea)
    {
        int scale = 1;
        while (frame.InSquares(scale).Area > maxArea)
        {
            scale *= 2;
        }

        return scale;
    }

    /// <summary>The mean of the 2x2 pixels that start nearest to a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Vector128<float> ColorAt(Image image, Vector2 point)
    {
        Debug.Assert(image.Channels == Image.Rgba);
        Vector128<int> corner = FastMath.Truncate(Vector128.Floor(point.AsVector128Unsafe() + Vector128.Create(0.5f)));
        int x = corner[0], y = corner[1], width = image.Width;
        Vector128<byte> four;
        if ((uint)x < (uint)(width - 1) && (uint)y < (uint)(image.Height - 1))
        {
            ref byte upper = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(image.Pixels), (nint)((y * width) + x) * Image.Rgba);
            ref byte lower = ref Unsafe.Add(ref upper, (nint)width * Image.Rgba);
            FastMath.Prefetch((byte*)Unsafe.AsPointer(ref upper) + 192);
            FastMath.Prefetch((byte*)Unsafe.AsPointer(ref lower) + 192);
            four = Vector128.Create(Unsafe.ReadUnaligned<ulong>(ref upper), Unsafe.ReadUnaligned<ulong>(ref lower)).AsByte();
        }
        else
        {
            four = AtBorder(image, x, y).AsVector128().AsByte();
        }

        Vector128<ushort> two = Vector128.WidenLower(four) + Vector128.WidenUpper(four);
        return Vector128.ConvertToSingle((Vector128.WidenLower(two) + Vector128.WidenUpper(two)).AsInt32()) * 0.25f;
    }

    public void Load(ClipFrame source, Compute compute)
    {
        BoxShrink.Into(Colors, source.Picture, scale, compute);
        if (source.Mask is { } mask)
        {
            compute.ForRows(Colors.Width, Colors.Height, (first, end) => TakeMask(mask, first, end));
        }

        Luma.Load(Colors, compute);
    }

    /// <summary>A copy of a four-channel image, with its mirror image to the right if that is wanted.</summary>
    public static Image Unfold(Image image, bool mirror)
    {
        var result = Image.Uninitialized(mirror ? 2 * image.Width : image.Width, image.Height);
        for (int y = 0; y < image.Height; y++)
        {
            image.Row(y).CopyTo(result.Row(y));
            if (mirror)
            {
                Span<byte> right = result.Row(y)[(image.Width * Image.Rgba)..];
                image.Row(y).CopyTo(right);
                MemoryMarshal.Cast<byte, uint>(right).Reverse();
            }
        }

        return result;
    }

    /// <summary>The frame that a key was painted on, as matches see it.</summary>
    public Footage Unfold(bool mirror, Compute compute)
    {
        Image colors = Unfold(Colors, mirror);
        var result = new Footage(colors.Size, 1);
        result.Load(new ClipFrame(colors), compute);
        return result;
    }

    private static Vector4 AtBorder(Image image, int x, int y)
    {
        (x, y) = (FastMath.Clamp(x, image.Width - 1), FastMath.Clamp(y, image.Height - 1));
        int right = Math.Min(x + 1, image.Width - 1);
        Span<uint> upper = image.Words(y), lower = image.Words(Math.Min(y + 1, image.Height - 1));
        return Vector128.Create(upper[x], upper[right], lower[x], lower[right]).AsSingle().AsVector4();
    }

    private void TakeMask(Image mask, int first, int end)
    {
        for (int y = first; y < end; y++)
        {
            Span<byte> row = Colors.Row(y), coverage = mask.Row(Math.Min((y * scale) + (scale / 2), mask.Height - 1));
            for (int x = 0; x < Colors.Width; x++)
            {
                row[(4 * x) + 3] = (byte)(row[(4 * x) + 3] * coverage[Math.Min((x * scale) + (scale / 2), mask.Width - 1)] / 255);
            }
        }
    }
}
