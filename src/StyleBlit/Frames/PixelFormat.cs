namespace Likewise.StyleBlit;

/// <summary>How a frame's bytes hold its colours.</summary>
public enum PixelFormat
{
    /// <summary>Red, green, blue and straight alpha, a byte each.</summary>
    Rgba,

    /// <summary>Blue, green, red and straight alpha, a byte each.</summary>
    Bgra,

    /// <summary>A luma plane, then a plane of U, V pairs at half the width and height.</summary>
    Nv12,

    /// <summary>As <see cref="Nv12"/>, with V before U.</summary>
    Nv21,

    /// <summary>
    /// A luma plane, then a U plane and a V plane at half the width and height.
    /// With <see cref="FrameLayout.ChromaPixelStride"/> it is also Android's YUV_420_888.
    /// </summary>
    I420,
}

/// <summary>The standard by which a frame's luma and chroma stand for red, green and blue.</summary>
public enum YuvMatrix
{
    /// <summary>That of JPEG, standard-definition video and Android's camera.</summary>
    Bt601,

    /// <summary>That of high-definition video and iOS's camera.</summary>
    Bt709,
}
