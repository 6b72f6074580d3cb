using System.Globalization;
using Likewise.Contracts;

namespace Likewise.Api.Jobs;

/// <summary>How a caller wants to be answered.</summary>
internal static class Preferences
{
    public const string Header = "Prefer";

    /// <summary>The seconds of <c>Prefer: wait=N</c> (RFC 7240), up to the limit.</summary>
    public static TimeSpan? Wait(HttpRequest request, ApiSettings settings)
    {
        foreach (string preference in request.Headers[Header].ToString().Split(','))
        {
            if (preference.Split(';')[0].Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value]
                && name.Equals("wait", StringComparison.OrdinalIgnoreCase))
            {
                return double.TryParse(value.Trim('"'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double seconds)
                    && seconds >= 0
                    ? TimeSpan.FromSeconds(Math.Min(seconds, settings.MaxWaitSeconds))
                    : throw new BadInputException(Header, "wait must be a number of seconds");
            }
        }

        return null;
    }

    /// <summary>Whether <c>Accept</c> names only types of files, so that the answer should be the result itself.</summary>
    public static bool WantsFile(HttpRequest request) => request.GetTypedHeaders().Accept is { Count: > 0 } accepted
        && accepted.All(
            type => type.Type.Value is "image" or "video" || type.MediaType.Value is "application/zip" or "application/octet-stream");
}
