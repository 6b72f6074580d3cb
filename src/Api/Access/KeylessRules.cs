using System.Net;
using Likewise.Contracts;
using Likewise.Service.Keys;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace Likewise.Api.Access;

/// <summary>Under <c>--no-auth</c>, the service binds to, is published for, and answers only its own machine.</summary>
internal sealed class KeylessRules(KeyStore keys, ApiSettings settings)
{
    public const string Remedy = "that needs an API key, so leave out --no-auth";

    private static readonly string[] ProxyHeaders =
        ["Forwarded", "Via", "X-Real-IP", "X-Client-IP", "True-Client-IP", "CF-Connecting-IP", "Fastly-Client-IP", "CDN-Loop"];

    private static readonly string[] ProxyPrefixes = ["X-Forwarded-", "X-Original-", "X-Envoy-", "Tailscale-"];

    // The check is at the socket, so no way of naming an address escapes it.
    public static void Bind(SocketTransportOptions sockets, ApiSettings settings) => sockets.CreateBoundListenSocket = endpoint =>
    {
        if (settings.NoAuth && !IsLocal(endpoint))
        {
            throw new BadInputException("urls", $"{endpoint} is open to other machines; {Remedy}");
        }

        return SocketTransportOptions.CreateDefaultBoundListenSocket(endpoint);
    };

    public static bool IsLocal(EndPoint endpoint) => endpoint is not IPEndPoint ip || IPAddress.IsLoopback(ip.Address);

    public static bool IsLocalUrl(string? text) => Uri.TryCreate(text, UriKind.Absolute, out Uri? url) && IsLocalName(url.Host);

    /// <summary>Whether a request may come without a key. The first <c>keys create</c> ends that, even in a running service.</summary>
    public async ValueTask<bool> AreInForceAsync() => settings.NoAuth && !await keys.HasCreatedKeysAsync();

    /// <summary>Why a request without a key is refused, or null.</summary>
    public string? Objection(HttpRequest request)
    {
        if (request.Headers.Keys.FirstOrDefault(IsProxyHeader) is { } header)
        {
            return $"this request was forwarded, as its {Methods.UserText.Printable(header)} header shows";
        }

        // A bare proxy_pass of nginx adds no header and names its upstream as the host.
        if (HttpProtocol.IsHttp10(request.Protocol))
        {
            return "this request is HTTP/1.0, as a proxy's are";
        }

        // A page on another site can make a browser on this machine post here, or rebind its own name to this address.
        bool isLocal = (request.HttpContext.Connection.RemoteIpAddress is not { } remote || IPAddress.IsLoopback(remote))
            && IsLocalName(request.Host.Host)
            && request.Headers.Origin.All(origin => IsLocalUrl(origin) || (origin != "*" && settings.Origins().Contains(origin)));
        return isLocal ? null : "this request names another host or origin";
    }

    private static bool IsProxyHeader(string name) => ProxyHeaders.Contains(name, StringComparer.OrdinalIgnoreCase)
        || Array.Exists(ProxyPrefixes, prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));

    private static bool IsLocalName(string host) => IPAddress.TryParse(host, out IPAddress? address)
        ? IPAddress.IsLoopback(address)
        : $".{host}".EndsWith(".localhost", StringComparison.OrdinalIgnoreCase);
}
