using System.Net;
using System.Net.Sockets;

namespace Likewise.Service.Outbound;

/// <summary>Requests to URLs that callers gave, for webhooks and for file fields. It follows no redirect.</summary>
/// <param name="allows">Whether an address may be dialled, for a local caller or any other.</param>
/// <param name="refusal">What the caller is told otherwise.</param>
internal sealed class GuardedHttp(Func<IPAddress, bool, bool> allows, string refusal) : IDisposable
{
    // Two pools, so that a connection allowed for one kind of caller is never reused for the other.
    private readonly HttpMessageInvoker _forOthers = Client(address => allows(address, false), refusal);
    private readonly HttpMessageInvoker _forLocal = Client(address => allows(address, true), refusal);

    /// <summary>Returns once the headers have come.</summary>
    public Task<HttpResponseMessage> SendAsync(bool isLocalCaller, HttpRequestMessage request, CancellationToken cancellation)
    {
        request.Headers.UserAgent.Add(new("Likewise", null));
        return (isLocalCaller ? _forLocal : _forOthers).SendAsync(request, cancellation);
    }

    public void Dispose()
    {
        _forOthers.Dispose();
        _forLocal.Dispose();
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
