using System.Diagnostics;
using Likewise.Methods;

namespace Likewise.Newcomer.Tests;

public sealed class WebPageTests(RunningService service) : IClassFixture<RunningService>
{
    [Fact]
    public async Task Every_methods_sample_runs_in_one_click_and_stays_in_the_recent_jobs()
    {
        await using Tab tab = await Tab.OpenAsync(service.Url, "");
        await tab.Page.WaitForSelectorAsync(".frame");
        await tab.ScreenshotAsync("empty");
        foreach (Method method in Catalog.Methods)
        {
            await tab.ClickAsync($"label:has(#method-{method.Name})");
            await tab.ClickAsync("#run-sample");
            await tab.ExpectResultAsync();
            await tab.ScreenshotAsync(method.Name);
        }

        await tab.Page.ReloadAsync();
        await tab.ClickAsync("#jobs li:nth-child(2) button");
        await tab.ExpectResultAsync();
        Assert.Equal(Catalog.Methods[^2].Summary, await tab.TextAsync("#summary"));
    }

    [Fact]
    public async Task It_works_by_keyboard_alone_on_a_phones_screen()
    {
        await using Tab tab = await Tab.OpenAsync(service.Url, "#guided", width: 375);
        await tab.Page.WaitForSelectorAsync(".frame");
        await TabToAsync(tab, "#run-sample");
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.ExpectResultAsync();
        await TabToAsync(tab, ".compare input");
        await tab.Page.Keyboard.PressAsync("ArrowRight");
        Assert.Equal(
            "36%", await tab.Page.EvaluateExpressionAsync<string>("document.querySelector('.compare').style.getPropertyValue('--split')"));
        Assert.Equal(375, await tab.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
        await tab.ScreenshotAsync("phone");
    }

    [Fact]
    public async Task Typed_text_stays_text_and_the_curl_line_makes_the_same_picture()
    {
        const string Hostile = "<b>'$x";
        await using Tab tab = await Tab.OpenAsync(service.Url, "#text");
        await (await tab.Page.WaitForSelectorAsync("#option-text")).TypeAsync(Hostile);
        await tab.Page.SelectAsync("#option-preset", "neon");
        await tab.Page.SelectAsync("#option-quality", "draft");
        await tab.ClickAsync("#run");
        await tab.ExpectResultAsync();
        Assert.Contains(Hostile, await tab.TextAsync("#analogy"), StringComparison.Ordinal);

        using Process curl = Process.Start(
            new ProcessStartInfo("sh", ["-c", await tab.TextAsync("#curl") + " -sS"]) { WorkingDirectory = service.Folder.FullName })!;
        await curl.WaitForExitAsync();
        string[] hashes = await tab.Page.EvaluateExpressionAsync<string[]>(
            "fetch('v1/jobs?limit=2').then(answer => answer.json()).then(page => page.items.map(job => job.outputs[0].sha256))");
        byte[] fetched = await File.ReadAllBytesAsync(Path.Combine(service.Folder.FullName, "result.png"));
        Assert.All(hashes, hash => Assert.Equal(Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(fetched)), hash));
    }

    [Fact]
    public async Task A_refusal_is_shown_at_its_field()
    {
        await using Tab tab = await Tab.OpenAsync(service.Url, "#guided");
        foreach (string field in new[] { "source", "style", "target" })
        {
            await tab.ChooseAsync($"input[name={field}]", RunningService.SampleFile("guided", $"{field}.png"));
        }

        await tab.Page.TypeAsync("#option-weight", "0,5");
        await tab.ClickAsync("#run");
        await tab.UntilAsync("problem.textContent");
        Assert.StartsWith("weight: '0,5'", await tab.TextAsync("#problem"), StringComparison.Ordinal);
        Assert.Equal("weight true",
            await tab.Page.EvaluateExpressionAsync<string>("`${document.activeElement.name} ${document.activeElement.ariaInvalid}`"));
        await tab.ScreenshotAsync("refusal");
    }

    [Fact]
    public async Task A_guess_is_shown_and_a_result_that_browsers_cannot_show_is_offered()
    {
        string target = Path.Combine(service.Folder.FullName, "<b>.svg");
        await File.WriteAllTextAsync(target, """
            <svg xmlns="http://www.w3.org/2000/svg" width="96" height="64">
              <rect width="96" height="64" fill="navy"/><circle cx="48" cy="32" r="20" fill="green"/><image href="other.png"/>
            </svg>
            """);
        await using Tab tab = await Tab.OpenAsync(service.Url, "#artistic");
        await tab.ChooseAsync("input[name=style]", RunningService.SampleFile("artistic", "painting.jpg"));
        await tab.ChooseAsync("input[name=target]", target);
        await tab.Page.SelectAsync("#option-format", "tiff");
        await tab.ClickAsync("#run");
        await tab.UntilAsync("problem.textContent || downloads.textContent");
        await tab.ScreenshotAsync("warning");
        Assert.Matches("^Target: refers to other files.*<b>.svg", await tab.TextAsync("#warnings"));
        Assert.Equal(
            ("result.tiff cannot be shown here.", "Download result.tiff"), (await tab.TextAsync("#stage"), await tab.TextAsync("#downloads")));
    }

    [Fact]
    public async Task A_portraits_landmarks_are_shown_corrected_and_used()
    {
        await using Tab tab = await Tab.OpenAsync(service.Url, "#portrait");
        await tab.ChooseAsync("input[name=target]", RunningService.SampleFile("portrait", "target.jpg"));
        await tab.Page.SelectAsync("#option-preset", "oil");
        await tab.ClickAsync("#target-landmarks");
        await tab.UntilAsync("document.querySelectorAll('circle').length == 68");
        const string SecondX = "+document.querySelectorAll('circle')[1].getAttribute('cx')";
        double before = await tab.Page.EvaluateExpressionAsync<double>(SecondX);
        await tab.Page.Keyboard.PressAsync("n");
        await tab.Page.Keyboard.PressAsync("ArrowRight");
        await tab.ScreenshotAsync("landmarks");
        await tab.ClickAsync("#landmark-dialog .primary");
        await tab.UntilAsync("curl.textContent.includes('targetLandmarks=@')");
        await tab.Page.EvaluateExpressionAsync("document.querySelector('input[value=landmarks]').click()");
        await tab.ClickAsync("#run");
        await tab.ExpectResultAsync();

        string used = await tab.Page.EvaluateExpressionAsync<string>(
            "fetch('v1/jobs?limit=1').then(answer => answer.json()).then(page => fetch(page.items[0].outputs[1].url)).then(answer => answer.text())");
        Assert.Equal(before + 1, double.Parse(used.Split('\n')[1].Split(' ')[0], System.Globalization.CultureInfo.InvariantCulture), 0.11);
    }

    [Fact]
    public async Task Swagger_UI_uploads_files()
    {
        await using Tab tab = await Tab.OpenAsync(service.Url, "swagger/index.html");
        await tab.ClickAsync("[data-path='/v1/jobs/guided']");
        await tab.Page.WaitForSelectorAsync("tr[data-property-name=style]");
        await tab.Page.EvaluateExpressionAsync("document.querySelector('.try-out__btn:not(.cancel)')?.click()");
        await tab.ClickAsync("tr[data-property-name=source] .json-schema-form-item-add");
        await tab.ClickAsync("tr[data-property-name=target] .json-schema-form-item-add");
        foreach (string field in new[] { "source", "style", "target" })
        {
            await tab.ChooseAsync($"tr[data-property-name={field}] input[type=file]", RunningService.SampleFile("guided", $"{field}.png"));
        }

        // The form takes in a change only after a pause.
        await Task.Delay(1500);
        await tab.ClickAsync("button.execute");
        await tab.Page.WaitForSelectorAsync(".live-responses-table .response .response-col_status");
        await tab.ScreenshotAsync("swagger");
        Assert.StartsWith("202", await tab.TextAsync(".live-responses-table .response .response-col_status"), StringComparison.Ordinal);
        Assert.Empty(tab.Faults);
    }

    [Fact]
    public async Task A_service_with_keys_asks_for_one()
    {
        var keyed = new RunningService();
        string key = (await keyed.StartCli("keys", "create", "--name", "page").StandardOutput.ReadToEndAsync()).Trim();
        await keyed.InitializeAsync();
        try
        {
            await using Tab tab = await Tab.OpenAsync(keyed.Url, "#guided");
            await (await tab.Page.WaitForSelectorAsync("dialog[open] #key")).TypeAsync(key + "\n");
            await tab.Page.WaitForSelectorAsync(".frame");
            await tab.ClickAsync("#run-sample");
            await tab.ExpectResultAsync();
            Assert.DoesNotContain(key, await tab.TextAsync("#curl"), StringComparison.Ordinal);
        }
        finally
        {
            await keyed.DisposeAsync();
        }
    }

    private static async Task TabToAsync(Tab tab, string selector)
    {
        for (int presses = 0; !await tab.Page.EvaluateFunctionAsync<bool>("s => document.activeElement.matches(s)", selector); presses++)
        {
            Assert.True(presses < 40, $"The Tab key does not reach {selector}.");
            await tab.Page.Keyboard.PressAsync("Tab");
        }
    }
}
