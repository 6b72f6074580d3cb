using System.Security.Cryptography;
using System.Text;
using Likewise.Service;
using Likewise.Service.Keys;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Likewise.Cli.Service;

/// <summary>
/// An address that leads once to the studio's link. A browser is started with this in place of the link, since every user of a machine
/// can read a program's arguments.
/// </summary>
internal static class StudioTicket
{
    private const string FileName = "studio-ticket";

    private static readonly TimeSpan Life = TimeSpan.FromMinutes(2);

    /// <summary>It is kept in a private file, so that a second start can issue one for the service that is running.</summary>
    public static string Issue(StorageSettings storage)
    {
        string ticket = RandomNumberGenerator.GetHexString(32);
        using FileStream file = PrivateFile.Open(storage.PathOf(FileName), FileMode.Create);
        file.Write(Encoding.ASCII.GetBytes(ticket));
        return $"{StudioLink.Address(storage)}open/{ticket}";
    }

    public static void Map(WebApplication host) => host.MapGet("/open/{ticket}", OpenAsync).ExcludeFromDescription();

    private static async Task<IResult> OpenAsync(string ticket, StorageSettings storage, FirstKey first)
    {
        string address = StudioLink.Address(storage);
        return Results.Redirect(Redeem(ticket, storage) && await first.FindAsync() is { } key ? StudioLink.With(address, key) : address);
    }

    private static bool Redeem(string ticket, StorageSettings storage)
    {
        var file = new FileInfo(storage.PathOf(FileName));
        if (!file.Exists || DateTime.UtcNow - file.LastWriteTimeUtc > Life
            || !CryptographicOperations.FixedTimeEquals(File.ReadAllBytes(file.FullName), Encoding.UTF8.GetBytes(ticket)))
        {
            return false;
        }

        file.Delete();
        return true;
    }
}
