namespace Likewise.StyleBlit;

/// <summary>How a frame's bytes hold its colours.</summary>
public enum PixelFormat
{
    /// <summary>Red, green, blue and straight alpha, a byte each.</summary>
    Rgba,

    /// <summary>Blue, green, red and straight alpha, a byte each.</summary>
    Bgra,

    /// <summary>A BT.601 luma plane, then a plane of U, V pairs at half the width and height.</summary>
    Nv12,

    /// <summary>As <see cref="Nv12"/>, with V before U.</summary>
    Nv21,
}

/// <summary>The turn that makes the stored pixels upright. Each value is its angle in degrees, as cameras report it.</summary>
public enum FrameRotation
{
    /// <summary>The pixels are stored upright.</summary>
    None = 0,

    /// <summary>The top of the scene lies along the left edge.</summary>
    Clockwise90 = 90,

    /// <summary>The pixels are stored upside down.</summary>
    Clockwise180 = 180,

    /// <summary>The top of the scene lies along the right edge.</summary>
    Clockwise270 = 270,
}

/// <summary>The size and memory layout of a frame.</summary>
/// <param name="Width">The stored width in pixels, before rotation.</param>
/// <param name="Height">The stored height in pixels, before rotation.</param>
/// <param name="Format">How the bytes hold colours.</param>
public readonly record struct FrameLayout(int Width, int Height, PixelFormat Format = PixelFormat.Rgba)
{
    internal const int MaxSide = 1 << 20;

    /// <summary>Bytes from one row of pixels or luma to the next. 0 means no padding.</summary>
    public int Stride { get; init; }

    /// <summary>Bytes from one chroma row to the next. 0 means the luma stride, made even if the width is odd.</summary>
    public int ChromaStride { get; init; }

    /// <summary>The turn that makes the frame upright. Landmarks are always in upright coordinates.</summary>
    public FrameRotation Rotation { get; init; }

    /// <summary>Whether NV12 or NV21 luma runs from 16 to 235, as from a video decoder, instead of from 0 to 255.</summary>
    public bool IsVideoRange { get; init; }

    /// <summary>The width after rotation.</summary>
    public int UprightWidth => IsSideways ? Height : Width;

    /// <summary>The height after rotation.</summary>
    public int UprightHeight => IsSideways ? Width : Height;

    /// <summary>The size of one buffer that holds all the planes.</summary>
    public int ByteCount => checked((RowStride * Height) + (IsYuv ? ChromaRowStride * ChromaRows : 0));

    internal bool IsYuv => Format is PixelFormat.Nv12 or PixelFormat.Nv21;

    internal int RowBytes => IsYuv ? Width : Width * 4;

    internal int RowStride => Stride == 0 ? RowBytes : Stride;

    internal int ChromaRowBytes => (Width + 1) & ~1;

    internal int ChromaRowStride => ChromaStride == 0 ? Math.Max(RowStride, ChromaRowBytes) : ChromaStride;

    internal int ChromaRows => (Height + 1) / 2;

    internal Similarity StoredToUpright => Rotation switch
    {
        FrameRotation.Clockwise90 => new(new(0, 1), new(Height - 1, 0)),
        FrameRotation.Clockwise180 => new(new(-1, 0), new(Width - 1, Height - 1)),
        FrameRotation.Clockwise270 => new(new(0, -1), new(0, Width - 1)),
        _ => Similarity.Identity,
    };

    private bool IsSideways => Rotation is FrameRotation.Clockwise90 or FrameRotation.Clockwise270;

    /// <summary>Checks that the planes hold the layout, and returns the chroma plane. The kernels trust this check.</summary>
    internal ReadOnlySpan<byte> CheckPlanes(ReadOnlySpan<byte> pixels, ReadOnlySpan<byte> chroma)
    {
        if (Width is < 1 or > MaxSide || Height is < 1 or > MaxSide)
        {
            throw new ArgumentException($"The frame is {Width}x{Height}; each side must be from 1 to {MaxSide}.");
        }

        if (Format is < PixelFormat.Rgba or > PixelFormat.Nv21 || (uint)Rotation > 270 || (int)Rotation % 90 != 0)
        {
            throw new ArgumentException($"The frame's format ({Format}) or rotation ({Rotation}) is not a defined value.");
        }

        CheckPlane(nameof(pixels), pixels.Length, RowBytes, RowStride, Height);
        if (!IsYuv)
        {
            return chroma.IsEmpty ? default : throw new ArgumentException($"{Format} has no chroma plane.", nameof(chroma));
        }

        chroma = chroma.IsEmpty ? pixels[(int)Math.Min(pixels.Length, (long)RowStride * Height)..] : chroma;
        CheckPlane(nameof(chroma), chroma.Length, ChromaRowBytes, ChromaRowStride, ChromaRows);
        return chroma;
    }

    private static void CheckPlane(string name, int length, int rowBytes, int stride, int rows)
    {
        if (stride < rowBytes)
        {
            throw new ArgumentException($"The stride is {stride} bytes, but a row takes {rowBytes}.", name);
        }

        // Cameras leave the padding off the last row.
        long needed = ((long)stride * (rows - 1)) + rowBytes;
        if (length < needed)
        {
            throw new ArgumentException($"The plane has {length} bytes, but its layout takes {needed}.", name);
        }
    }
}
