using System.Globalization;
using Likewise.Methods;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Api.Jobs;

/// <summary>How a caller wants to be answered.</summary>
internal static class Preferences
{
    public const string Header = "Prefer";

    /// <summary>The seconds of <c>Prefer: wait=N</c> up to the limit. As RFC 7240 says, one that cannot be read is ignored.</summary>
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
                    : null;
            }
        }

        return null;
    }

    /// <summary>Whether <c>Accept</c> names only types of files, so that the answer should be the result itself.</summary>
    public static bool WantsFile(HttpRequest request) => request.GetTypedHeaders().Accept is { Count: > 0 } accepted
        && accepted.All(
            type => type.Type.Value is "image" or "video" or "font" || type.MediaType.Value is "application/zip" or Downloads.UnknownType);

    /// <summary>Whether <c>Accept</c> puts JSON before every other type and wildcard, as generated clients do.</summary>
    public static bool WantsJson(HttpRequest request) =>
        request.GetTypedHeaders().Accept.GroupBy(type => type.Quality ?? 1).MaxBy(types => types.Key) is { } best
        && best.All(type => type.MediaType == "application/json");

    /// <summary>The method's formats that an <c>Accept</c> of files prefers to any wildcard in it, the best first.</summary>
    public static IEnumerable<string> Formats(HttpRequest request, Method method)
    {
        if (!WantsFile(request))
        {
            return [];
        }

        return from type in request.GetTypedHeaders().Accept
                   .OrderByDescending(type => (type.Quality ?? 1, !type.MatchesAllSubTypes))
                   .TakeWhile(type => type.Quality != 0 && !type.MatchesAllSubTypes && type.MediaType != Downloads.UnknownType)
               from format in FormatsOf(method)
               where type.MediaType.Equals(ContentTypeOf(format), StringComparison.OrdinalIgnoreCase)
               group format by format into same
               select same.Key;
    }

    public static IEnumerable<string> FormatsOf(Method method) =>
        method.Options.OfType<ChoiceOption>().Where(option => option.Name == CommonOptions.FormatName).SelectMany(option => option.Choices);

    public static string ContentTypeOf(string format) => new OutputFile($"result.{format}", "").ContentType;
}
