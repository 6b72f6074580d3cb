using System.Reflection;
using System.Runtime.CompilerServices;
using Likewise.Api;
using Likewise.Service.Hosting;
using Likewise.Worker;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

// Most of these tests wait rather than compute, but more of them at once would starve the hosts that they start.
[assembly: CollectionBehavior(MaxParallelThreads = 3)]

namespace Likewise.Service.Tests.Harness;

internal enum Role
{
    Api,
    Worker,
    Both,
}

/// <summary>The real hosts and the probe method, in this process or as <c>dotnet Likewise.Service.Tests.dll ROLE SETTINGS</c>.</summary>
internal static class Program
{
    public static Task<int> Main(string[] arguments) =>
        ServiceHost.RunAloneAsync(() => Build(Enum.Parse<Role>(arguments[0]), arguments[1..]));

    public static WebApplication Build(Role role, string[] settings, Action<IServiceCollection>? change = null)
    {
        WebApplicationBuilder builder = role switch
        {
            Role.Worker => WorkerHost.CreateAlone(settings),
            Role.Api => ServiceHost.CreateBuilder("api", settings).AddApi(),
            _ => ServiceHost.CreateBuilder("service", settings).AddApi().AddWorker(),
        };
        builder.Services.AddSingleton(ProbeMethod.WithCatalog);
        change?.Invoke(builder.Services);
        return role == Role.Worker ? builder.Build().WithHealthRoutes() : builder.Build().WithApiRoutes();
    }

    // A developer's own database, bucket, AWS profile, metadata service or collector must never be reached by a test.
    [ModuleInitializer]
    internal static void ForgetTheDevelopersSettings()
    {
        const string NoMetadata = "AWS_EC2_METADATA_DISABLED";
        Environment.SetEnvironmentVariable(NoMetadata, "true");
        if (Assembly.GetEntryAssembly() == typeof(Program).Assembly)
        {
            // A host that a test started has what that test gave it.
            return;
        }

        string[] prefixes =
            ["Storage__", "S3__", "Api__", "Worker__", "Webhooks__", "Limits__", "Kestrel__", "ASPNETCORE_", "OTEL_", "AWS_"];
        foreach (string name in Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => name != NoMetadata && prefixes.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))))
        {
            Environment.SetEnvironmentVariable(name, null);
        }

        string nowhere = Path.Combine(AppContext.BaseDirectory, "no-aws-profile");
        Environment.SetEnvironmentVariable("AWS_SHARED_CREDENTIALS_FILE", nowhere);
        Environment.SetEnvironmentVariable("AWS_CONFIG_FILE", nowhere);
    }
}
