using System.ComponentModel;
using System.Diagnostics;
using System.Net.NetworkInformation;
using Likewise.Api;
using Likewise.Service;
using Likewise.Service.Hosting;
using Likewise.Worker;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Likewise.Cli.Service;

/// <summary>The service for one person at their own computer, who may have no terminal and no working folder.</summary>
internal sealed class StudioCommand : Command
{
    /// <summary>A program of this name runs this command when it is given no other, as a double click does.</summary>
    public const string LauncherName = "Likewise Studio";

    // A browser keeps the studio's documents under its address. So the port is one that is seldom taken, and so seldom changes.
    private const int UsualPort = 8642;

    public override string Name => "studio";

    public override string Summary => "Open the studio in your browser, and run its service until Ctrl+C.";

    public override string Usage => "likewise studio [--data DIR] [--urls URLS]\n\n" + HelpText.Table(
    [
        ("--data DIR", $"Where styles and results are kept; {UsualFolder} if not given."),
        ("--urls URLS", $"Where to listen; http://localhost:{UsualPort}, or the next free port, if not given."),
    ]);

    private static string UsualFolder => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "Likewise");

    public override int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        var flags = new Flags(arguments);
        string data = flags.Take("data") ?? Environment.GetEnvironmentVariable("Storage__Data") ?? UsualFolder;
        string urls = flags.Take("urls") ?? $"http://localhost:{FreePort()}";
        flags.RefuseRest();
        string[] settings = ["--data", data, "--urls", urls, "Logging:LogLevel:Microsoft.Hosting.Lifetime=Warning"];
        WebApplication host = ServiceHost.CreateBuilder("service", settings).AddApi().AddWorker().Build().WithApiRoutes();
        var storage = host.Services.GetRequiredService<StorageSettings>();
        using FileStream? claim = TryClaim(storage);
        if (claim is null)
        {
            terminal.Out.WriteLine($"The studio is running already, at {StudioLink.Address(storage)}");
            OpenBrowser(storage, terminal);
            return 0;
        }

        StudioTicket.Map(host);
        ServiceHost.RunAsync(host, cancellation, async () =>
        {
            await ServeCommand.GreetAsync(host, terminal);
            await terminal.Out.WriteLineAsync($"Your styles and results are in {storage.PathOf("")}");
            await terminal.Out.WriteLineAsync("Close this window, or press Ctrl+C, to stop.");
            OpenBrowser(storage, terminal);
        }).GetAwaiter().GetResult();
        return 0;
    }

    private static int FreePort() => Enumerable.Range(UsualPort, 1000)
        .Except(IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Select(listener => listener.Port)).First();

    /// <summary>Null while another process runs the studio on this folder.</summary>
    private static FileStream? TryClaim(StorageSettings storage)
    {
        Directory.CreateDirectory(storage.PathOf(""));
        string path = storage.PathOf("studio.lock");
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    private static void OpenBrowser(StorageSettings storage, Terminal terminal)
    {
        try
        {
            Process.Start(new ProcessStartInfo(StudioTicket.Issue(storage)) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            terminal.Error.WriteLine("likewise: no browser could be started; open the studio's link yourself");
        }
    }
}
