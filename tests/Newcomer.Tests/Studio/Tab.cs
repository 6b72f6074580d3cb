using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Likewise.Newcomer.Tests.Studio;

/// <summary>A page in the installed Chromium or Firefox. Set LIKEWISE_SCREENSHOTS to a folder to keep pictures of it.</summary>
internal sealed class Tab(IBrowser browser, IPage page) : IAsyncDisposable
{
    /// <summary>It only stops a hung test, and is no claim about speed.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private const string Media = ".frame:not([hidden]) .after > :first-child";

    public IPage Page => page;

    /// <summary>Script errors, and requests to anywhere but the service.</summary>
    public ConcurrentQueue<string> Faults { get; } = new();

    /// <summary>Each as its method and URL.</summary>
    public ConcurrentQueue<string> Requests { get; } = new();

    public static string Labelled(string label) => $"[aria-label=\"{label}\"]:not([hidden], [hidden] *)";

    /// <summary>The frame around a field's control, with its hint and notes.</summary>
    public static string Field(string name) => $"[data-fields~={name}]:not([data-fields^=styleId])";

    /// <param name="service">Its address.</param>
    /// <param name="path">What follows that.</param>
    /// <param name="isPhone">Whether the window is a phone's.</param>
    /// <param name="camera">A Y4M file for Chromium's fake camera. Without one, the page is denied any camera.</param>
    /// <param name="key">An API key that the browser has from an earlier visit.</param>
    public static async Task<Tab> OpenAsync(Uri service, string path, bool isPhone = false, string? camera = null, string? key = null)
    {
        int patience = (int)Patience.TotalMilliseconds;
        IBrowser browser = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = Find("CHROMIUM", "chromium", "chromium-browser", "google-chrome"),
            Timeout = patience,
            ProtocolTimeout = 4 * patience,
            DefaultViewport = isPhone ? new() { Width = 375, Height = 700, HasTouch = true } : new() { Width = 1280, Height = 800 },
            Args =
            [
                "--disable-gpu", "--disable-quic", "--disable-component-update", "--use-fake-device-for-media-stream",
                "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
                .. camera is null
                    ? ["--use-fake-ui-for-media-stream=deny"]
                    : new[] { "--use-fake-ui-for-media-stream", $"--use-file-for-fake-video-capture=\"{camera}\"" },
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            ],
        });
        Tab tab = await WatchAsync(browser, (await browser.PagesAsync())[0], service, key);

        // Without a GPU, a clip that plays takes a core from the job that the test waits for.
        await tab.PreferAsync(MediaFeature.PrefersReducedMotion, "reduce");
        await tab.Page.GoToAsync(service + path);
        return tab;
    }

    public static async Task<Tab> OpenFirefoxAsync(Uri service, string path, string key)
    {
        IBrowser browser = await Puppeteer.LaunchAsync(new()
        {
            Browser = SupportedBrowser.Firefox,
            Protocol = ProtocolType.WebdriverBiDi,
            ExecutablePath = Find("FIREFOX", "firefox-esr", "firefox"),
            Timeout = (int)Patience.TotalMilliseconds,
            DefaultViewport = new() { Width = 1280, Height = 800 },
            ExtraPrefsFirefox = new() { ["network.dns.disabled"] = true, ["ui.prefersReducedMotion"] = 1 },
        });
        Tab tab = await WatchAsync(browser, await browser.NewPageAsync(), service, key);
        await tab.Page.GoToAsync(service + path);
        return tab;
    }

    /// <summary>Another tab of the same browser, which closes with this one.</summary>
    public async Task<Tab> OpenBesideAsync(Uri service, string path)
    {
        Tab tab = await WatchAsync(browser, await browser.NewPageAsync(), service, null);
        await tab.Page.GoToAsync(service + path);
        return tab;
    }

    /// <summary>It takes the place of any earlier preference.</summary>
    public Task PreferAsync(MediaFeature feature, string value) =>
        page.EmulateMediaFeaturesAsync([new() { MediaFeature = feature, Value = value }]);

    public Task<T> ReadAsync<T>(string expression) => page.EvaluateExpressionAsync<T>(expression);

    public Task UntilAsync(string condition) =>
        page.WaitForFunctionAsync($"() => {condition}", new WaitForFunctionOptions { PollingInterval = 50 });

    /// <summary>The text of the first match, once there is one.</summary>
    public async Task<string> TextAsync(string selector) =>
        await (await page.WaitForSelectorAsync(selector)).EvaluateFunctionAsync<string>("element => element.textContent");

    public Task<int> CountAsync(string selector) => page.EvaluateFunctionAsync<int>("s => document.querySelectorAll(s).length", selector);

    /// <summary>It waits until the element has stopped moving, as it may while pictures arrive.</summary>
    public Task ClickAsync(string selector) => page.Locator(selector).SetTimeout((int)Patience.TotalMilliseconds).ClickAsync();

    public Task PressAsync(string label) => ClickAsync(Labelled(label));

    public async Task ChooseAsync(string selector, params string[] paths) =>
        await (await page.WaitForSelectorAsync(selector)).UploadFileAsync(paths);

    /// <summary>Types over what is there.</summary>
    public async Task TypeAsync(string selector, string text)
    {
        await (await page.WaitForSelectorAsync(selector)).EvaluateFunctionAsync("box => { box.focus(); box.select(); }");
        await page.Keyboard.TypeAsync(text);
    }

    public async Task GoAsync(string screen)
    {
        await page.EvaluateFunctionAsync("screen => location.hash = screen", screen);
        await page.WaitForSelectorAsync($"main > .{screen}");
    }

    /// <summary>Waits for the screen to have nothing more to do, and requires a picture and no complaint.</summary>
    public async Task SettleAsync(string within = "main")
    {
        await page.WaitForSelectorAsync($"{within} .screen[aria-busy=false] :is({Media}, .notes .error)");
        Assert.Equal("", await TextAsync($"{within} .prompt"));
        Assert.Empty(Faults);
    }

    /// <summary>Does something, and waits for the picture that it brings.</summary>
    public async Task RedrawAsync(Func<Task> act)
    {
        await page.EvaluateFunctionAsync("s => void (window.before = document.querySelector(s))", Media);
        await act();
        await UntilAsync($"document.querySelector('{Media}') !== window.before || document.querySelector('.notes .error')");
        await SettleAsync();
    }

    /// <summary>The request that the screen stands for, and the content of the files that it shows.</summary>
    public Task<string> WorkAsync() => ReadAsync<string>("work()");

    public async Task UndoAsync(bool isRedo = false)
    {
        await page.Keyboard.DownAsync("Control");
        await page.Keyboard.PressAsync(isRedo ? "y" : "z");
        await page.Keyboard.UpAsync("Control");
    }

    public async Task DoubleClickAsync(string selector)
    {
        IElementHandle element = await page.WaitForSelectorAsync(selector);
        await element.HoverAsync();
        for (int count = 1; count <= 2; count++)
        {
            await page.Mouse.DownAsync(new() { Count = count });
            await page.Mouse.UpAsync(new() { Count = count });
        }
    }

    /// <summary>Drags across an element, from one share of its height to another.</summary>
    public async Task StrokeAsync(string selector, double left, double right)
    {
        BoundingBox box = await (await page.WaitForSelectorAsync(selector, new() { Visible = true })).BoundingBoxAsync();
        await page.Mouse.MoveAsync(box.X + (0.05m * box.Width), box.Y + ((decimal)left * box.Height));
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(box.X + (0.9m * box.Width), box.Y + ((decimal)right * box.Height));
        await page.Mouse.UpAsync();
    }

    /// <summary>The file behind the picture on the stage.</summary>
    public async Task<byte[]> ShownAsync() =>
        Convert.FromBase64String(await ReadAsync<string>($"base64Of(document.querySelector('{Media}').src)"));

    /// <summary>Presses a button, and gives the file that the browser is told to save.</summary>
    public async Task<(string Name, byte[] Content)> DownloadAsync(string label)
    {
        await PressAsync(label);
        await UntilAsync("saved.length");
        string[] file = await ReadAsync<string[]>("(async ({ download, href }) => [download, await base64Of(href)])(saved.pop())");
        return (file[0], Convert.FromBase64String(file[1]));
    }

    public async Task TabToAsync(string selector)
    {
        await page.WaitForSelectorAsync(selector);
        for (int presses = 0; !await page.EvaluateFunctionAsync<bool>("s => document.activeElement.matches(s)", selector); presses++)
        {
            Assert.True(presses < 80, $"The Tab key does not reach {selector}.");
            await page.Keyboard.PressAsync("Tab");
        }
    }

    public async Task ScreenshotAsync(string name)
    {
        if (Environment.GetEnvironmentVariable("LIKEWISE_SCREENSHOTS") is { Length: > 0 } folder)
        {
            await page.ScreenshotAsync(Path.Combine(Directory.CreateDirectory(folder).FullName, $"{name}.png"));
        }
    }

    public ValueTask DisposeAsync() => browser.DisposeAsync();

    private static async Task<Tab> WatchAsync(IBrowser browser, IPage page, Uri service, string? key)
    {
        var tab = new Tab(browser, page);
        tab.Page.DefaultTimeout = tab.Page.DefaultNavigationTimeout = (int)Patience.TotalMilliseconds;
        tab.Page.PageError += (_, error) => tab.Faults.Enqueue(error.Message);

        // The page asks before it is left in the middle of a save. Whoever is asked takes a moment.
        tab.Page.Dialog += async (_, asked) =>
        {
            await Task.Delay(500);
            await asked.Dialog.Accept();
        };
        tab.Page.Request += (_, sent) =>
        {
            if (new Uri(sent.Request.Url[..Math.Min(200, sent.Request.Url.Length)]) is { Scheme: "http" or "https" } url)
            {
                (service.IsBaseOf(url) ? tab.Requests : tab.Faults).Enqueue($"{sent.Request.Method} {url.PathAndQuery}");
            }
        };
        await tab.Page.EvaluateExpressionOnNewDocumentAsync(
            await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "Studio", "probes.js")));

        if (key is not null)
        {
            await tab.Page.EvaluateExpressionOnNewDocumentAsync($"if (location.host) localStorage.setItem('likewise-key', '{key}')");
        }

        return tab;
    }

    private static string Find(string browser, params string[] programs) =>
        Environment.GetEnvironmentVariable($"LIKEWISE_{browser}")
        ?? Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
            .SelectMany(folder => programs.Select(program => Path.Combine(folder, program))).FirstOrDefault(File.Exists)
        ?? throw new FileNotFoundException($"Install {programs[0]}, or set LIKEWISE_{browser} to its path.");
}
