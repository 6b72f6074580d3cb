using System.Net;
using System.Net.Sockets;
using Likewise.Service.Keys;

namespace Likewise.Service.Webhooks;

/// <summary>Requests to URLs that callers gave. It follows no redirect.</summary>
/// <param name="allows">Whether an address may be dialled, for a caller with a key or without.</param>
/// <param name="refusal">What the caller is told otherwise.</param>
internal sealed class GuardedHttp(Func<IPAddress, bool, bool> allows, string refusal) : IDisposable
{
    // Two pools, so that a connection allowed for one kind of caller is never reused for the other.
    private readonly HttpMessageInvoker _keyed = Client(address => allows(address, false), refusal);
    private readonly HttpMessageInvoker _keyless = Client(address => allows(address, true), refusal);

    /// <summary>Returns once the headers have come.</summary>
    public Task<HttpResponseMessage> SendAsync(string owner, HttpRequestMessage request, CancellationToken cancellation)
    {
        request.Headers.UserAgent.Add(new("Likewise", null));
        return (owner == Caller.Keyless.Owner ? _keyless : _keyed).SendAsync(request, cancellation);
    }

    public void Dispose()
    {
        _keyed.Dispose();
        _keyless.Dispose();
    }

    // Through a proxy, the guard would see only the proxy's address.
    private static HttpMessageInvoker Client(Predicate<IPAddress> isAllowed, string refusal) => new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseProxy = false,
        UseCookies = false,
        PooledConnectionLifetime = TimeSpan.FromMinutes(2),
        ConnectCallback = (context, cancellation) => ConnectAsync(context.DnsEndPoint, isAllowed, refusal, cancellation),
    });

    // The very addresses that passed the check are dialled, so a name cannot change its answer in between.
    private static async ValueTask<Stream> ConnectAsync(
        DnsEndPoint server, Predicate<IPAddress> isAllowed, string refusal, CancellationToken cancellation)
    {
        IPAddress[] allowed = Array.FindAll(await Dns.GetHostAddressesAsync(server.Host, cancellation), isAllowed);
        if (allowed.Length == 0)
        {
            throw new HttpRequestException(refusal);
        }

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(allowed, server.Port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
