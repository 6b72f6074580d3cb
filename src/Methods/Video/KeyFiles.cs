using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Media.Zips;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Video;

/// <summary>Reads a request's keys. A zip is opened once, however many of them it holds.</summary>
internal sealed class KeyFiles(MethodRequest request, InputReader reader) : IDisposable
{
    private readonly IReadOnlyList<FormFile> _files = request.Files(VideoFields.Style);
    private readonly Dictionary<int, ZipReader> _zips = [];

    /// <summary>Every key in the order given, with no frame yet.</summary>
    public Keyframe[] List() => [.. _files.SelectMany((file, index) => InputReader.Read<Keyframe[]>(file, path =>
        FileTypes.Of(path) == FileType.Zip
            ? [.. Zip(index).Names.Select((name, entry) => new Keyframe(index, entry, name))]
            : [new(index, null, file.FileName)]))];

    public Image Decode(Keyframe key) => Read(key, content =>
        ImageDecoder.Decode(content, reader.Limits, new() { Warn = guess => Warn(key, guess) }, reader.Compute.Cancellation));

    public T Read<T>(Keyframe key, Func<Stream, T> read) => InputReader.Read(_files[key.File], path =>
    {
        reader.Compute.Cancellation.ThrowIfCancellationRequested();
        if (key.Entry is { } entry)
        {
            return Zip(key.File).Read(entry, read);
        }

        using FileStream content = File.OpenRead(path);
        return read(content);
    });

    public void Warn(Keyframe key, MediaWarning warning) => reader.Warn(_files[key.File], warning);

    public void Dispose()
    {
        foreach (ZipReader zip in _zips.Values)
        {
            zip.Dispose();
        }
    }

    private ZipReader Zip(int file)
    {
        if (!_zips.TryGetValue(file, out ZipReader? zip))
        {
            _zips[file] = zip = new(_files[file].Path, reader.Limits);
        }

        return zip;
    }
}
