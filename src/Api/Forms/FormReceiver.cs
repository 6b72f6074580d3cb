using System.Buffers;
using System.Text;
using Likewise.Api.Access;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Planning;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Likewise.Api.Forms;

/// <summary>Reads a request's body as multipart, JSON or a URL-encoded form, streaming its files to disk.</summary>
internal sealed class FormReceiver(DecodingBudget budget)
{
    private const int BufferBytes = 1 << 17;

    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <summary>Fills the form, and returns it.</summary>
    public async Task<SentForm> ReadAsync(HttpRequest request, SentForm form)
    {
        if (QueryFields.FirstUnknown(request) is { } misplaced)
        {
            throw new BadInputException(UserText.Printable(misplaced), "belongs in the form, not in the query string");
        }

        MediaTypeHeaderValue? type = MediaTypeHeaderValue.TryParse(request.ContentType, out var parsed) ? parsed : null;
        CancellationToken cancellation = request.HttpContext.RequestAborted;
        if (Is(type, "multipart/form-data") && HeaderUtilities.RemoveQuotes(type!.Boundary) is { Length: > 0 and <= 200 } boundary)
        {
            var parts = new MultipartReader(boundary.ToString(), request.Body, BufferBytes);
            while (await Parsing<MultipartSection?>(new(parts.ReadNextSectionAsync(cancellation))) is { } part)
            {
                await ReadPartAsync(part, form, cancellation);
            }
        }
        else if (request.HasJsonContentType())
        {
            await ReadJsonAsync(request, form, cancellation);
        }
        else if (Is(type, "application/x-www-form-urlencoded"))
        {
            string text = await ReadTextAsync("body", request.Body, form, cancellation);

            // This is what curl -d sends for JSON.
            if (text.StartsWith('{'))
            {
                throw Unsupported();
            }

            foreach (var pair in new QueryStringEnumerable(text))
            {
                form.AddText(pair.DecodeName().ToString(), pair.DecodeValue().ToString());
            }
        }
        else
        {
            throw Unsupported();
        }

        return form;
    }

    private static ProblemException Unsupported() => new(
        415, "unsupported_media_type", "Send the fields as multipart/form-data, as curl -F does, or with Content-Type: application/json.");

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

    private static async Task ReadPartAsync(MultipartSection part, SentForm form, CancellationToken cancellation)
    {
        if (part.GetContentDispositionHeader() is not { Name.Length: > 0 } header)
        {
            throw new BadInputException("body", "has a part without a field name");
        }

        string field = header.Name.ToString();
        string? fileName = header.FileNameStar.Value ?? header.FileName.Value;
        if (fileName is null
            && !(form.TakesFile(field) && part.ContentType?.StartsWith("text/", StringComparison.OrdinalIgnoreCase) == false))
        {
            form.AddText(field, await ReadTextAsync(field, part.Body, form, cancellation));
        }
        else
        {
            await form.AddFileAsync(field, fileName ?? "", stored => CopyAsync(part.Body, chunk => stored.Write(chunk.Span), cancellation));
        }
    }

    private static async Task<string> ReadTextAsync(string field, Stream content, SentForm form, CancellationToken cancellation)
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
            throw new BadInputException(
                UserText.Printable(field), form.TakesFile(field) ? "must be a file, not text" : "is not text in UTF-8");
        }

        void Append(ReadOnlyMemory<byte> chunk)
        {
            form.CountText(field, chunk.Length);
            bytes.Write(chunk.Span);
        }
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

    // It goes to disk first, so that a slow sender holds no memory.
    private async Task ReadJsonAsync(HttpRequest request, SentForm form, CancellationToken cancellation)
    {
        var tooLarge = new ProblemException(
            413, "too_large", $"A JSON body may have {JsonBody.MaxBytes} bytes. Send larger files as multipart, or to /v1/files.");
        string path = Path.Combine(form.Folder, "body");
        if (request.ContentLength > JsonBody.MaxBytes)
        {
            throw tooLarge;
        }

        await using (FileStream body = File.Create(path))
        {
            await CopyAsync(request.Body, Append, cancellation);

            void Append(ReadOnlyMemory<byte> chunk)
            {
                if (body.Position + chunk.Length > JsonBody.MaxBytes)
                {
                    throw tooLarge;
                }

                body.Write(chunk.Span);
            }
        }

        var parsing = new Cost(0, 2 * new FileInfo(path).Length);
        if (!budget.HasRoomFor(parsing))
        {
            throw tooLarge;
        }

        await budget.RunAsync(
            Gate.OwnerOf(request), parsing,
            () =>
            {
                JsonBody.Read(File.ReadAllBytes(path), form);
                return form;
            },
            cancellation);
    }
}
