using Likewise.Engine.Pixels;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Portrait;

/// <summary>Corrected segments: hair is red, skin green, clothes blue, and the background black or transparent.</summary>
internal static class SegmentFiles
{
    // Soft borders mix the four colours, but take up little of a picture.
    private const double MostStrayShare = 0.25;

    public static Image? Segments(this InputReader reader, FormFile? file)
    {
        if (file is null)
        {
            return null;
        }

        Image segments = reader.Guide(file).Premultiplied();
        long stray = 0, skin = 0;
        for (int at = 0; at < segments.Pixels.Length; at += Image.Rgba)
        {
            Span<byte> pixel = segments.Pixels.AsSpan(at, Image.Rgba);
            int most = Math.Max(pixel[0], Math.Max(pixel[1], pixel[2])), rest = pixel[0] + pixel[1] + pixel[2] - most;
            stray += most < 64 || (most > 170 && rest < 128) ? 0 : 1;
            skin += pixel[1] == most && most > 170 ? 1 : 0;
            pixel[3] = byte.MaxValue;
        }

        string? fault = stray > MostStrayShare * segments.Size.Area
            ? "is not in the colours of segments: red for hair, green for skin, blue for clothes, and black"
            : skin == 0 ? "shows no skin, which is green" : null;
        if (fault is not null)
        {
            throw InputReader.Refusal(file, fault);
        }

        return segments;
    }
}
