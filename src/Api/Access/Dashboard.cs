using Hangfire;
using Hangfire.Dashboard;
using Microsoft.Extensions.DependencyInjection;

namespace Likewise.Api.Access;

/// <summary>Hangfire's dashboard. It is read-only, because the jobs table decides what runs.</summary>
internal sealed class Dashboard : IDashboardAuthorizationFilter
{
    public const string Path = "/hangfire";

    public static void Serve(WebApplication host) => host.UseHangfireDashboard(
        Path,
        new() { Authorization = [new Dashboard()], IsReadOnlyFunc = _ => true, DisplayStorageConnectionString = false },
        host.Services.GetRequiredService<JobStorage>());

    public bool Authorize(DashboardContext context) => Gate.CallerOf(context.GetHttpContext()).IsAdmin;
}
