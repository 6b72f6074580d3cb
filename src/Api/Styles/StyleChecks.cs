using Likewise.Contracts;
using Likewise.Media;
using Likewise.Media.Fonts;
using Likewise.Media.Video;
using Likewise.Media.Zips;
using Likewise.Methods;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Api.Styles;

/// <summary>What can be checked of an example without a target. How its files fit together is checked with each job.</summary>
internal sealed class StyleChecks
{
    private readonly Limits _limits;
    private readonly CancellationToken _cancellation;

    /// <summary>The files that are pictures, or zips of them.</summary>
    private readonly List<FormFile> _pictures = [];

    /// <summary>Checks the fields, and the files by their headers.</summary>
    public StyleChecks(Method method, Form form, Limits limits, CancellationToken cancellation)
    {
        (_limits, _cancellation) = (limits, cancellation);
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

        MethodRequest.ForStyle(method, form);
        foreach (FormFile file in form.Files)
        {
            DecodingCost = DecodingCost.Then(InputReader.Read(file, _ => Inspect(file, Input(file))));
        }

        InputSpec Input(FormFile file) => method.Inputs.First(input => input.Name == file.Field);
    }

    /// <summary>What <see cref="Decode"/> takes.</summary>
    public Cost DecodingCost { get; }

    public static TextOption Name { get; } = new("name", 200, "What you call the style.");

    public static void CheckName(string? name)
    {
        if (name is not null && ((string)Name.Parse(name)).Any(char.IsControl))
        {
            throw new BadInputException(Name.Name, "must be one line without control characters");
        }
    }

    /// <summary>Refuses a picture that is damaged beyond its header, and returns how many there are.</summary>
    public int Decode() => _pictures.Sum(file => InputReader.Read(file, path =>
        EachPicture(path, content => ImageDecoder.Read(content, _limits, ColorHandling.AsStored, _cancellation).Size).Count));

    private Cost Inspect(FormFile file, InputSpec input)
    {
        FileType type = FileTypes.Of(file.Path);
        bool isZip = type == FileType.Zip && input.Kinds.HasFlag(FileKinds.Zip);
        if (!isZip && input.Kinds.HasFlag(FileKinds.Video) && (!input.Kinds.HasFlag(FileKinds.Image) || Clip.IsClip(file.Path)))
        {
            Clip.Open(file.Path, _limits, cancellation: _cancellation);
        }
        else if (isZip || input.Kinds.HasFlag(FileKinds.Image))
        {
            _pictures.Add(file);
            List<ImageHeader> headers = isZip
                ? EachPicture(file.Path, content => ImageDecoder.Inspect(content, _limits))
                : [ImageDecoder.Inspect(file.Path, _limits)];
            return headers.Aggregate(default(Cost), (cost, header) => cost.Then(Cost.OfDecoding(header)));
        }
        else if (input.Kinds.HasFlag(FileKinds.Font))
        {
            new Typesetter(file.Path).Dispose();
        }
        else if (type != FileType.Unknown || !input.Kinds.HasFlag(FileKinds.Text))
        {
            throw new MediaException($"is not a {string.Join(" or ", MethodDescriptions.Kinds(input))} file");
        }

        return default;
    }

    private List<T> EachPicture<T>(string path, Func<Stream, T> read)
    {
        if (FileTypes.Of(path) != FileType.Zip)
        {
            using FileStream content = File.OpenRead(path);
            return [read(content)];
        }

        using var zip = new ZipReader(path, _limits);
        List<T> results = [];
        while (results.Count < zip.Names.Count)
        {
            _cancellation.ThrowIfCancellationRequested();
            results.Add(zip.Read(results.Count, read));
        }

        return results;
    }
}
