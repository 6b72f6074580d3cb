using Likewise.Contracts;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Media.Zips;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Photos;

/// <summary>A batch's zip, from which each photo becomes a job of its own.</summary>
internal sealed class PhotoZip : IDisposable
{
    public const string SkippedCode = "photo_skipped";

    private readonly MethodRequest _request;
    private readonly InputReader _reader;
    private readonly FormFile _file;
    private readonly ZipReader _zip;
    private readonly ScratchFolder _scratch;

    public PhotoZip(MethodRequest request, InputReader reader)
    {
        (_request, _reader, _file) = (request, reader, request.File(PhotoMethod.TargetOf(request.Method)));
        _zip = InputReader.Read(_file, path => new ZipReader(path, reader.Limits));
        _scratch = new();
    }

    public IReadOnlyList<string> Names => _zip.Names;

    /// <summary>
    /// Lends one photo's job to <paramref name="use"/>. A photo that is refused must not cost the others their pictures, so its refusal
    /// is told as a warning and returned. A refusal of another field, which every photo would meet, is thrown.
    /// </summary>
    public BadInputException? Try(int index, Compute compute, Action<MethodRunner> use)
    {
        compute.Cancellation.ThrowIfCancellationRequested();
        MethodRequest? photo = null;
        try
        {
            photo = RequestFor(index);
            use(new(photo, _reader.Limits, compute) { Cache = _reader.Cache, Clock = _reader.Clock, Batch = _reader.Batch });
            PassOn(photo.Warnings);
            return null;
        }
        catch (BadInputException refusal) when (refusal.Field == _file.Field)
        {
            // No later photo reads the example again.
            PassOn(photo?.Warnings.Where(warning => warning.Field != _file.Field) ?? []);
            _request.Warn(SkippedCode, _file.Field, $"{UserText.Quote(Names[index])} was left out: {refusal.Cause}");
            return refusal;
        }
    }

    public void Dispose()
    {
        _zip.Dispose();
        _scratch.Dispose();
    }

    /// <summary>A photo comes back in its own format where that can be written, and else in the nearest.</summary>
    private static string FormatFor(FileType type, bool isTransparent) => type switch
    {
        FileType.Jpeg or FileType.Heic when !isTransparent => "jpeg",
        FileType.WebP => "webp",
        FileType.Tiff => "tiff",
        _ => "png",
    };

    private void PassOn(IEnumerable<JobWarning> warnings)
    {
        foreach (JobWarning warning in warnings)
        {
            _request.Warn(warning.Code, warning.Field, warning.Message);
        }
    }

    private MethodRequest RequestFor(int index)
    {
        string path = _scratch["photo"];
        FileType type = InputReader.Read(_file, _ => _zip.Read(index, content =>
        {
            FileType own = FileTypes.Of(content);
            using FileStream copy = File.Create(path);
            content.Position = 0;
            content.CopyTo(copy);
            if (own == FileType.Zip || own.IsVideo())
            {
                throw new MediaException("is no photo");
            }

            return own;
        }));
        Form sent = _request.Sent;
        string format = FormatFor(type, _request.Options.GetValueOrDefault("background") is "transparent");
        IEnumerable<FormValue> values = sent.Values.Where(value =>
            value.Field != PhotoMethod.Batch.Name && value.Field is not (CommonOptions.FormatName or CommonOptions.OutputsName));
        IEnumerable<FormValue> outputs = ((object[])_request.Options[CommonOptions.OutputsName]!).Cast<string>()
            .Where(name => name != Files.Thumbnail.Output).Select(name => new FormValue(CommonOptions.OutputsName, name));
        return new(_request.Method, new(
            [.. values, .. outputs, new(CommonOptions.FormatName, format)],
            [.. sent.Files.Where(file => file != _file), new(_file.Field, path, Names[index])]));
    }
}
