using System.Buffers;
using System.Text;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Likewise.Api.Forms;

/// <summary>Reads a request's form, streaming its files into a folder.</summary>
/// <param name="folder">Takes the files, under names of our own.</param>
/// <param name="fileFields">The fields that take files.</param>
/// <param name="checkFile">Refuses a file's field before its content is read.</param>
internal sealed class FormReceiver(string folder, IReadOnlyCollection<string> fileFields, Action<FormFile> checkFile)
{
    private const int MaxFields = 20_000;
    private const int MaxTextBytes = 1 << 20;
    private const int BufferBytes = 1 << 17;

    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    private readonly List<FormValue> _values = [];
    private readonly List<FormFile> _files = [];
    private int _textBytes;

    /// <summary>Fields left blank, as browsers and Swagger UI send them, are not in the result.</summary>
    public async Task<Form> ReadAsync(HttpRequest request)
    {
        if (request.Query.Keys.FirstOrDefault() is { } misplaced)
        {
            throw new BadInputException(UserText.Printable(misplaced), "belongs in the form, not in the query string");
        }

        MediaTypeHeaderValue? type = MediaTypeHeaderValue.TryParse(request.ContentType, out var parsed) ? parsed : null;
        CancellationToken cancellation = request.HttpContext.RequestAborted;
        if (Is(type, "multipart/form-data") && HeaderUtilities.RemoveQuotes(type!.Boundary) is { Length: > 0 and <= 200 } boundary)
        {
            var parts = new MultipartReader(boundary.ToString(), request.Body, BufferBytes);
            for (int count = 1; await Parsing<MultipartSection?>(new(parts.ReadNextSectionAsync(cancellation))) is { } part; count++)
            {
                if (count > MaxFields)
                {
                    throw new BadInputException("body", $"has more than {MaxFields} fields");
                }

                await ReadPartAsync(part, cancellation);
            }
        }
        else if (Is(type, "application/x-www-form-urlencoded"))
        {
            foreach (var pair in new QueryStringEnumerable(await ReadTextAsync("body", request.Body, cancellation)))
            {
                _values.Add(new(pair.DecodeName().ToString(), pair.DecodeValue().ToString()));
            }
        }
        else
        {
            throw new ProblemException(415, "unsupported_media_type", "Send the fields as multipart/form-data, as curl -F does.");
        }

        return new([.. _values.Where(value => value.Text.Length > 0)], _files);
    }

    private static bool Is(MediaTypeHeaderValue? type, string name) =>
        type?.MediaType.Equals(name, StringComparison.OrdinalIgnoreCase) == true;

    // Only a fault in reading is the sender's. One in writing is ours.
    private static async ValueTask<T> Parsing<T>(ValueTask<T> read)
    {
        try
        {
            return await read;
        }
        catch (Exception error) when (error is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw new BadInputException("body", "is not a whole multipart form: it is cut short, or its boundary is wrong", error);
        }
    }

    /// <summary>The last part of what may be a path on the sender's machine, fit to show and to store.</summary>
    private static string CleanName(string name) =>
        string.Concat(name.Replace("\\\"", "\"").Split('/', '\\')[^1].EnumerateRunes().Where(rune => !Rune.IsControl(rune)).TakeLast(255));

    private async Task ReadPartAsync(MultipartSection part, CancellationToken cancellation)
    {
        if (part.GetContentDispositionHeader() is not { Name.Length: > 0 } header)
        {
            throw new BadInputException("body", "has a part without a field name");
        }

        string field = header.Name.ToString();
        string? fileName = header.FileNameStar.Value ?? header.FileName.Value;
        bool takesFile = fileFields.Contains(field);
        if (fileName is null && !(takesFile && part.ContentType?.StartsWith("text/", StringComparison.OrdinalIgnoreCase) == false))
        {
            _values.Add(new(field, await ReadTextAsync(field, part.Body, cancellation)));
            return;
        }

        var file = new FormFile(field, Path.Combine(folder, $"upload{_files.Count}"), CleanName(fileName ?? ""));
        checkFile(file);
        await using (var stored = new FileStream(file.Path, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0))
        {
            await CopyAsync(part.Body, chunk => stored.Write(chunk.Span), cancellation);
        }

        if (file.FileName.Length > 0 || new FileInfo(file.Path).Length > 0)
        {
            _files.Add(file);
        }
    }

    private async Task<string> ReadTextAsync(string field, Stream content, CancellationToken cancellation)
    {
        using var bytes = new MemoryStream();
        await CopyAsync(content, Append, cancellation);
        try
        {
            // A field read from a file, as curl -F 'text=<file' does, may begin with a byte-order mark.
            bytes.Position = 0;
            using var text = new StreamReader(bytes, StrictUtf8, detectEncodingFromByteOrderMarks: true);
            return await text.ReadToEndAsync(cancellation);
        }
        catch (DecoderFallbackException)
        {
            throw Refusal("is not text in UTF-8");
        }

        void Append(ReadOnlyMemory<byte> chunk)
        {
            _textBytes += chunk.Length;
            bytes.Write(_textBytes <= MaxTextBytes ? chunk.Span : throw Refusal($"takes the form's text past {MaxTextBytes} bytes"));
        }

        BadInputException Refusal(string cause) =>
            new(UserText.Printable(field), fileFields.Contains(field) ? "must be a file, not text" : cause);
    }

    private static async Task CopyAsync(Stream content, Action<ReadOnlyMemory<byte>> write, CancellationToken cancellation)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(BufferBytes);
        try
        {
            int count;
            while ((count = await Parsing(content.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, cancellation))) > 0)
            {
                write(buffer.AsMemory(0, count));
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }
}
