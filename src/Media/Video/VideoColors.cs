using Likewise.Engine.Pixels;

namespace Likewise.Media.Video;

/// <summary>What a video's numbers mean: as its tags say, and else as players assume. Converting here needs no zscale.</summary>
internal sealed class VideoColors(VideoFacts stream)
{
    /// <summary>Whether it is YUV of HD size that does not name its matrix, and so is taken as BT.709 and not as BT.601.</summary>
    public bool IsGuessedHd { get; } = stream is { ColorSpace: null or "reserved", CodedSize: { Height: >= 720 } or { Width: >= 1280 } }
        && stream.PixelFormat is ['y', 'u', 'v', not 'j', ..] or ['u' or 'n', ..] or ['y', 'u', 'y', ..];

    public ColorEncoding Encoding { get; } = new(
        stream.ColorPrimaries switch
        {
            "smpte431" => Primaries.DciP3,
            "smpte432" => Primaries.DisplayP3,
            "bt2020" => Primaries.Bt2020,
            null when stream.ColorTransfer is "smpte2084" or "arib-std-b67" => Primaries.Bt2020,
            _ => Primaries.Srgb,
        },
        stream.ColorTransfer switch
        {
            "smpte2084" => Transfer.Pq,
            "arib-std-b67" => Transfer.Hlg,
            "linear" => Transfer.Linear,
            _ => Transfer.Srgb,
        });

    /// <summary>What ffmpeg's scaler must be told on the way to RGB.</summary>
    public string ScalerOption => IsGuessedHd ? ":in_color_matrix=bt709" : "";

    /// <summary>Null for the rarer kinds of video, which ffmpeg converts.</summary>
    public Yuv420? Planes(Size size, string pixelFormat)
    {
        if (Encoding.IsHdr || pixelFormat is not ("yuv420p" or "yuvj420p" or "yuva420p")
            || stream.ColorSpace is not (null or "reserved" or "bt709" or "bt470bg" or "smpte170m"))
        {
            return null;
        }

        bool isBt709 = IsGuessedHd || stream.ColorSpace == "bt709";
        var (red, blue) = isBt709 ? (Yuv420.Bt709Red, Yuv420.Bt709Blue) : (Yuv420.Bt601Red, Yuv420.Bt601Blue);
        return new(size, pixelFormat == "yuva420p", red, blue, isFullRange: pixelFormat == "yuvj420p" || stream.ColorRange == "pc");
    }
}
