using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Likewise.Newcomer.Tests;

/// <summary>A page in the installed Chromium. Set LIKEWISE_SCREENSHOTS to a folder to keep pictures of it.</summary>
internal sealed class Tab(IBrowser browser, IPage page) : IAsyncDisposable
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    public IPage Page => page;

    /// <summary>Script errors, and requests to anywhere but the service.</summary>
    public ConcurrentQueue<string> Faults { get; } = new();

    public static async Task<Tab> OpenAsync(Uri service, string path, int width = 1280)
    {
        IBrowser browser = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = FindChromium(),
            Timeout = 180_000,
            DefaultViewport = new() { Width = width, Height = 900 },
            Args =
            [
                "--disable-gpu", "--disable-quic", "--disable-component-update",
                    "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            ],
        });
        var tab = new Tab(browser, (await browser.PagesAsync())[0]);
        tab.Page.DefaultTimeout = tab.Page.DefaultNavigationTimeout = 180_000;
        tab.Page.PageError += (_, error) => tab.Faults.Enqueue(error.Message);
        tab.Page.Request += (_, sent) =>
        {
            if (new Uri(sent.Request.Url[..Math.Min(200, sent.Request.Url.Length)]) is { Scheme: "http" or "https" } url
                && !service.IsBaseOf(url))
            {
                tab.Faults.Enqueue(sent.Request.Url);
            }
        };
        await tab.Page.GoToAsync(service + path);
        return tab;
    }

    public Task UntilAsync(string condition) =>
        page.WaitForFunctionAsync($"() => {condition}", new WaitForFunctionOptions { PollingInterval = 100 });

    public Task<string> TextAsync(string selector) =>
        page.EvaluateFunctionAsync<string>("s => document.querySelector(s).textContent", selector);

    public async Task ClickAsync(string selector) => await (await page.WaitForSelectorAsync(selector)).ClickAsync();

    public async Task ChooseAsync(string selector, string path) => await (await page.WaitForSelectorAsync(selector)).UploadFileAsync(path);

    /// <summary>Waits for the job on show to end, and requires a picture that the browser can decode.</summary>
    public async Task ExpectResultAsync()
    {
        const string Shown = "document.querySelector('#result:not([hidden]) .compare > :first-child')";
        await UntilAsync($"problem.textContent || {Shown}?.naturalWidth || {Shown}?.videoWidth || {Shown}?.tagName == 'SPAN'");
        Assert.Equal("", await TextAsync("#problem"));
        Assert.NotEqual("SPAN", await page.EvaluateExpressionAsync<string>($"{Shown}.tagName"));
        Assert.Empty(Faults);
    }

    public async Task ScreenshotAsync(string name)
    {
        if (Environment.GetEnvironmentVariable("LIKEWISE_SCREENSHOTS") is { Length: > 0 } folder)
        {
            await page.ScreenshotAsync(Path.Combine(Directory.CreateDirectory(folder).FullName, $"{name}.png"), new() { FullPage = true });
        }
    }

    public ValueTask DisposeAsync() => browser.DisposeAsync();

    private static string FindChromium() =>
        Environment.GetEnvironmentVariable("LIKEWISE_CHROMIUM")
        ?? Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
            .SelectMany(folder => Names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists)
        ?? throw new FileNotFoundException("Install Chromium, or set LIKEWISE_CHROMIUM to its path.");
}
