namespace Likewise.Api.Access;

/// <summary>Lets the pages of <see cref="ApiSettings.CorsOrigins"/> call the API.</summary>
internal static class CrossOrigin
{
    private static readonly string[] Exposed =
        ["Location", "Retry-After", "Idempotent-Replayed", "ETag", "Content-Disposition", "Content-Range"];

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
}
