using Hangfire;
using Likewise.Contracts;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Jobs;
using Likewise.Service.Keys;
using Likewise.Service.Outbound;
using Likewise.Service.Queue;
using Likewise.Service.Webhooks;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Likewise.Service.Hosting;

/// <summary>What the API, the worker and the commands that manage the store have in common.</summary>
internal static partial class ServiceHost
{
    private static readonly Dictionary<string, string?> Defaults = new()
    {
        ["Logging:LogLevel:Default"] = "Warning",
        ["Logging:LogLevel:Likewise"] = "Information",
        ["Logging:LogLevel:Microsoft.Hosting.Lifetime"] = "Information",

        // A failed start is reported by the caller, in one line.
        ["Logging:LogLevel:Microsoft.Extensions.Hosting.Internal.Host"] = "Critical",
        ["Logging:Console:FormatterName"] = "simple",
        ["Logging:Console:LogToStandardErrorThreshold"] = "Trace",
    };

    /// <summary>A host configured by the environment and then by the arguments, never by files in the caller's folder.</summary>
    public static WebApplicationBuilder CreateBuilder(string role, params string[] arguments)
    {
        WebApplicationBuilder builder =
            WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory, ApplicationName = "Likewise.Service" });
        builder.Configuration.AddInMemoryCollection(Defaults).AddEnvironmentVariables("ASPNETCORE_").AddEnvironmentVariables()
            .AddCommandLine(arguments, new Dictionary<string, string> { ["--data"] = StorageSettings.DataKey });
        builder.WebHost.UseKestrel(
            (context, kestrel) => kestrel.Configure(context.Configuration.GetSection("Kestrel")).Options.AddServerHeader = false);
        AddLogging(builder);

        // Methods and SQLite block pool threads, and the pool is slow to add more.
        ThreadPool.SetMinThreads(Math.Max(8, Environment.ProcessorCount * 4), 1);
        AddStorage(builder.Services, builder.Configuration);
        AddTelemetry(builder, role);
        return builder;
    }

    /// <summary>Prepares the database, waiting up to <paramref name="patience"/> for one that is still starting.</summary>
    public static async Task PrepareAsync(IServiceProvider services, TimeSpan patience, CancellationToken cancellation)
    {
        ILogger logger = services.GetRequiredService<ILoggerFactory>().CreateLogger(typeof(ServiceHost));
        DateTime deadline = Clock.Now + patience;
        while (true)
        {
            try
            {
                await services.GetRequiredService<Database>().PrepareAsync(cancellation);
                return;
            }
            catch (Exception error) when (Faults.IsOutage(error) && Clock.Now < deadline)
            {
                LogWaiting(logger, error.GetBaseException().Message);
                await Task.Delay(1000, cancellation);
            }
            catch (Exception error) when (Faults.IsOutage(error) || error is System.Data.Common.DbException)
            {
                throw new OutageException($"the database cannot be used: {error.GetBaseException().Message}", error);
            }
        }
    }

    public static async Task StartAsync(WebApplication host, CancellationToken cancellation)
    {
        await PrepareAsync(host.Services, TimeSpan.FromMinutes(1), cancellation);
        await CheckBlobsAsync(host.Services, cancellation);
        try
        {
            await host.StartAsync(cancellation);
        }
        catch (Exception error) when (error is System.Net.Sockets.SocketException || (error is not IOException && IsKestrels(error)))
        {
            throw new BadInputException(
                "urls", $"cannot be listened on: {error.Message} They are of the form http://localhost:8080", error);
        }

        static bool IsKestrels(Exception error) =>
            error.Source is "Microsoft.AspNetCore.Server.Kestrel.Core" or "Microsoft.AspNetCore.Http" or "System.Net.Primitives";
    }

    /// <summary>Runs until SIGTERM, Ctrl+C or the cancellation, and then drains.</summary>
    public static async Task RunAsync(WebApplication host, CancellationToken cancellation, Func<Task>? onStarted = null)
    {
        await using (host)
        {
            await StartAsync(host, cancellation);
            if (onStarted is not null)
            {
                await onStarted();
            }

            await host.WaitForShutdownAsync(cancellation);
        }
    }

    /// <summary>The whole of a host's own executable. Returns the exit code.</summary>
    public static async Task<int> RunAloneAsync(Func<WebApplication> build)
    {
        try
        {
            await RunAsync(build(), CancellationToken.None);
            return 0;
        }
        catch (Exception error) when (error is BadInputException or IOException or UnauthorizedAccessException)
        {
            await Console.Error.WriteLineAsync($"likewise: {error.Message}");
            return error is BadInputException ? 2 : 1;
        }
    }

    /// <summary>Refuses a blob store that is the wrong one. One that is away, or not set up yet, may come; readiness tells of it.</summary>
    public static async Task CheckBlobsAsync(IServiceProvider services, CancellationToken cancellation)
    {
        try
        {
            if (services.GetRequiredService<IBlobStore>() is S3BlobStore bucket)
            {
                await bucket.CheckAsync(cancellation).WaitAsync(TimeSpan.FromSeconds(10), cancellation);
            }

            if (!services.GetRequiredService<StorageSettings>().IsEmbedded)
            {
                await services.GetRequiredService<SharedStoreCheck>().RunAsync(cancellation);
            }
        }
        catch (Exception error) when (error is OutageException or TimeoutException or Amazon.S3.AmazonS3Exception)
        {
            LogBucketFailing(services.GetRequiredService<ILoggerFactory>().CreateLogger(typeof(ServiceHost)), error.Message);
        }
    }

    private static void AddLogging(WebApplicationBuilder builder)
    {
        const string Timestamp = "yyyy-MM-ddTHH:mm:ss.fffZ";
        builder.Logging.AddConfiguration(builder.Configuration.GetSection("Logging")).AddConsole()
            .Configure(logs => logs.ActivityTrackingOptions = ActivityTrackingOptions.TraceId | ActivityTrackingOptions.SpanId);
        builder.Services
            .Configure<SimpleConsoleFormatterOptions>(
                text => (text.SingleLine, text.UseUtcTimestamp, text.TimestampFormat) = (true, true, Timestamp + " "))
            .Configure<JsonConsoleFormatterOptions>(
                json => (json.IncludeScopes, json.UseUtcTimestamp, json.TimestampFormat) = (true, true, Timestamp));
    }

    private static void AddStorage(IServiceCollection services, IConfiguration configuration)
    {
        var settings = configuration.Read<StorageSettings>("Storage");
        var webhooks = configuration.Read<WebhookSettings>("Webhooks");
        S3Settings? s3 = configuration.Given("S3").Any() ? configuration.Read<S3Settings>("S3") : null;
        services.AddSingleton(settings).AddSingleton(webhooks).AddSingleton(new AddressGuard(webhooks.AllowedNetworks))
            .AddSingleton<IBlobStore>(_ => s3 is null ? new DiskBlobStore(settings.PathOf("blobs")) : new S3BlobStore(s3))
            .AddSingleton<Database>().AddSingleton<BlobFolders>().AddSingleton<Scratch>().AddSingleton<Pulse>().AddSingleton<Quota>()
            .AddSingleton<BlobUses>().AddSingleton<PendingBlobs>().AddSingleton<BlobSurvey>().AddSingleton<BlobDeleter>()
            .AddSingleton<SharedStoreCheck>().AddSingleton<LocalCopies>()
            .AddSingleton<JobStore>().AddSingleton<StepQueue>().AddSingleton<Turns>().AddSingleton<QueuePositions>().AddSingleton<Outbox>()
            .AddSingleton<KeyStore>().AddSingleton<FirstKey>().AddSingleton<LinkSigner>().AddSingleton<Telemetry>()
            .AddSingleton<Health>().AddRouting();

        // Hangfire's own registration would hand out a process-wide storage. This one only enqueues, which is alike behind a pooler.
        services.AddSingleton(provider =>
        {
            provider.GetRequiredService<IGlobalConfiguration>();
            return QueueStorage.Create(settings, "queue", isPooled: false);
        });
        services.AddHangfire(
            hangfire => hangfire.SetDataCompatibilityLevel(CompatibilityLevel.Version_180).UseSimpleAssemblyNameTypeSerializer());
    }

    private static void AddTelemetry(WebApplicationBuilder builder, string role)
    {
        string[] endpoints = ["ENDPOINT", "TRACES_ENDPOINT", "METRICS_ENDPOINT", "LOGS_ENDPOINT"];
        if (endpoints.Any(name => !string.IsNullOrEmpty(builder.Configuration[$"OTEL_EXPORTER_OTLP_{name}"])))
        {
            builder.Services.AddOpenTelemetry()
                .ConfigureResource(resource => resource.AddService(builder.Configuration["OTEL_SERVICE_NAME"] ?? $"likewise-{role}"))
                .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name, "Microsoft.AspNetCore.Hosting", "System.Runtime"))
                .WithTracing(tracing => tracing.AddSource(Telemetry.Name)
                    .AddAspNetCoreInstrumentation(
                        requests => requests.Filter = context => !context.Request.Path.StartsWithSegments("/health")))
                .UseOtlpExporter();
        }
    }

    [LoggerMessage(LogLevel.Warning, "Waiting for the database: {Reason}")]
    private static partial void LogWaiting(ILogger logger, string reason);

    [LoggerMessage(LogLevel.Warning, "The bucket cannot be used yet; check S3__Bucket, S3__Endpoint and the credentials. {Reason}")]
    private static partial void LogBucketFailing(ILogger logger, string reason);
}
