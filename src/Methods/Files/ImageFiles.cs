using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Files;

internal sealed record StillHeader(Size Size, Cost Decoding);

/// <summary>Stills in and out of a method. What is read is upright, with four channels and straight alpha.</summary>
internal static class ImageFiles
{
    /// <summary>The upright size and the cost of decoding, from the header alone.</summary>
    public static StillHeader Inspect(this InputReader reader, FormFile file, Size? vectorSize = null)
    {
        ImageHeader header = InputReader.Read(file, path => ImageDecoder.Inspect(path, reader.Limits, vectorSize));
        return new(header.Size, Cost.OfDecoding(header));
    }

    /// <summary>Holds a file, if there is one, to the shape of another picture, and returns the cost of decoding it.</summary>
    public static Cost MeasureAligned(this InputReader reader, FormFile? file, string otherName, Size other)
    {
        if (file is null)
        {
            return default;
        }

        StillHeader header = reader.Inspect(file);
        InputReader.RequireShape(file, header.Size, otherName, other);
        return header.Decoding;
    }

    /// <summary>A picture, converted to sRGB.</summary>
    public static Image Picture(this InputReader reader, FormFile file) => reader.Decode(file, new());

    /// <summary>Data, without colour conversion.</summary>
    public static Image Guide(this InputReader reader, FormFile file, Size? vectorSize = null) =>
        reader.Decode(file, new() { Color = ColorHandling.AsStored, VectorSize = vectorSize });

    /// <summary>Decodes side by side: first the pictures and then the guides.</summary>
    public static Image[] Images(this InputReader reader, FormFile[] pictures, params FormFile[] guides) => reader.Together<Image>(
    [
        .. pictures.Select(Func<Image> (file) => () => reader.Picture(file)),
        .. guides.Select(Func<Image> (file) => () => reader.Guide(file)),
    ]);

    /// <summary>Decodes an example's pictures and then a photo, side by side. A batch shares the former, so they must not change.</summary>
    public static Image[] ExampleAndPhoto(this InputReader reader, FormFile[] example, FormFile photo) => reader.Together<Image>(
    [
        .. example.Select(Func<Image> (file) => () => reader.OncePerBatch(file.Field, () => reader.Picture(file))),
        () => reader.Picture(photo),
    ]);

    /// <summary>Adds an image of 1, 3 or 4 channels as the output <c>name.format</c>.</summary>
    public static void AddImage(this RunContext context, string name, Image image, string format = "png") => context.Encode(() =>
        ImageEncoder.Write(
            image, context.AddOutput(name, ImageEncoder.ExtensionOf(format)), format, context.Compute,
            name == RunContext.Result ? context.ResultMetadata?.GetAwaiter().GetResult() : null));

    /// <summary>Counts the time as encoding, and blames a fault that Media finds on the chosen format.</summary>
    public static void Encode(this RunContext context, Action encode)
    {
        using StageClock.Scope encoding = context.Clock.Enter(Stage.Encode);
        try
        {
            encode();
        }
        catch (MediaException error)
        {
            throw new BadInputException(CommonOptions.FormatName, error.Message, error);
        }
    }

    private static Image Decode(this InputReader reader, FormFile file, DecodeOptions options) => InputReader.Read(file, path =>
        ImageDecoder.Decode(
            path, reader.Limits, options with { Warn = warning => reader.Warn(file, warning) }, reader.Compute.Cancellation));
}
