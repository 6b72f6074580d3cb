using Likewise.Contracts;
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
internal sealed record Backdrop(FormFile File, Size Size, Cost Decoding, Clip? Clip)
{
    public static Backdrop? Probe(MethodRequest request, InputReader reader)
    {
        if (request.OptionalFile(Background) is not { } file)
        {
            if (request.IsGiven(Blend))
            {
                throw new BadInputException(Blend.Name, $"applies only with a {Background.Name}");
            }

            return null;
        }

        if (request.Get(Transparent))
        {
            throw new BadInputException(Transparent.Name, $"leaves out every ground, so give either it or a {Background.Name}");
        }

        return Of(file, reader.IsClip(file) ? reader.Clip(file, request.Optional(ClipOptions.Fps)) : null, reader);
    }

    public static Backdrop? Reopen(MethodRequest request, InputReader reader, JobPlan plan) =>
        request.OptionalFile(Background) is { } file ? Of(file, reader.Reopen(file, plan), reader) : null;

    /// <summary>The smallest size that has the background's shape and holds the target, so that neither is cropped or stretched.</summary>
    public Size CanvasFor(Size target)
    {
        Size pixel = Clip?.Layout.PixelShape ?? new(1, 1);
        double shape = (double)Size.Width * pixel.Width / Size.Height / pixel.Height;
        return Size.HasShapeOf(target)
            ? target
            : new((int)Math.Max(target.Width, Math.Round(target.Height * shape)),
                (int)Math.Max(target.Height, Math.Round(target.Width / shape)));
    }

    private static Backdrop Of(FormFile file, Clip? clip, InputReader reader)
    {
        if (clip is not null)
        {
            return new(file, clip.Size, default, clip);
        }

        StillHeader picture = reader.Inspect(file);
        return new(file, picture.Size, picture.Decoding, null);
    }
}
