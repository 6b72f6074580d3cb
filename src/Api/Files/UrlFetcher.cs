using System.Net;
using Likewise.Api.Forms;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Service.Keys;
using Likewise.Service.Outbound;

namespace Likewise.Api.Files;

/// <summary>Downloads a file field's URL. Each connection passes the address guard, those of redirects too.</summary>
internal sealed class UrlFetcher(ApiSettings settings) : IDisposable
{
    private const int MostRedirects = 3;

    private readonly GuardedHttp _secure =
        new(new AddressGuard(settings.FetchNetworks).Allows, "its address is private or loopback, and not in Api__FetchNetworks");

    private readonly GuardedHttp _plain =
        new(new AddressGuard(settings.FetchNetworks).IsOwn, "it must be https, unless its address is in Api__FetchNetworks");

    /// <summary>Returns the file's name, or null if it has more than <paramref name="mostBytes"/>.</summary>
    public async Task<string?> FetchAsync(
        Caller caller, string field, string text, string path, long mostBytes, CancellationToken cancellation)
    {
        Uri asked = Check(field, Uri.TryCreate(text, UriKind.Absolute, out Uri? parsed) ? parsed : null), url = asked;
        try
        {
            for (int redirects = 0; redirects <= MostRedirects; redirects++)
            {
                using var request = new HttpRequestMessage(HttpMethod.Get, url);
                GuardedHttp http = url.Scheme == Uri.UriSchemeHttps ? _secure : _plain;
                using HttpResponseMessage response = await http.SendAsync(caller == Caller.Keyless, request, cancellation);
                if (response.StatusCode == HttpStatusCode.OK)
                {
                    return await SaveAsync(response.Content, path, mostBytes, cancellation)
                        ? SentForm.CleanName(Uri.UnescapeDataString(asked.Segments[^1]))
                        : null;
                }

                if ((int)response.StatusCode is < 300 or >= 400 || response.Headers.Location is not { } next)
                {
                    throw Refusal($"it answered {(int)response.StatusCode}");
                }

                url = Check(field, Uri.TryCreate(url, next, out parsed) ? parsed : null);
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

    private static Uri Check(string field, Uri? url)
    {
        if (url is not { Scheme: "https" or "http", UserInfo: "" })
        {
            throw new BadInputException(field, "must be, and lead to, an https URL without a user name or password");
        }

        return url;
    }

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
