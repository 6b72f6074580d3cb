using Likewise.Engine.Pixels;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.DynamicText.DynamicTextFields;

namespace Likewise.Methods.DynamicText;

/// <summary>What headers tell of a request's background, which is a picture unless it has a clip.</summary>
/// <param name="File">The background.</param>
/// <param name="Size">Its size.</param>
/// <param name="Decoding">The cost of decoding a picture.</param>
/// <param name="Clip">Its clip.</param>
internal sealed record BackgroundFile(FormFile File, Size Size, Cost Decoding, Clip? Clip)
{
    /// <summary>Ultra HD. Few players show more, and a photo has several times as much.</summary>
    private const double MostStillPixels = 3840 * 2160;

    /// <summary>The size of the result.</summary>
    public Size Canvas => Clip is null ? Size.AtMost(MostStillPixels) : Size;

    public static BackgroundFile? Probe(MethodRequest request, InputReader reader)
    {
        if (request.OptionalFile(Background) is not { } file)
        {
            return null;
        }

        BackgroundFile backdrop = Of(file, reader.IsClip(file) ? reader.Clip(file, request.Optional(Fps)) : null, reader);
        if (backdrop.Canvas != backdrop.Size)
        {
            reader.Warn(file, new("background_shrunk", $"is larger than Ultra HD, so the result is {backdrop.Canvas}"));
        }

        return backdrop;
    }

    public static BackgroundFile? Reopen(MethodRequest request, InputReader reader, JobPlan plan) =>
        request.OptionalFile(Background) is { } file ? Of(file, reader.Reopen(file, plan), reader) : null;

    private static BackgroundFile Of(FormFile file, Clip? clip, InputReader reader)
    {
        if (clip is not null)
        {
            return new(file, clip.Size, default, clip);
        }

        StillHeader picture = reader.Inspect(file);
        return new(file, picture.Size, picture.Decoding, null);
    }
}
