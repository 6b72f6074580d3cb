using System.Net;
using System.Security.Cryptography;

namespace Likewise.Cli.Remote;

internal static class Download
{
    /// <summary>Fetches a stored file to <paramref name="path"/>. After a break it goes on from where it was.</summary>
    public static async Task DownloadAsync(
        this Server server, string from, long size, string sha256, string path, CancellationToken cancellation)
    {
        await using FileStream file = File.Create(path);
        await server.SendAsync(
            _ => new(HttpMethod.Get, from) { Headers = { Range = file.Length > 0 ? new(file.Length, null) : null } },
            async (response, moved, token) =>
            {
                // A proxy may ignore the range.
                if (response.StatusCode != HttpStatusCode.PartialContent)
                {
                    file.SetLength(0);
                }

                Stream content = await response.Content.ReadAsStreamAsync(token);
                byte[] buffer = new byte[1 << 17];
                while (file.Length < size)
                {
                    file.Write(buffer, 0, await ReceiveAsync(content, buffer, token));
                    moved();
                    server.Bar?.ReportStage("fetching", (double)file.Length / size);
                }

                return true;
            },
            cancellation);
        file.Position = 0;
        if (Convert.ToHexStringLower(await SHA256.HashDataAsync(file, cancellation)) != sha256)
        {
            throw new IOException($"{from} was changed on its way from {server.Url}.");
        }
    }

    // A fault in reading is the network's, and may pass. One in writing is the disk's.
    private static async Task<int> ReceiveAsync(Stream content, byte[] buffer, CancellationToken cancellation)
    {
        try
        {
            return await content.ReadAtLeastAsync(buffer, 1, throwOnEndOfStream: true, cancellation);
        }
        catch (IOException error)
        {
            throw new HttpRequestException(error.Message, error);
        }
    }
}
