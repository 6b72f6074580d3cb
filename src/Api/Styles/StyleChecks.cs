using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Media.Fonts;
using Likewise.Media.Video;
using Likewise.Media.Zips;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Api.Styles;

/// <summary>What can be checked of an example without a target. How its files fit together is checked with each job.</summary>
internal static class StyleChecks
{
    public static TextOption Name { get; } = new("name", 200, "What you call the style.");

    public static void CheckName(string? name)
    {
        if (name is not null && ((string)Name.Parse(name)).Any(char.IsControl))
        {
            throw new BadInputException(Name.Name, "must be one line without control characters");
        }
    }

    /// <summary>A picture whose memory <paramref name="reserve"/> denies is checked from its header alone.</summary>
    public static MethodRequest Check(Method method, Form form, Limits limits, Func<long, bool> reserve, CancellationToken cancellation)
    {
        MethodRequest.RefuseMisplacedFields(method, form);
        if (form.Files.FirstOrDefault(file => !Input(file).PartOfStyle) is { } foreign)
        {
            throw new BadInputException(foreign.Field, "belongs to each job, not to a style");
        }

        if (form.Values.Any(value => value.Field == Presets.Field))
        {
            throw new BadInputException(Presets.Field, "is a style already; name it in the job");
        }

        if (form.Files.Count == 0)
        {
            throw new BadInputException(method.Inputs.FirstOrDefault(input => input.PartOfStyle)?.Name ?? "method", "a file is required");
        }

        MethodRequest request = Resolve(method, form);
        foreach (FormFile file in form.Files)
        {
            InputReader.Read(file, path => Decode(path, Input(file), limits, reserve, cancellation));
        }

        return request;

        InputSpec Input(FormFile file) => method.Inputs.First(input => input.Name == file.Field);
    }

    /// <summary>The style as a request, with stand-ins for the files that only a job brings.</summary>
    public static MethodRequest Resolve(Method method, Form form) => new(method, form with
    {
        Files =
        [
            .. form.Files,
            .. method.Inputs.Where(input => input is { Required: true, PartOfStyle: false }).Select(input =>
                new FormFile(input.Name, "", "")),
        ],
    });

    private static FileType Decode(string path, InputSpec input, Limits limits, Func<long, bool> reserve, CancellationToken cancellation)
    {
        FileType type = FileTypes.Of(path);
        if (type == FileType.Zip && input.Kinds.HasFlag(FileKinds.Zip))
        {
            using var zip = new ZipReader(path, limits);
            for (int i = 0; i < zip.Names.Count && (input.Kinds & (FileKinds.Image | FileKinds.Video)) != 0; i++)
            {
                _ = Fits(zip.Measure(i)) ? zip.ReadImage(i, ColorHandling.AsStored, cancellation) : null;
            }
        }
        else if (input.Kinds.HasFlag(FileKinds.Video) && (!input.Kinds.HasFlag(FileKinds.Image) || Clip.IsClip(path)))
        {
            Clip.Open(path, limits, cancellation: cancellation);
        }
        else if (input.Kinds.HasFlag(FileKinds.Image))
        {
            _ = Fits(ImageDecoder.Measure(path, limits)) ? ImageDecoder.Read(path, limits, ColorHandling.AsStored, cancellation) : null;
        }
        else if (input.Kinds.HasFlag(FileKinds.Font))
        {
            new Typesetter(path).Dispose();
        }
        else if (type != FileType.Unknown || !input.Kinds.HasFlag(FileKinds.Text))
        {
            throw new MediaException($"is not a {string.Join(" or ", MethodDescriptions.Kinds(input))} file");
        }

        return type;

        bool Fits(Size size) => reserve(size.Area * InputReader.BytesPerDecodedPixel);
    }
}
