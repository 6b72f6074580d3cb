using System.Net;
using System.Net.Sockets;
using Likewise.Contracts;
using Likewise.Service.Keys;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Likewise.Api.Access;

/// <summary>Until there is a key, the service binds to, is published for, and answers only its own machine.</summary>
internal sealed class KeylessRules(KeyStore keys, ApiSettings settings) : IHostedService
{
    public const string Remedy = "likewise keys create --name NAME";

    private static readonly string[] ProxyHeaders =
        ["Forwarded", "Via", "X-Real-IP", "X-Client-IP", "True-Client-IP", "CF-Connecting-IP", "Fastly-Client-IP", "CDN-Loop"];

    private static readonly string[] ProxyPrefixes = ["X-Forwarded-", "X-Original-", "X-Envoy-", "Tailscale-"];

    // The check is at the socket, so no way of naming an address escapes it.
    public static void Add(IServiceCollection services) => services.AddHostedService<KeylessRules>().AddOptions<SocketTransportOptions>()
        .Configure<KeyStore>((sockets, keys) => sockets.CreateBoundListenSocket = endpoint => Bind(endpoint, keys));

    public static bool MayBind(EndPoint endpoint, bool hasKeys) =>
        hasKeys || endpoint is not IPEndPoint ip || IPAddress.IsLoopback(ip.Address);

    /// <summary>Why a request without a key is refused, or null.</summary>
    public static string? Objection(HttpRequest request, ApiSettings settings)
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

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        if (settings.PublicUrl is { } url && !IsLocalUrl(url) && !await keys.HasKeysAsync())
        {
            throw new BadInputException(
                "Api__PublicUrl", $"publishes the service to other machines, which needs an API key; run: {Remedy}");
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private static bool IsProxyHeader(string name) => ProxyHeaders.Contains(name, StringComparer.OrdinalIgnoreCase)
        || Array.Exists(ProxyPrefixes, prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));

    private static bool IsLocalUrl(string? text) => Uri.TryCreate(text, UriKind.Absolute, out Uri? url) && IsLocalName(url.Host);

    private static bool IsLocalName(string host) => IPAddress.TryParse(host, out IPAddress? address)
        ? IPAddress.IsLoopback(address)
        : $".{host}".EndsWith(".localhost", StringComparison.OrdinalIgnoreCase);

    private static Socket Bind(EndPoint endpoint, KeyStore keys) => MayBind(endpoint, keys.HasKeysAsync().AsTask().GetAwaiter().GetResult())
        ? SocketTransportOptions.CreateDefaultBoundListenSocket(endpoint)
        : throw new BadInputException("urls", $"{endpoint} is open to other machines, which needs an API key; run: {Remedy}");
}
