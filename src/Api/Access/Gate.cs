using System.Text;
using Likewise.Service.Keys;

namespace Likewise.Api.Access;

/// <summary>Finds out who calls <c>/v1</c> or the dashboard, and turns away those who may not.</summary>
internal sealed class Gate(KeyStore keys, KeylessRules keyless, LinkSigner links, RateLimits rates, ApiSettings settings)
{
    public const string ApiPath = "/v1";

    // A page cannot set a WebSocket's headers, and a key in the URL would be logged, so it offers the key as a subprotocol.
    private const string KeyProtocol = "bearer.";

    public static Caller CallerOf(HttpContext context) =>
        context.Features.Get<Caller>() ?? throw new InvalidOperationException("The route is outside the gate.");

    public static string OwnerOf(HttpRequest request) => CallerOf(request.HttpContext).Owner;

    /// <summary>Whether the request came by a valid signed link, and so has no caller.</summary>
    public static bool IsSigned(HttpContext context) => context.Features.Get<SignedLink>() is not null;

    public async Task AdmitAsync(HttpContext context, RequestDelegate next)
    {
        ProblemException? refusal = null;
        if (context.Request.Path.StartsWithSegments(ApiPath))
        {
            refusal = await CheckApiAsync(context);
        }
        else if (context.Request.Path.StartsWithSegments(Dashboard.Path))
        {
            refusal = await CheckDashboardAsync(context);
        }

        if (refusal is not null)
        {
            await Problems.WriteAsync(context, refusal);
            return;
        }

        await next(context);
    }

    /// <summary>The owner of the request's key, or the keyless caller where there may be one, or null.</summary>
    public async ValueTask<Caller?> IdentifyAsync(HttpRequest request)
    {
        if (KeyOf(request) is { } key && await keys.IdentifyAsync(key) is { } caller)
        {
            return caller;
        }

        return await keyless.AreInForceAsync() ? Caller.Keyless : null;
    }

    private static string? KeyOf(HttpRequest request)
    {
        if (request.Headers["X-Api-Key"] is [{ Length: > 0 } key])
        {
            return key.Trim();
        }

        return Credentials(request, "Bearer ") ?? request.HttpContext.WebSockets.WebSocketRequestedProtocols
            .FirstOrDefault(protocol => protocol.StartsWith(KeyProtocol, StringComparison.Ordinal))?[KeyProtocol.Length..];
    }

    private static string? Credentials(HttpRequest request, string scheme) =>
        request.Headers.Authorization is [{ } header] && header.StartsWith(scheme, StringComparison.OrdinalIgnoreCase)
            ? header[scheme.Length..].Trim()
            : null;

    private static string? BasicPassword(HttpRequest request)
    {
        byte[] decoded = new byte[1024];
        return Credentials(request, "Basic ") is { } encoded && Convert.TryFromBase64String(encoded, decoded, out int length)
            ? Encoding.UTF8.GetString(decoded, 0, length).Split(':', 2)[^1]
            : null;
    }

    private async ValueTask<ProblemException?> CheckApiAsync(HttpContext context)
    {
        HttpRequest request = context.Request;
        if (context.GetEndpoint()?.Metadata.GetMetadata<SignedLink>() is { } link && request.Query.ContainsKey("signature"))
        {
            (string id, string name) = ((string)request.RouteValues["id"]!, (string)request.RouteValues["name"]!);
            if (!links.IsValid(id, name, request.Query["expires"].ToString(), request.Query["signature"].ToString()))
            {
                return new(403, "bad_link", "The link has expired or was changed. Fetch the output with your API key.");
            }

            context.Features.Set(link);
            return rates.Spend($"links of {id}", isUpload: false);
        }

        if (await IdentifyAsync(request) is not { } caller)
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            return new(401, "unauthorized", "Send a valid API key, as Authorization: Bearer KEY. `likewise keys show` prints one.");
        }

        if (caller == Caller.Keyless && keyless.Objection(request) is { } objection)
        {
            return new(403, "forbidden", $"With --no-auth the service answers only this machine, as localhost, and {objection}.");
        }

        if (context.WebSockets.IsWebSocketRequest && !CrossOrigin.MayOpenSocket(request, settings))
        {
            return new(403, "forbidden", "A page on another site may open a WebSocket only if Api__CorsOrigins names it.");
        }

        context.Features.Set(caller);
        return rates.Spend(caller.Owner, isUpload: context.GetEndpoint()?.Metadata.GetMetadata<OpenApi.FormFields>() is not null);
    }

    // Only here does a password count. A browser resends it unasked, which would let other sites submit jobs.
    private async ValueTask<ProblemException?> CheckDashboardAsync(HttpContext context)
    {
        if ((KeyOf(context.Request) ?? BasicPassword(context.Request)) is not { } key || await keys.IdentifyAsync(key) is not { } caller)
        {
            context.Response.Headers.WWWAuthenticate = "Basic realm=\"Likewise\"";
            return new(401, "unauthorized", "Give an admin key as the password, such as the one that `likewise keys show` prints.");
        }

        context.Features.Set(caller);
        return caller.IsAdmin ? null : new(403, "forbidden", "The dashboard needs an admin key.");
    }
}

/// <summary>Marks the route that a signed link opens.</summary>
internal sealed class SignedLink;
