using System.Buffers;

namespace Likewise.Service;

/// <summary>Ids are version 7 UUIDs in 32 hexadecimal digits, so their order is the order of creation.</summary>
internal static class Ids
{
    private static readonly SearchValues<char> Digits = SearchValues.Create("0123456789abcdef");

    public static string New() => Guid.CreateVersion7().ToString("N");

    public static bool IsValid(string id) => id.Length == 32 && !id.AsSpan().ContainsAnyExcept(Digits);
}
