using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.DynamicText.DynamicTextFields;

namespace Likewise.Methods.DynamicText;

/// <summary>A request's background: either a picture or a clip.</summary>
internal sealed record Backdrop(FormFile File, Image? Picture, Clip? Clip)
{
    public Size Size => Picture?.Size ?? Clip!.Size;

    public bool HasAlpha => Clip?.Layout.HasAlpha ?? !Picture!.IsOpaqueRgba();

    public static Backdrop? Read(MethodRequest request, InputReader reader)
    {
        if (request.OptionalFile(Background) is not { } file)
        {
            return request.IsGiven(Blend) ? throw new BadInputException(Blend.Name, $"applies only with a {Background.Name}") : null;
        }

        if (request.Get(Transparent))
        {
            throw new BadInputException(Transparent.Name, $"leaves out every ground, so give either it or a {Background.Name}");
        }

        return reader.IsClip(file)
            ? new(file, null, reader.Clip(file, request.Optional(ClipOptions.Fps)))
            : new(file, reader.Picture(file), null);
    }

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
}
