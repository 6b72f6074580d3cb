using System.Net.Http.Json;
using System.Security.Cryptography;
using Likewise.Contracts;
using PuppeteerSharp;

namespace Likewise.Newcomer.Tests.Studio;

/// <summary>Work outlasts the page, the service and the user's own clicks.</summary>
public sealed partial class StudioTests
{
    private const string Word = "document.querySelector('textarea').value";

    [Fact]
    public async Task Work_and_its_undo_steps_outlast_the_tab_and_the_file_on_disk_and_two_tabs_each_keep_their_own()
    {
        string shape = Path.Combine(service.Folder.FullName, "shape.png");
        File.Copy(Sample("text", "target.png"), shape, overwrite: true);
        await using Tab history = await OpenAsync("#history");
        Tab first = await history.OpenBesideAsync(service.Url, "#text");
        await first.SettleAsync();
        await first.RedrawAsync(() => first.ChooseAsync("input[name=target]", shape));
        await first.UntilAsync("sessionStorage.length");
        string work = await first.WorkAsync();

        // A paint program saves over the file.
        await File.WriteAllTextAsync(shape, "something else");
        await first.PressAsync("Neon");
        await first.PressAsync("Keep");
        Job job = await KeptJobAsync(first);
        byte[] kept = await _http.GetByteArrayAsync($"v1/jobs/{job.Id}/inputs/0");
        Assert.Equal(await File.ReadAllBytesAsync(Sample("text", "target.png")), kept);
        await first.UndoAsync();

        Tab second = await history.OpenBesideAsync(service.Url, "#text");
        Assert.Equal(work, await second.WorkAsync());
        await second.TypeAsync("textarea", "B");
        await first.Page.BringToFrontAsync();
        await first.TypeAsync("textarea", "A");
        foreach ((Tab tab, string word) in new[] { (second, "B"), (first, "A") })
        {
            await tab.Page.BringToFrontAsync();
            await tab.Page.ReloadAsync();
            await tab.WorkAsync();
            Assert.Equal(word, await tab.ReadAsync<string>(Word));
            await tab.Page.CloseAsync();
        }

        await history.Page.ReloadAsync();
        await history.Page.WaitForSelectorAsync(".unfinished li");
        string[] titles = await history.ReadAsync<string[]>("[...document.querySelectorAll('.unfinished b')].map(b => b.textContent)");
        Assert.Equal(["A", "B"], titles);
        await history.ScreenshotAsync("unfinished");
        await history.ClickAsync($".unfinished li:last-child {Tab.Labelled("Go on")}");
        await history.WorkAsync();
        Assert.Equal("B", await history.ReadAsync<string>(Word));
        await history.PressAsync("Undo");
        Assert.Equal(work, await history.WorkAsync());
    }

    [Fact]
    public async Task Opening_a_job_is_one_step_and_neither_Back_nor_a_slow_answer_opens_it_again()
    {
        await using Tab tab = await OpenAsync("#text");
        await tab.SettleAsync();
        await tab.PressAsync("Keep");
        Job job = await KeptJobAsync(tab);
        await tab.ClickAsync("#history");
        await tab.ClickAsync("[data-tab=text]");
        await tab.TypeAsync("textarea", "I");
        await tab.ReadAsync<object>("history.go(-2)");
        await tab.UntilAsync("history.state?.isSeen && navigation.currentEntry.index === 0");
        await tab.SettleAsync();
        Assert.Equal("I", await tab.ReadAsync<string>(Word));

        await tab.ClickAsync("#history");
        await tab.ClickAsync(".jobs a");
        Assert.Equal(job.Id, (await KeptJobAsync(tab)).Id);
        Assert.Equal("Hello", await tab.ReadAsync<string>(Word));
        await tab.UndoAsync();
        Assert.Equal("I", await tab.ReadAsync<string>(Word));

        // The job's inputs arrive only after the user has gone on.
        await tab.ReadAsync<object>("""
            void (window.fetch = (send => async (url, options) => {
              if (!url.endsWith('/inputs')) return send(url, options);
              await new Promise(resume => window.release = resume);
              return send(url, options).finally(() => window.isAnswered = true);
            })(fetch))
            """);
        await tab.ClickAsync("#history");
        await tab.ClickAsync(".jobs a");
        await tab.UntilAsync("window.release");
        await tab.RedrawAsync(() => tab.TypeAsync("textarea", "L"));
        await tab.ReadAsync<object>("release()");
        await tab.UntilAsync("window.isAnswered");
        await tab.RedrawAsync(() => tab.PressAsync("Neon"));
        Assert.Equal("L", await tab.ReadAsync<string>(Word));
    }

    [Fact]
    public async Task A_running_job_is_found_again_after_a_reload_and_stays_in_sight_when_its_clip_is_replaced()
    {
        await using Tab tab = await OpenAsync("#artistic");
        await tab.SettleAsync();
        string clip = await MakeAsync("long.mp4", "-stream_loop", "20", "-i", Sample("video", "balloon.mp4"), "-c", "copy");
        await tab.ChooseAsync("input[name=target]", clip);
        await tab.PressAsync("Run");
        await tab.Page.WaitForSelectorAsync(Tab.Labelled("Cancel"));
        await tab.Page.GoToAsync("about:blank");
        await tab.Page.GoToAsync($"{service.Url}#artistic");
        await tab.Page.WaitForSelectorAsync(Tab.Labelled("Cancel"));
        await tab.ChooseAsync("input[name=target]", Sample("video", "balloon.mp4"));
        await tab.UntilAsync("document.querySelector('.status').textContent.startsWith('The earlier job')");
        await tab.PressAsync("Cancel");
        await ListWhenAsync<Job>("jobs", jobs => jobs is [{ Status: JobStatus.Canceled }]);
    }

    [Fact]
    public async Task A_random_walk_with_reloads_Back_double_clicks_and_a_restart_loses_nothing_and_is_undone_to_its_start()
    {
        var random = new Random(WalkSeed);
        await using Tab tab = await OpenAsync("#history");
        var walks = new List<ScreenWalk>();
        foreach (string screen in new[] { "text", "video", "guided" })
        {
            await tab.GoAsync(screen);
            var walk = new ScreenWalk(tab, screen, random, await tab.WorkAsync());
            walks.Add(walk);
            for (int step = 0; step < 3 * WalkRounds; step++)
            {
                await walk.StepAsync();
            }
        }

        // While the service is away the user paints on, and when it is back it has lost its uploads.
        ScreenWalk guided = walks[^1];
        await tab.SettleAsync();
        await InitializeAsync();
        await service.RestartAsync(async () =>
        {
            await guided.PaintAsync();
            Assert.StartsWith("The service cannot be reached", await tab.TextAsync("#outage:not(:empty)"), StringComparison.Ordinal);
            await tab.ScreenshotAsync("outage");
        });
        await tab.UntilAsync("!document.querySelector('#outage').textContent && !document.querySelector('.prompt').textContent");
        await tab.PressAsync("Keep");
        Job job = await KeptJobAsync(tab);
        JobInputs inputs = (await _http.GetFromJsonAsync<JobInputs>($"v1/jobs/{job.Id}/inputs"))!;
        byte[] labels = await _http.GetByteArrayAsync(inputs.Files.Single(file => file.Field == "target").Url);
        Assert.Contains(Convert.ToHexStringLower(SHA256.HashData(labels)), await tab.WorkAsync(), StringComparison.Ordinal);

        await tab.Page.ReloadAsync();
        foreach (ScreenWalk walk in walks)
        {
            await walk.UndoAllAsync(tab);
        }

        Assert.Empty(tab.Faults);
    }

    [Fact]
    public async Task What_the_service_has_lost_is_sent_again_and_what_an_outage_withheld_arrives_after_it()
    {
        await using Tab tab = await OpenAsync("#artistic");
        await tab.SettleAsync();
        await tab.RedrawAsync(() => tab.ChooseAsync("input[name=target]", Sample("appearance", "summer.jpg")));
        await tab.PressAsync("Keep");
        Job lost = await KeptJobAsync(tab);
        Assert.NotEmpty(await ListAsync<UploadedFile>("files"));

        // Another tab deletes the job and every upload.
        await InitializeAsync();
        await tab.DownloadAsync("Download");
        Assert.NotEqual(lost.Id, (await KeptJobAsync(tab)).Id);

        await tab.Page.SetOfflineModeAsync(true);
        await tab.GoAsync("text");
        await tab.GoAsync("history");
        await tab.Page.WaitForSelectorAsync("#outage:not(:empty)");
        await tab.Page.SetOfflineModeAsync(false);
        await tab.Page.WaitForSelectorAsync(".jobs img");
        await tab.GoAsync("text");
        await tab.Page.WaitForSelectorAsync("option[value='DejaVu Serif']");
        await tab.UntilAsync("document.querySelectorAll('.gallery img').length === 5");
        await tab.SettleAsync();
    }

    [Fact]
    public async Task A_large_file_is_not_sent_again_after_a_reload()
    {
        string large = Path.Combine(service.Folder.FullName, "large.png");
        await File.WriteAllBytesAsync(large, [.. await File.ReadAllBytesAsync(Sample("text", "target.png")), .. new byte[9 << 20]]);
        await using Tab tab = await OpenAsync("#text");
        await tab.SettleAsync();
        await tab.RedrawAsync(() => tab.ChooseAsync("input[name=target]", large));
        await tab.Page.ReloadAsync();
        await tab.SettleAsync();
        Assert.Equal(544, Decode(await tab.ShownAsync()).Width);
        Assert.Single(tab.Requests, request => request == "POST /v1/files");
    }

    [Fact]
    public async Task A_browser_with_no_room_says_so_and_asks_before_the_page_is_left()
    {
        const string Asks = "!dispatchEvent(new Event('beforeunload', { cancelable: true }))";
        await using Tab tab = await OpenAsync("#text");
        await tab.TypeAsync(".panel:not([inert]) textarea", "I");
        await tab.UntilAsync($"!({Asks})");
        await tab.ReadAsync<object>("void (IDBObjectStore.prototype.put = () => { throw new DOMException('', 'QuotaExceededError'); })");
        await tab.PressAsync("Neon");
        Assert.StartsWith("This browser has no room", await tab.TextAsync("#toasts span"), StringComparison.Ordinal);
        Assert.True(await tab.ReadAsync<bool>(Asks));
    }

    [Fact]
    public async Task A_job_that_names_its_files_in_its_metadata_as_the_last_release_did_opens_with_them()
    {
        using var upload = new MultipartFormDataContent
        {
            { new ByteArrayContent(await File.ReadAllBytesAsync(Sample("text", "target.png"))), "file", "logo.png" },
        };
        string file = (await (await _http.PostAsync("v1/files", upload)).Content.ReadFromJsonAsync<UploadedFile>())!.Id;
        string[] given = ["preset"], files = [file];
        var studio = new { given, extras = new { }, title = "logo", files = new { target = files } };
        var request = new { preset = "ice", target = file, metadata = new { studio } };
        HttpResponseMessage answer = await _http.PostAsJsonAsync("v1/jobs/text", request);
        await using Tab tab = await OpenAsync($"#text/{(await answer.Content.ReadFromJsonAsync<Job>())!.Id}");
        await KeptJobAsync(tab);
        Assert.Matches(@"-F target=@logo.png \\\s+-F preset=ice \\\s+-H", await tab.WorkAsync());
    }

    [Fact]
    public async Task The_main_paths_work_in_Firefox()
    {
        await using Tab tab = await Tab.OpenFirefoxAsync(service.Url, "#text", service.Key);
        await tab.SettleAsync();
        await tab.RedrawAsync(() => tab.TypeAsync("textarea", "I"));
        await tab.PressAsync("Keep");
        Assert.True((await KeptJobAsync(tab)).Pinned);
        await tab.ScreenshotAsync("firefox-text");
        await tab.Page.SelectAsync($"{Tab.Field("format")} select", "woff2");
        Assert.Equal("I-flame.woff2", (await tab.DownloadAsync("Download")).Name);
        await SeeWarmSpecimenAsync(tab);
        await tab.ScreenshotAsync("firefox-font");

        var walks = new List<ScreenWalk>();
        foreach (string screen in new[] { "guided", "video" })
        {
            await tab.GoAsync(screen);
            await tab.SettleAsync();
            walks.Add(new(tab, screen, new(WalkSeed), await tab.WorkAsync()));
            await walks[^1].PaintAsync();
            await tab.ScreenshotAsync($"firefox-{screen}");
        }

        Tab later = await tab.OpenBesideAsync(service.Url, "#history");
        await tab.Page.CloseAsync();
        await later.Page.WaitForSelectorAsync(".jobs img");
        foreach (ScreenWalk walk in walks)
        {
            await walk.UndoAllAsync(later);
        }

        foreach (string screen in new[] { "portrait", "artistic", "appearance" })
        {
            await later.GoAsync(screen);
            await later.SettleAsync();
        }
    }
}
