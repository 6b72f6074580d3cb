using Likewise.Api.Access;
using Likewise.Api.Clips;
using Likewise.Api.Files;
using Likewise.Api.Forms;
using Likewise.Api.Jobs;
using Likewise.Api.Live;
using Likewise.Api.OpenApi;
using Likewise.Api.Styles;
using Likewise.Api.Thumbnails;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Running;
using Likewise.Service.Hosting;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.FileProviders;

namespace Likewise.Api;

internal static class ApiHost
{
    public const string DefaultUrl = "http://localhost:8080";

    public static WebApplicationBuilder AddApi(this WebApplicationBuilder builder)
    {
        var limits = builder.Configuration.Read<Limits>("Limits");
        if (string.IsNullOrEmpty(builder.Configuration["urls"]) && string.IsNullOrEmpty(builder.Configuration["http_ports"]))
        {
            builder.WebHost.UseUrls(DefaultUrl);
        }

        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = limits.MaxUploadBytes);
        builder.Services.TryAddSingleton(Catalog.Methods);
        builder.Services.TryAddSingleton(limits);
        var settings = builder.Configuration.Read<ApiSettings>("Api");

        // Beside a worker, the checks use the worker's.
        builder.Services.TryAddSingleton(new RecentCache(settings.CheckMemoryBytes / 8));
        builder.Services.AddSingleton(settings)
            .AddSingleton<Gate>().AddSingleton<RateLimits>().AddSingleton<FormStore>().AddSingleton<DecodingBudget>()
            .AddSingleton<Submissions>().AddSingleton<JobWatcher>().AddSingleton<JobRoutes>().AddSingleton<WebhookRoutes>()
            .AddSingleton<StyleLibrary>().AddSingleton<StyleRoutes>().AddSingleton<JobPlanner>().AddSingleton<JobPresenter>()
            .AddSingleton<FormReceiver>().AddSingleton<FileReferences>().AddSingleton<UrlFetcher>()
            .AddSingleton<KeptJobRoutes>().AddSingleton<FileLibrary>().AddSingleton<FileRoutes>().AddCors();
        builder.Services.AddSingleton<OpenClips>().AddSingleton<ClipTurns>().AddSingleton<ClipRoutes>();
        builder.Services.AddSingleton<KeylessRules>().AddHostedService<AccessSetUp>()
            .AddOptions<SocketTransportOptions>().Configure<ApiSettings>(KeylessRules.Bind);
        builder.Services.AddSingleton<Previews>().AddSingleton<ThumbnailMaker>().AddSingleton<ThumbnailRoutes>()
            .AddSingleton<LiveStyles>().AddSingleton<LiveRoutes>();
        ApiDocument.Add(builder.Services);
        return builder;
    }

    public static WebApplication WithApiRoutes(this WebApplication host)
    {
        host.Use(Problems.CatchAsync);
        FollowProxies(host);
        ServeWebPage(host);
        SwaggerPage.Serve(host);
        CrossOrigin.Serve(host, host.Services.GetRequiredService<ApiSettings>());
        host.UseWebSockets();
        host.UseRouting();
        host.Use(host.Services.GetRequiredService<Gate>().AdmitAsync);
        Dashboard.Serve(host);

        var methods = host.Services.GetRequiredService<IReadOnlyList<Method>>();
        RouteGroupBuilder v1 = host.MapGroup(Gate.ApiPath);
        host.Services.GetRequiredService<JobRoutes>().Map(v1.MapGroup("/jobs").WithTags("Jobs"), [.. methods, .. Catalog.Tools]);
        host.Services.GetRequiredService<KeptJobRoutes>().Map(v1.MapGroup("/jobs").WithTags("Jobs"));
        host.Services.GetRequiredService<StyleRoutes>().Map(v1.MapGroup("/styles").WithTags("Styles"), methods);
        host.Services.GetRequiredService<FileRoutes>().Map(v1.MapGroup("/files").WithTags("Files"));
        host.Services.GetRequiredService<ClipRoutes>().Map(v1.MapGroup("").WithTags("Clips"));
        host.Services.GetRequiredService<WebhookRoutes>().Map(v1.MapGroup("").WithTags("Webhooks"));
        MethodDescription[] described = [.. methods.Select(MethodDescriptions.Describe)];
        v1.MapGet("/methods", () => described).WithTags("Methods").WithName("listMethods").WithSummary("Describe every method's form");
        FontFamilies.Map(v1.MapGroup("").WithTags("Methods"));
        host.Services.GetRequiredService<ThumbnailRoutes>().Map(v1.MapGroup("").WithTags("Thumbnails"));
        host.Services.GetRequiredService<LiveRoutes>().Map(v1);
        CameraApp.Map(host);
        Health.Map(host);
        return host;
    }

    // Scheme and host shape only the links that the same caller gets back, so any sender may state them, as it states Host.
    // The caller's address is never taken from a header.
    private static void FollowProxies(WebApplication host)
    {
        var forwarding = new ForwardedHeadersOptions
        {
            ForwardedHeaders = ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost,
            ForwardLimit = null,
        };
        forwarding.KnownIPNetworks.Clear();
        forwarding.KnownProxies.Clear();
        host.UseForwardedHeaders(forwarding);
    }

    // The page is copied beside the assemblies, so it is there for the CLI and the container alike.
    private static void ServeWebPage(WebApplication host)
    {
        string folder = Path.Combine(AppContext.BaseDirectory, "wwwroot");
        var files = new FileServerOptions { FileProvider = new PhysicalFileProvider(folder) };
        files.StaticFileOptions.OnPrepareResponse = file => file.Context.Response.Headers.CacheControl = "no-cache";
        files.StaticFileOptions.ServeUnknownFileTypes = true;
        files.StaticFileOptions.DefaultContentType = "application/octet-stream";
        host.UseFileServer(files);
    }
}
