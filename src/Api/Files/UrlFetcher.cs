using System.Net;
using Likewise.Api.Forms;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Service.Webhooks;

namespace Likewise.Api.Files;

/// <summary>Downloads a file field's URL. Each connection passes the webhooks' address guard, those of redirects too.</summary>
internal sealed class UrlFetcher(AddressGuard guard) : IDisposable
{
    private const int MostRedirects = 3;

    private readonly GuardedHttp _secure = new(guard.Allows, "its address is private or loopback, and not in Webhooks__AllowedNetworks");
    private readonly GuardedHttp _plain = new(guard.IsOwn, "it must be https, unless its address is in Webhooks__AllowedNetworks");

    /// <summary>Returns the file's name, or null if it has more than <paramref name="mostBytes"/>.</summary>
    public async Task<string?> FetchAsync(
        string owner, string field, string text, string path, long mostBytes, CancellationToken cancellation)
    {
        Uri asked = Check(field, Uri.TryCreate(text, UriKind.Absolute, out Uri? parsed) ? parsed : null), url = asked;
        try
        {
            for (int redirects = 0; redirects <= MostRedirects; redirects++)
            {
                using var request = new HttpRequestMessage(HttpMethod.Get, url);
                using HttpResponseMessage response =
                    await (url.Scheme == Uri.UriSchemeHttps ? _secure : _plain).SendAsync(owner, request, cancellation);
                if (response.StatusCode == HttpStatusCode.OK)
                {
                    return await SaveAsync(response.Content, path, mostBytes, cancellation)
                        ? SentForm.CleanName(Uri.UnescapeDataString(asked.Segments[^1]))
                        : null;
                }

                url = (int)response.StatusCode is >= 300 and < 400 && response.Headers.Location is { } next
                    ? Check(field, Uri.TryCreate(url, next, out parsed) ? parsed : null)
                    : throw Refusal($"it answered {(int)response.StatusCode}");
            }

            throw Refusal($"it redirects more than {MostRedirects} times");
        }
        catch (HttpRequestException error) when (!cancellation.IsCancellationRequested)
        {
            throw Refusal(error.GetBaseException().Message);
        }

        BadInputException Refusal(string cause) => new(field, $"could not be fetched from {UserText.Quote(url.Host)}: {cause}");
    }

    public void Dispose()
    {
        _secure.Dispose();
        _plain.Dispose();
    }

    private static Uri Check(string field, Uri? url) => url is { Scheme: "https" or "http", UserInfo: "" }
        ? url
        : throw new BadInputException(field, "must be, and lead to, an https URL without a user name or password");

    private static async Task<bool> SaveAsync(HttpContent content, string path, long mostBytes, CancellationToken cancellation)
    {
        if (content.Headers.ContentLength > mostBytes)
        {
            return false;
        }

        await using Stream body = await content.ReadAsStreamAsync(cancellation);
        await using FileStream file = File.Create(path);
        byte[] buffer = new byte[1 << 16];
        for (int count; file.Position <= mostBytes && (count = await ReadAsync()) > 0;)
        {
            await file.WriteAsync(buffer.AsMemory(0, count), cancellation);
        }

        return file.Position <= mostBytes;

        // Only a fault in reading is the server's. One in writing is ours.
        async ValueTask<int> ReadAsync()
        {
            try
            {
                return await body.ReadAsync(buffer, cancellation);
            }
            catch (IOException)
            {
                throw new HttpRequestException("its answer was cut short");
            }
        }
    }
}
