using System.Text.Json;
using Likewise.Methods;
using PuppeteerSharp;

namespace Likewise.Newcomer.Tests.Studio;

/// <summary>What holds on every screen.</summary>
public sealed partial class StudioTests
{
    [Fact]
    public async Task Every_screen_opens_on_a_result_that_stays_in_view_and_leaves_nothing_behind()
    {
        await using Tab tab = await OpenAsync("");
        foreach (Method method in Catalog.Methods)
        {
            await tab.GoAsync(method.Name);
            await tab.UntilAsync("document.querySelector('.after > *:is([alt=\"The result\"], [aria-label=\"The result\"])')");
            await tab.SettleAsync();
            await tab.ScreenshotAsync(method.Name);
            await tab.ClickAsync(".advanced summary");
            Assert.DoesNotContain($"{int.MaxValue}", await tab.TextAsync(".panel"), StringComparison.Ordinal);
            foreach (string field in method.Inputs.Select(input => input.Name).Concat(method.Options.Select(option => option.Name)))
            {
                Assert.True(await tab.CountAsync($"[data-fields~={field}]") > 0, $"{method.Name} has no control for {field}.");
            }

            foreach (var (width, height) in new[] { (320, 640), (390, 760), (1280, 800) })
            {
                await tab.Page.SetViewportAsync(new() { Width = width, Height = height });
                await tab.ScreenshotAsync($"{method.Name}-{width}");
                Assert.Empty(await tab.ReadAsync<string[]>("layoutFaults()"));
            }
        }

        await tab.Page.GoToAsync("about:blank");
        await ListWhenAsync<JsonElement>("jobs", jobs => jobs.Count == 0);
        await ListWhenAsync<JsonElement>("files", files => files.Count == 0);
    }

    [Fact]
    public async Task A_random_walk_of_clicks_meets_no_refusal()
    {
        int rounds = WalkRounds, seed = WalkSeed;
        await using Tab tab = await OpenAsync("#history");
        await tab.ReadAsync<object>(await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "Studio", "walk.js")));
        foreach (Method method in Catalog.Methods)
        {
            await tab.GoAsync(method.Name);
            await tab.UntilAsync("!document.querySelector('.notes .need') && document.querySelector('.curl').textContent.includes(' -F ')");
            Walk walk = await tab.ReadAsync<Walk>($"walk('{method.Name}', {seed++}, {rounds})");
            Assert.True(walk.Refusals.Length == 0, string.Join('\n', walk.Refusals));
            Assert.True(walk.Accepted >= rounds, $"The walk through {method.Name} had only {walk.Accepted} requests accepted.");
        }

        Assert.Empty(tab.Faults);
    }

    [Fact]
    public async Task It_works_by_keyboard_on_a_phone_in_the_dark_and_without_motion()
    {
        await using Tab tab = await OpenAsync("#history", isPhone: true);
        await tab.Page.EmulateMediaFeaturesAsync(
        [
            new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = "dark" },
            new() { MediaFeature = MediaFeature.PrefersReducedMotion, Value = "reduce" },
        ]);
        await tab.TabToAsync("[data-tab=text]");
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.SettleAsync();
        string ground = await tab.ReadAsync<string>("getComputedStyle(document.documentElement).backgroundColor");
        Assert.Matches(@"^rgb\(\d\d, \d\d, \d\d\)$", ground);

        await tab.TabToAsync("textarea");
        await tab.RedrawAsync(() => tab.TypeAsync("textarea", "I"));
        await tab.TabToAsync("input[value=text]");
        await tab.Page.Keyboard.PressAsync("ArrowRight");
        await tab.Page.WaitForSelectorAsync(".dynamic-text .after video");
        await tab.SettleAsync();
        Assert.Equal("I", await tab.ReadAsync<string>("document.querySelector('textarea').value"));
        Assert.True(await tab.ReadAsync<bool>("document.querySelector('.after video').paused"));
        Assert.Equal(0, await tab.ReadAsync<int>("document.getAnimations().length"));
        await tab.TabToAsync(Tab.Labelled("Play"));
        await tab.Page.Keyboard.PressAsync("Space");
        await tab.UntilAsync("document.querySelector('.after video').currentTime > 0");
        await tab.ScreenshotAsync("phone");

        await tab.GoAsync("appearance");
        await tab.SettleAsync();
        await tab.TabToAsync(".divider");
        await tab.Page.Keyboard.PressAsync("ArrowRight");
        Assert.Equal("55%", await tab.ReadAsync<string>("document.querySelector('.frame').style.getPropertyValue('--split')"));
    }

    [Fact]
    public async Task Errors_and_warnings_stand_at_their_field_and_what_browsers_cannot_show_is_still_seen()
    {
        string target = Path.Combine(service.Folder.FullName, "<b>.svg"), damaged = Path.Combine(service.Folder.FullName, "cut.png");
        await File.WriteAllBytesAsync(damaged, (await File.ReadAllBytesAsync(Sample("guided", "style.png")))[..3000]);
        await File.WriteAllTextAsync(target, """
            <svg xmlns="http://www.w3.org/2000/svg" width="96" height="64">
              <rect width="96" height="64" fill="navy"/><circle cx="48" cy="32" r="20" fill="green"/><image href="other.png"/>
            </svg>
            """);
        await using Tab tab = await OpenAsync("#artistic");
        await tab.SettleAsync();
        await tab.ChooseAsync("input[name=style]", damaged);
        Assert.Contains("truncated", await tab.TextAsync($"{Tab.Field("style")} .error"), StringComparison.Ordinal);
        Assert.Equal(0, await tab.CountAsync(Tab.Labelled("Save as a style")));
        await tab.ScreenshotAsync("error");

        await tab.ChooseAsync("input[name=style]", await MakeAsync("painting.tiff", "-i", Sample("artistic", "painting.jpg")));
        await tab.Page.WaitForSelectorAsync($"{Tab.Field("style")} img");
        await tab.ChooseAsync("input[name=target]", target);
        Assert.Matches("^Refers to other files.*<b>.svg", await tab.TextAsync($"{Tab.Field("target")} .warning"));
        await tab.ScreenshotAsync("warning");

        await tab.TypeAsync("input[name=content]", "0,5");
        Assert.StartsWith("Use a number from 0 to 2", await tab.TextAsync($"{Tab.Field("content")} .error"), StringComparison.Ordinal);
        Assert.Equal("true", await tab.ReadAsync<string>("document.activeElement.ariaInvalid"));
        await tab.TypeAsync("input[name=content]", "0.5");

        await tab.Page.SelectAsync($"{Tab.Field("format")} select", "tiff");
        (string name, byte[] content) = await tab.DownloadAsync("Download");
        Assert.Equal((".tiff", 96), (Path.GetExtension(name), Decode(content).Width));
        await tab.SettleAsync();
    }

    [Fact]
    public async Task A_method_that_the_studio_has_never_heard_of_gets_a_page()
    {
        await using Tab tab = await OpenAsync("#history");
        await tab.Page.EvaluateExpressionOnNewDocumentAsync("""
            const send = fetch;
            window.fetch = async (url, options) => url === 'v1/methods'
              ? new Response((await (await send(url, options)).text()).replace('"name":"guided"', '"name":"novel"'))
              : send(url.replace(/(jobs\/|method=)novel/, '$1guided'), options);
            """);
        await tab.Page.ReloadAsync();
        await tab.ClickAsync("[data-tab=novel]");
        Assert.Equal("Add a file.", await tab.TextAsync($"{Tab.Field("target")} .need"));
        foreach (string field in new[] { "target", "target", "source" })
        {
            await tab.ChooseAsync($".adder input[name={field}]", Sample("guided", $"{field}.png"));
        }

        await tab.PressAsync("Remove target.png");
        Assert.Equal(1, await tab.CountAsync($"{Tab.Field("target")} .tile"));
        await tab.ChooseAsync("input[name=style]", Sample("guided", "style.png"));
        await tab.SettleAsync();
        Assert.Equal(1, await tab.CountAsync(".advanced input[name=patchSize]"));
    }

    [Fact]
    public async Task Swagger_UI_takes_a_triplet_and_shows_its_picture()
    {
        await using Tab tab = await OpenAsync("swagger/index.html");
        await tab.ClickAsync("[data-path='/v1/jobs/guided']");
        await tab.Page.WaitForSelectorAsync("tr[data-property-name=style]");
        foreach (string field in new[] { "source", "style", "target" })
        {
            await tab.ChooseAsync($"tr[data-property-name={field}] input[type=file]", Sample("guided", $"{field}.png"));
        }

        // The form takes in a change only after a pause.
        await Task.Delay(1500);
        await tab.ClickAsync("button.execute");
        await tab.Page.WaitForFunctionAsync("() => document.querySelector('.live-responses-table img')?.naturalWidth > 0");
        await tab.Page.EvaluateExpressionAsync("document.querySelector('.live-responses-table').scrollIntoView()");
        await tab.ScreenshotAsync("swagger");
        Assert.StartsWith("200", await tab.TextAsync(".live-responses-table .response .response-col_status"), StringComparison.Ordinal);
        Assert.Empty(tab.Faults);
    }

    [Fact]
    public async Task A_service_with_keys_asks_for_one_and_says_when_it_is_wrong()
    {
        var keyed = new RunningService();
        string key = (await keyed.StartCli("keys", "create", "--name", "page").StandardOutput.ReadToEndAsync()).Trim();
        await keyed.InitializeAsync();
        try
        {
            await using Tab tab = await Tab.OpenAsync(keyed.Url, "#portrait", camera: await CameraAsync());
            await tab.TypeAsync("dialog input", "lw_0\n");
            Assert.Equal("The service does not know this key.", await tab.TextAsync("dialog .error"));
            await tab.ScreenshotAsync("key");
            await Task.WhenAll(tab.Page.WaitForNavigationAsync(), tab.TypeAsync("dialog input", key + "\n"));
            await tab.Page.WaitForSelectorAsync(".gallery img");
            await tab.SettleAsync();
            await tab.PressAsync("Keep");
            await tab.Page.WaitForSelectorAsync(".after img[src*=signature]");
            Assert.DoesNotContain(key, await tab.TextAsync(".curl"), StringComparison.Ordinal);

            await tab.ClickAsync("input[value=camera]");
            await tab.Page.WaitForSelectorAsync(".after canvas");
            Assert.DoesNotContain(tab.Requests, request => request.Contains(key, StringComparison.Ordinal));
        }
        finally
        {
            await keyed.DisposeAsync();
        }
    }

    [Fact]
    public async Task The_printed_link_brings_a_key_that_leaves_the_address_and_outlasts_reloads_new_tabs_and_stale_links()
    {
        await using Tab tab = await Tab.OpenAsync(service.Url, "");
        await tab.Page.WaitForSelectorAsync("dialog input");

        // Pasted into the open tab, it changes only the fragment.
        await tab.Page.GoToAsync(service.Link);
        await tab.SettleAsync();
        Assert.DoesNotContain("key", await tab.ReadAsync<string>("location.href"), StringComparison.Ordinal);
        await tab.Page.ReloadAsync();
        await tab.SettleAsync();
        Assert.DoesNotContain(tab.Requests, request => request.Contains(service.Key, StringComparison.Ordinal));

        foreach (string fragment in new[] { "#key=lw_stale", "#text" })
        {
            await using IPage other = await tab.Page.Browser.NewPageAsync();
            await other.GoToAsync(service.Url + fragment);
            await other.WaitForSelectorAsync(".gallery img");
        }

        await tab.PressAsync("API key");
        await tab.ScreenshotAsync("forget");
        await Task.WhenAll(tab.Page.WaitForNavigationAsync(), tab.PressAsync("Forget my key"));
        await tab.Page.WaitForSelectorAsync("dialog input");
        Assert.Equal(
            0, await tab.ReadAsync<int>("[localStorage, sessionStorage].filter(store => store['likewise-key']).length"));
    }

    private sealed record Walk(int Accepted, string[] Refusals);
}
