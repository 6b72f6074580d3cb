using System.Net;
using System.Text;
using Likewise.Methods.Requests;

namespace Likewise.Cli.Remote;

internal static class Upload
{
    /// <summary>Posts a form, and returns what the service made of it. With its key, a repeat makes no second job.</summary>
    public static Task<T> PostAsync<T>(this Server server, string path, Form form, CancellationToken cancellation)
        where T : class
    {
        string key = $"{Guid.NewGuid()}";
        return server.AskAsync<T>(
            moved => new(HttpMethod.Post, path)
            {
                // A wrong key, or too large a form, is then refused before the files are sent.
                Headers = { { "Idempotency-Key", key }, { "Expect", "100-continue" } },
                Content = Compose(form, done =>
                {
                    moved();
                    server.Bar?.ReportStage("sending", done);
                }),
            },
            cancellation);
    }

    private static MultipartFormDataContent Compose(Form form, Action<double> report)
    {
        var content = new MultipartFormDataContent();
        foreach (FormValue value in form.Values)
        {
            content.Add(new StringContent(value.Text, Encoding.UTF8), value.Field);
        }

        long total = 0, sent = 0;
        foreach (FormFile file in form.Files)
        {
            FileStream stream = File.OpenRead(file.Path);
            total += stream.Length;
            content.Add(new CountedContent(stream, bytes => report((double)(sent += bytes) / total))
            {
                Headers =
                {
                    ContentType = new("application/octet-stream"),
                    ContentDisposition = new("form-data") { Name = file.Field, FileNameStar = file.FileName },
                },
            });
        }

        return content;
    }

    private sealed class CountedContent(FileStream file, Action<int> count) : HttpContent
    {
        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
            SerializeToStreamAsync(stream, context, CancellationToken.None);

        protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context, CancellationToken cancellationToken)
        {
            byte[] buffer = new byte[1 << 17];
            file.Position = 0;
            while (file.Read(buffer) is > 0 and var length)
            {
                await stream.WriteAsync(buffer.AsMemory(0, length), cancellationToken);
                count(length);
            }
        }

        protected override bool TryComputeLength(out long length)
        {
            length = file.Length;
            return true;
        }

        protected override void Dispose(bool disposing)
        {
            file.Dispose();
            base.Dispose(disposing);
        }
    }
}
