using System.Net;
using System.Net.Sockets;

namespace Likewise.Service.Outbound;

/// <summary>Decides where a webhook or a fetch may go, so that a caller cannot use one to reach the service's own network.</summary>
internal sealed class AddressGuard(IReadOnlyList<IPNetwork> allowed)
{
    // IANA's special-purpose registries (RFC 6890), with multicast and the reserved block.
    private static readonly IPNetwork[] Special =
    [
        .. new[]
        {
            "0.0.0.0/8", "10.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8", "169.254.0.0/16", "172.16.0.0/12", "192.0.0.0/24", "192.0.2.0/24",
            "192.88.99.0/24", "192.168.0.0/16", "198.18.0.0/15", "198.51.100.0/24", "203.0.113.0/24", "224.0.0.0/3",
            "2001::/23", "2001:db8::/32", "2002::/16", "3fff::/20",
        }.Select(IPNetwork.Parse),
    ];

    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3");
    private static readonly IPNetwork Nat64 = IPNetwork.Parse("64:ff9b::/96");

    /// <param name="address">The address about to be connected to.</param>
    /// <param name="isLocalCaller">Whether the caller is this machine's own user, who may reach loopback.</param>
    public bool Allows(IPAddress address, bool isLocalCaller) => IsPublic(Unmapped(address)) || IsOwn(address, isLocalCaller);

    /// <summary>Whether the address is on a network of the operator's own that the caller may reach.</summary>
    public bool IsOwn(IPAddress address, bool isLocalCaller) =>
        (isLocalCaller && IPAddress.IsLoopback(Unmapped(address))) || allowed.Any(network => network.Contains(Unmapped(address)));

    private static IPAddress Unmapped(IPAddress address) => address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;

    private static bool IsPublic(IPAddress address) => Nat64.Contains(address)
        ? IsPublic(new(address.GetAddressBytes().AsSpan(12)))
        : (address.AddressFamily == AddressFamily.InterNetwork || GlobalUnicast.Contains(address))
            && !Special.Any(network => network.Contains(address));
}
