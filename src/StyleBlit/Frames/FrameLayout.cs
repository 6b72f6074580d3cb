namespace Likewise.StyleBlit;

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

    /// <summary>Bytes from one chroma row to the next. 0 means the luma stride made even, or half of that for planar I420.</summary>
    public int ChromaStride { get; init; }

    /// <summary>
    /// For <see cref="PixelFormat.I420"/>, bytes from one U or V sample to the next: 1 or 2, as Android reports it. 0 means 1.
    /// </summary>
    public int ChromaPixelStride { get; init; }

    /// <summary>The turn that makes the frame upright. Landmarks are always in upright coordinates.</summary>
    public FrameRotation Rotation { get; init; }

    /// <summary>Whether left and right change places after the rotation, as in a front camera's preview.</summary>
    public bool IsMirrored { get; init; }

    /// <summary>What the luma and chroma of a YUV format mean.</summary>
    public YuvMatrix Matrix { get; init; }

    /// <summary>Whether a YUV format's luma runs from 16 to 235, as from a video decoder, instead of from 0 to 255.</summary>
    public bool IsVideoRange { get; init; }

    /// <summary>The width after rotation.</summary>
    public int UprightWidth => IsSideways ? Height : Width;

    /// <summary>The height after rotation.</summary>
    public int UprightHeight => IsSideways ? Width : Height;

    /// <summary>The size of one buffer that holds all the planes.</summary>
    public int ByteCount =>
        checked((RowStride * Height) + (IsYuv ? ChromaRowStride * ChromaRows * (Format == PixelFormat.I420 ? 2 : 1) : 0));

    internal bool IsYuv => Format >= PixelFormat.Nv12;

    internal int RowBytes => IsYuv ? Width : Width * 4;

    internal int RowStride => Stride == 0 ? RowBytes : Stride;

    /// <summary>Bytes from one U or V sample to the next.</summary>
    internal int ChromaStep => Format == PixelFormat.I420 ? Math.Max(1, ChromaPixelStride) : 2;

    internal int ChromaColumns => (Width + 1) / 2;

    internal int ChromaRowStride =>
        ChromaStride != 0 ? ChromaStride : ChromaStep == 1 ? (RowStride + 1) / 2 : Math.Max(RowStride, 2 * ChromaColumns);

    internal int ChromaRows => (Height + 1) / 2;

    internal Affine StoredToUpright => IsMirrored ? Turn.Then(new(-Vector2.UnitX, Vector2.UnitY, new(UprightWidth - 1, 0))) : Turn;

    internal Affine UprightToStored => StoredToUpright.Inverse();

    private Affine Turn => Rotation switch
    {
        FrameRotation.Clockwise90 => new Similarity(new(0, 1), new(Height - 1, 0)),
        FrameRotation.Clockwise180 => new Similarity(new(-1, 0), new(Width - 1, Height - 1)),
        FrameRotation.Clockwise270 => new Similarity(new(0, -1), new(0, Width - 1)),
        _ => Similarity.Identity,
    };

    private bool IsSideways => Rotation is FrameRotation.Clockwise90 or FrameRotation.Clockwise270;

    /// <summary>Checks the layout, and that the pixels or luma hold it. The kernels trust this check.</summary>
    internal void CheckPixels(ReadOnlySpan<byte> pixels, string name)
    {
        if (Width is < 1 or > MaxSide || Height is < 1 or > MaxSide)
        {
            throw new ArgumentException($"The frame is {Width}x{Height}; each side must be from 1 to {MaxSide}.");
        }

        if (Format is < PixelFormat.Rgba or > PixelFormat.I420 || (uint)Rotation > 270 || (int)Rotation % 90 != 0
            || Matrix is not (YuvMatrix.Bt601 or YuvMatrix.Bt709))
        {
            throw new ArgumentException(
                $"The frame's format ({Format}), rotation ({Rotation}) or matrix ({Matrix}) is not a defined value.");
        }

        if ((uint)ChromaPixelStride > (Format == PixelFormat.I420 ? 2 : 0))
        {
            throw new ArgumentException($"{nameof(ChromaPixelStride)} is {ChromaPixelStride}. It may be 1 or 2, and only for I420.");
        }

        CheckPlane(name, pixels.Length, RowBytes, RowStride, Height);
    }

    /// <summary>Checks a plane of pairs, or of U or V alone, which ends on its last sample.</summary>
    internal void CheckChroma(ReadOnlySpan<byte> plane, string name)
    {
        int rowBytes = Format == PixelFormat.I420 ? ((ChromaColumns - 1) * ChromaStep) + 1 : 2 * ChromaColumns;
        CheckPlane(name, plane.Length, rowBytes, ChromaRowStride, ChromaRows);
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
