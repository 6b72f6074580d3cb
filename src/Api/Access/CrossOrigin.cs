using Likewise.Api.Jobs;

namespace Likewise.Api.Access;

/// <summary>Lets the pages of <see cref="ApiSettings.CorsOrigins"/> call the API.</summary>
internal static class CrossOrigin
{
    private static readonly string[] Exposed =
    [
        "Location", "Retry-After", "Idempotent-Replayed", "ETag", "Content-Disposition", "Content-Range",
        WarningHeaders.List.Name, WarningHeaders.Count.Name,
    ];

    /// <summary>It goes before the gate, since a preflight carries no key.</summary>
    public static void Serve(WebApplication host, ApiSettings settings)
    {
        if (settings.Origins() is { Length: > 0 } origins)
        {
            host.UseWhen(
                context => context.Request.Path.StartsWithSegments(Gate.ApiPath),
                api => api.UseCors(policy => policy.WithOrigins(origins).AllowAnyHeader().AllowAnyMethod().WithExposedHeaders(Exposed)
                    .SetPreflightMaxAge(TimeSpan.FromHours(1))));
        }
    }

    /// <summary>Browsers apply no such policy to WebSockets, so the service has to. Only a page sends an origin.</summary>
    public static bool MayOpenSocket(HttpRequest request, ApiSettings settings) => request.Headers.Origin.All(origin =>
        settings.Origins().Any(listed => listed == "*" || listed == origin)
        || (HostOf(origin) is { } host && (host == HostOf($"{request.Scheme}://{request.Host}") || host == HostOf(settings.PublicUrl))));

    // Without the scheme, which a proxy hides.
    private static string? HostOf(string? url) => Uri.TryCreate(url, UriKind.Absolute, out Uri? parsed) ? parsed.Authority : null;
}
