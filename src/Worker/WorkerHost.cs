using Likewise.Methods;
using Likewise.Methods.Running;
using Likewise.Service.Hosting;
using Likewise.Worker.Steps;
using Likewise.Worker.Upkeep;
using Likewise.Worker.Webhooks;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;

namespace Likewise.Worker;

internal static class WorkerHost
{
    /// <summary>A worker without the API. It opens no port unless it is given <c>--urls</c>, for health checks.</summary>
    public static WebApplicationBuilder CreateAlone(params string[] arguments)
    {
        WebApplicationBuilder builder = ServiceHost.CreateBuilder("worker", arguments).AddWorker();
        if (string.IsNullOrEmpty(builder.Configuration["urls"]))
        {
            builder.Services.AddSingleton<IServer, NoServer>();
        }

        return builder;
    }

    public static WebApplication WithHealthRoutes(this WebApplication host)
    {
        Health.Map(host);
        return host;
    }

    public static WebApplicationBuilder AddWorker(this WebApplicationBuilder builder)
    {
        var settings = builder.Configuration.Read<WorkerSettings>("Worker");
        builder.Services.TryAddSingleton(Catalog.Methods);
        builder.Services.AddSingleton(new RecentCache(settings.StyleCacheBytes));
        builder.Services.TryAddSingleton(builder.Configuration.Read<Limits>("Limits"));
        builder.Services.AddSingleton(settings).AddSingleton<StepRunner>().AddSingleton<StepWork>()
            .AddSingleton<OutputStore>().AddSingleton<WebhookSender>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = settings.Drain + TimeSpan.FromSeconds(30));

        // They stop in the reverse order, so the webhooks of the jobs that drain are still sent.
        builder.Services.AddHostedService<WebhookDispatcher>().AddHostedService<Lanes>().AddHostedService<Sweep>()
            .AddHostedService<CleanUp>();
        if (settings.WarmUp)
        {
            builder.Services.AddHostedService<WarmUp>();
        }

        return builder;
    }

    private sealed class NoServer : IServer
    {
        public IFeatureCollection Features { get; } = new FeatureCollection();

        public Task StartAsync<TContext>(IHttpApplication<TContext> application, CancellationToken cancellationToken)
            where TContext : notnull => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public void Dispose()
        {
        }
    }
}
