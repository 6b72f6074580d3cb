using System.Globalization;
using System.Text.Json;
using Likewise.Api.OpenApi;
using Likewise.Contracts;

namespace Likewise.Api.Jobs;

/// <summary>Carries a job's warnings when the body is its result, and so has no room for them.</summary>
internal static class WarningHeaders
{
    // nginx takes 4 KB for all of an answer's headers.
    public const int MostBytes = 2048;

    // Escaped, a character takes six bytes at most, so the first warning always fits.
    private const int LongestMessage = 300;

    public static ResponseHeader List { get; } = new(
        "Likewise-Warnings",
        $"If the body is the result itself: the job's first warnings, as a JSON array of at most {MostBytes} bytes.", 200);

    public static ResponseHeader Count { get; } =
        new("Likewise-Warning-Count", $"Beside `{List.Name}`: how many warnings the job has in all.", 200);

    public static void Write(IReadOnlyList<JobWarning> warnings, HttpResponse response)
    {
        if (warnings.Count == 0)
        {
            return;
        }

        // The serializer escapes all but printable ASCII, so a file's name in a message cannot break out of the header.
        var items = new List<string>();
        int length = "[".Length;
        foreach (JobWarning warning in warnings)
        {
            string item = JsonSerializer.Serialize(warning with { Message = Shorten(warning.Message) }, JsonSerializerOptions.Web);
            length += item.Length + 1;
            if (length > MostBytes)
            {
                break;
            }

            items.Add(item);
        }

        response.Headers[List.Name] = $"[{string.Join(',', items)}]";
        response.Headers[Count.Name] = warnings.Count.ToString(CultureInfo.InvariantCulture);
    }

    private static string Shorten(string message)
    {
        if (message.Length <= LongestMessage)
        {
            return message;
        }

        int end = char.IsHighSurrogate(message[LongestMessage - 1]) ? LongestMessage - 1 : LongestMessage;
        return message[..end] + "…";
    }
}
