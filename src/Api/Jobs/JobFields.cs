using System.Globalization;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using Likewise.Api.Access;
using Likewise.Api.Forms;
using Likewise.Api.OpenApi;
using Likewise.Api.Styles;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;
using Likewise.Service;
using Likewise.Service.Jobs;
using Likewise.Service.Keys;
using Likewise.Service.Outbound;

namespace Likewise.Api.Jobs;

/// <summary>The fields and headers of a submission that are the service's own, whatever the method.</summary>
internal static partial class JobFields
{
    private const double LongestDeadline = 365 * 86_400;

    public static TextOption StyleId { get; } = new(StyleLibrary.IdField, 100, "A stored style, in place of the example's files.");

    public static TextOption WebhookUrl { get; } = new("webhookUrl", 2048, "Gets a signed POST when the job ends.");

    public static TextOption Metadata { get; } =
        new(JsonBody.ObjectField, 4096, "A JSON object of your own, which the job and its webhook carry back.");

    public static BooleanOption Pinned { get; } =
        new("pinned", false, "Keeps the job, with its inputs and outputs, until it is deleted. They count towards the quota.");

    public static BooleanOption KeepInputs { get; } =
        new("keepInputs", false, "Keeps the inputs as long as the job, so that it can be run again or pinned with them later.");

    public static TextOption EarlierJob { get; } = new(
        JobRecord.EarlierField, 100,
        "The id of an earlier job of yours on the same clip. Spans whose keys and options are the same are not painted again.");

    public static HeaderField Idempotency { get; } =
        new("Idempotency-Key", "A repeat of the request with the same key gets the same job. A different request is refused.");

    public static HeaderField CancelAfter { get; } =
        new("Cancel-After", "Cancels the job unless it has ended this long after its creation, as in `90`, `30s` or `1h30m`.");

    /// <summary>The fields that apply to a method.</summary>
    public static OptionSpec[] Of(Method method) =>
    [
        .. method.Inputs.Any(input => input.PartOfStyle) ? [StyleId] : Array.Empty<OptionSpec>(), WebhookUrl, Metadata, Pinned, KeepInputs,
        .. method.ReusesWork ? [EarlierJob] : Array.Empty<OptionSpec>(),
    ];

    public static string? ReadIdempotencyKey(HttpRequest request) => request.Headers[Idempotency.Name] switch
    {
        [] or [""] => null,
        [{ Length: <= 255 } key] when !key.Any(char.IsControl) => key,
        _ => throw new BadInputException(Idempotency.Name, "must be one value of at most 255 printable characters"),
    };

    public static TimeSpan? ReadCancelAfter(HttpRequest request)
    {
        string text = request.Headers[CancelAfter.Name].ToString();
        if (text.Length == 0)
        {
            return null;
        }

        GroupCollection parts = Duration().Match(text).Groups;
        double seconds = (3600 * Part("h")) + (60 * Part("m")) + Part("s");
        if (seconds is not (> 0 and <= LongestDeadline))
        {
            throw new BadInputException(CancelAfter.Name, $"{UserText.Quote(text)} is not a time such as 90, 30s or 1h30m, up to a year");
        }

        return TimeSpan.FromMilliseconds(Math.Round(1000 * seconds));

        double Part(string unit) => parts[unit].Success ? double.Parse(parts[unit].Value, CultureInfo.InvariantCulture) : 0;
    }

    /// <summary>Reads the service's fields, and refuses them together with all that the method's show without their files.</summary>
    public static OwnFields Read(Form form, Method method, AddressGuard guard, HttpRequest request)
    {
        var refusals = new Refusals();
        bool isLocalCaller = Gate.OwnerOf(request) == Caller.LocalOwner;
        var fields = new OwnFields(
            refusals.Try(() => form.Single(StyleId))?.Trim(),
            refusals.Try(() => CheckWebhookUrl(form.Single(WebhookUrl), guard, isLocalCaller)),
            refusals.Try(() => ParseMetadata(form.Single(Metadata))),
            method.ReusesWork ? refusals.Try(() => CheckJobId(form.Single(EarlierJob)?.Trim())) : null,
            Keeps(Pinned), Keeps(KeepInputs));
        refusals.Try(() => MethodRequest.BeforeStyle(method, form.Without(Of(method)), hasStyle: form.Values.Any(NamesStyle)));
        refusals.ThrowIfAny();
        return fields;

        bool Keeps(BooleanOption option)
        {
            bool isAsked = refusals.Try(() => form.Value(option)) is true;
            if (isAsked && Previews.IsAsked(request))
            {
                refusals.Add(new(option.Name, $"cannot apply with {Previews.Keep.Name}=false, which deletes the job at once"));
            }

            return isAsked;
        }

        static bool NamesStyle(FormValue value) => value.Field == StyleId.Name;
    }

    private static string? CheckJobId(string? id)
    {
        if (id is not null && !Ids.IsValid(id))
        {
            throw new BadInputException(EarlierJob.Name, $"{UserText.Quote(id)} is not a job's id");
        }

        return id;
    }

    private static Dictionary<string, JsonElement>? ParseMetadata(string? text)
    {
        try
        {
            // It must still be readable inside a webhook's body, and it is written once here because half a character cannot be.
            var options = new JsonDocumentOptions { MaxDepth = 16, AllowDuplicateProperties = false };
            return text is null ? null : JsonElement.Parse(JsonSerializer.Serialize(JsonElement.Parse(text, options)))
                .EnumerateObject().ToDictionary(member => member.Name, member => member.Value);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new BadInputException(Metadata.Name, "must be a JSON object, at most 16 levels deep and with no name twice", error);
        }
    }

    private static string? CheckWebhookUrl(string? text, AddressGuard guard, bool isLocalCaller)
    {
        if (text is null)
        {
            return null;
        }

        if (!Uri.TryCreate(text.Trim(), UriKind.Absolute, out Uri? url) || url.Scheme is not ("http" or "https")
            || text.Trim().Any(char.IsControl))
        {
            throw new BadInputException(WebhookUrl.Name, $"{UserText.Quote(text)} is not an http or https URL");
        }

        // A name is checked when it is resolved, at each attempt.
        if (IPAddress.TryParse(url.Host, out IPAddress? address) && !guard.Allows(address, isLocalCaller))
        {
            throw new BadInputException(WebhookUrl.Name, $"{address} is private or loopback, and not in Webhooks__AllowedNetworks");
        }

        if (url.UserInfo.Length != 0)
        {
            throw new BadInputException(WebhookUrl.Name, "must hold no user name or password; verify the signature instead");
        }

        return url.AbsoluteUri;
    }

    [GeneratedRegex(@"^((?<h>[0-9]+(\.[0-9]+)?)h)?((?<m>[0-9]+(\.[0-9]+)?)m)?((?<s>[0-9]+(\.[0-9]+)?)s?)?$")]
    private static partial Regex Duration();
}

/// <summary>The values of <see cref="JobFields"/> in one submission.</summary>
internal sealed record OwnFields(
    string? StyleId, string? WebhookUrl, Dictionary<string, JsonElement>? Metadata, string? EarlierJob, bool IsPinned, bool KeepsInputs);
