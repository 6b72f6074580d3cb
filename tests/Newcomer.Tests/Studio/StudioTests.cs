using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Media;

namespace Likewise.Newcomer.Tests.Studio;

/// <summary>The studio's tests share one service, and each finds it empty. The class's other files have the tests.</summary>
public sealed partial class StudioTests(RunningService service) : IClassFixture<RunningService>, IAsyncLifetime, IDisposable
{
    private readonly HttpClient _http = service.NewClient(Tab.Patience);

    // More rounds, or another seed, for a longer search.
    private static int WalkRounds => int.TryParse(Environment.GetEnvironmentVariable("LIKEWISE_WALK_ROUNDS"), out int many) ? many : 6;

    private static int WalkSeed => int.TryParse(Environment.GetEnvironmentVariable("LIKEWISE_WALK_SEED"), out int other) ? other : 19;

    public async Task InitializeAsync()
    {
        foreach (string list in new[] { "jobs", "styles", "files" })
        {
            foreach (JsonElement item in await ListAsync<JsonElement>(list))
            {
                await _http.DeleteAsync($"v1/{list}/{item.GetProperty("id")}");
            }
        }
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _http.Dispose();

    private static string Sample(string method, string name) => RunningService.SampleFile(method, name);

    private static Image Decode(byte[] file) => ImageDecoder.Decode(new MemoryStream(file), new MediaLimits(), new(), default);

    private static byte[] PixelOf(Image image, double x, double y) =>
        image.Pixels.AsSpan(Image.Rgba * (((int)(y * image.Height) * image.Width) + (int)(x * image.Width)), Image.Rgba).ToArray();

    private static async Task RunAsync(string folder, string program, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { WorkingDirectory = folder })!;
        await process.WaitForExitAsync();
        Assert.Equal(0, process.ExitCode);
    }

    private async Task RunCurlLineAsync(Tab tab, string folder) =>
        await RunAsync(folder, "sh", "-c", $"LIKEWISE_KEY={service.Key}; {await tab.TextAsync(".curl")} -sS");

    /// <summary>Makes a file with ffmpeg.</summary>
    private async Task<string> MakeAsync(string name, params string[] arguments)
    {
        await RunAsync(service.Folder.FullName, "ffmpeg", ["-v", "error", "-y", .. arguments, name]);
        return Path.Combine(service.Folder.FullName, name);
    }

    private async Task<IReadOnlyList<T>> ListAsync<T>(string list) =>
        (await _http.GetFromJsonAsync<Page<T>>($"v1/{list}?limit=200"))!.Items;

    private async Task<IReadOnlyList<T>> ListWhenAsync<T>(string list, Func<IReadOnlyList<T>, bool> condition)
    {
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(100))
        {
            IReadOnlyList<T> items = await ListAsync<T>(list);
            if (condition(items))
            {
                return items;
            }

            Assert.True(waited.Elapsed < Tab.Patience, $"The {list} are still {JsonSerializer.Serialize(items)}.");
        }
    }

    /// <summary>The job whose result is on show, once it is.</summary>
    private async Task<Job> KeptJobAsync(Tab tab)
    {
        await tab.Page.WaitForSelectorAsync($"{Tab.Labelled("Copy link")}, .notes .error");
        await tab.SettleAsync();
        return (await _http.GetFromJsonAsync<Job>($"v1/jobs/{await tab.ReadAsync<string>("location.hash.split('/')[1]")}"))!;
    }

    private Task<Tab> OpenAsync(string path, bool isPhone = false, string? camera = null) =>
        Tab.OpenAsync(service.Url, path, isPhone, camera, service.Key);
}
