using Likewise.Cli.Remote;

namespace Likewise.Cli.Tests.Remote;

/// <summary><c>likewise serve</c> in this process, on a free loopback port, with its key in the environment.</summary>
public sealed class TestService : IAsyncLifetime, IDisposable
{
    private readonly DirectoryInfo _data = Directory.CreateTempSubdirectory("likewise-served-");
    private readonly CancellationTokenSource _stop = new();
    private Task _serving = Task.CompletedTask;

    public string Url { get; private set; } = "";

    public string Key { get; private set; } = "";

    public async Task InitializeAsync()
    {
        var greeting = new Greeting();
        string[] line = ["serve", "--urls", "http://127.0.0.1:0", "--data", _data.FullName];
        _serving = Task.Run(() => CommandLine.Run(line, new(() => greeting, () => Console.Error, isInteractive: false), _stop.Token));
        Assert.Same(greeting.Line.Task, await Task.WhenAny(greeting.Line.Task, _serving));
        string[] link = (await greeting.Line.Task).Split(' ')[^1].Split("/#key=");
        (Url, Key) = (link[0], link[1]);
        Environment.SetEnvironmentVariable(Server.KeyVariable, Key);
    }

    public async Task DisposeAsync()
    {
        await _stop.CancelAsync();
        await _serving;
        _data.Delete(recursive: true);
    }

    public void Dispose() => _stop.Dispose();

    private sealed class Greeting : StringWriter
    {
        public TaskCompletionSource<string> Line { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public override Task WriteLineAsync(string? value)
        {
            Line.TrySetResult(value!);
            return Task.CompletedTask;
        }
    }
}

/// <summary>Its tests run one at a time, as they share the variable that holds the key.</summary>
[CollectionDefinition(nameof(TestService))]
public sealed class SharedService : ICollectionFixture<TestService>;
