namespace Likewise.Service;

internal static class Clock
{
    /// <summary>UTC in whole milliseconds, which both databases store exactly.</summary>
    public static DateTime Now => DateTime.UnixEpoch.AddMilliseconds(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
}
