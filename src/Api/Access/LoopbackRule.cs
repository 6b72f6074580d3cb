using System.Net;
using System.Net.Sockets;
using Likewise.Contracts;
using Likewise.Storage.Keys;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;

namespace Likewise.Api.Access;

/// <summary>
/// Without keys, the service binds to loopback only. The check is at the socket, so no way of naming an address escapes it.
/// </summary>
internal static class LoopbackRule
{
    public static void Add(IServiceCollection services) => services.AddOptions<SocketTransportOptions>()
        .Configure<KeyStore>((sockets, keys) => sockets.CreateBoundListenSocket = endpoint => Bind(endpoint, keys));

    public static bool Allows(EndPoint endpoint, bool hasKeys) =>
        hasKeys || endpoint is not IPEndPoint ip || IPAddress.IsLoopback(ip.Address);

    private static Socket Bind(EndPoint endpoint, KeyStore keys) => Allows(endpoint, keys.HasKeysAsync().AsTask().GetAwaiter().GetResult())
        ? SocketTransportOptions.CreateDefaultBoundListenSocket(endpoint)
        : throw new BadInputException(
            "urls", $"{endpoint} is open to other machines, which needs an API key; run: likewise keys create --name NAME");
}
