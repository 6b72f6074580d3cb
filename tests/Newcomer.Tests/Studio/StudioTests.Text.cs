using Likewise.Contracts;
using Likewise.Engine.Pixels;

namespace Likewise.Newcomer.Tests.Studio;

/// <summary>The typed word, stored styles and the history.</summary>
public sealed partial class StudioTests
{
    [Fact]
    public async Task A_word_redraws_as_it_is_typed_and_its_curl_line_makes_the_same_picture()
    {
        const string Typed = "<b>'$x";
        await using Tab tab = await OpenAsync("");
        await tab.SettleAsync();
        await tab.RedrawAsync(() => tab.ChooseAsync("input[name=target]", Sample("text", "target.png")));
        Assert.Equal(544, Decode(await tab.ShownAsync()).Width);

        await tab.PressAsync("Neon");
        await tab.RedrawAsync(() => tab.TypeAsync("textarea", Typed));
        Assert.Equal(0, await tab.CountAsync($"{Tab.Field("target")} .tile"));
        await ListWhenAsync<Job>("jobs", jobs => jobs.Count == 0);

        string folder = service.Folder.CreateSubdirectory("curl").FullName;
        await RunCurlLineAsync(tab, folder);
        Assert.Equal(await File.ReadAllBytesAsync(Assert.Single(Directory.GetFiles(folder))), await tab.ShownAsync());
        Job job = Assert.Single(await ListAsync<Job>("jobs"));
        Assert.Equal((Typed, "neon"), (job.Options["text"].GetString(), job.Options["preset"].GetString()));

        // A job that was not made here opens too.
        await tab.Page.ReloadAsync();
        await tab.ClickAsync("#history");
        Assert.Equal(Typed, await tab.TextAsync(".jobs b"));
        await tab.ClickAsync(".jobs a");
        Assert.Equal(job.Id, (await KeptJobAsync(tab)).Id);
        Assert.Equal(Typed, await tab.ReadAsync<string>("document.querySelector('textarea').value"));
    }

    [Fact]
    public async Task A_word_takes_a_font_a_weight_and_a_ground_and_moves()
    {
        await using Tab tab = await OpenAsync("#text");
        await tab.SettleAsync();
        await tab.TypeAsync("textarea", "Hi");
        await tab.Page.WaitForSelectorAsync("option[value='DejaVu Serif']");
        await tab.Page.SelectAsync("select[aria-label=Font]", "DejaVu Serif");
        await tab.Page.SelectAsync("select[aria-label=Weight]", "700");
        await tab.RedrawAsync(() => tab.ClickAsync("input[value=none]"));
        Assert.Equal(0, PixelOf(Decode(await tab.ShownAsync()), 0, 0)[3]);

        await tab.ReadAsync<object>("Object.assign(document.querySelector('[type=color]'), { value: '#20c060' }).onchange()");
        (string name, byte[] content) = await tab.DownloadAsync("Download");
        Assert.Equal("Hi-flame.png", name);
        Assert.Equal([0x20, 0xc0, 0x60, 255], PixelOf(Decode(content), 0, 0));
        Job still = await KeptJobAsync(tab);
        Assert.Equal(("DejaVu Serif", 700), (still.Options["fontFamily"].GetString(), still.Options["fontWeight"].GetInt32()));

        await tab.PreferAsync(PuppeteerSharp.MediaFeature.PrefersReducedMotion, "no-preference");
        await tab.ClickAsync("input[value=dynamic-text]");
        await tab.UntilAsync("document.querySelector('.dynamic-text .after video')?.currentTime > 0");
        await tab.SettleAsync();
        Assert.Equal([0x20, 0xc0, 0x60, 255], await tab.ReadAsync<int[]>("colorOf('.after video', 0, 0)"), (a, b) => Math.Abs(a - b) < 16);

        string folder = service.Folder.CreateSubdirectory("animated").FullName;
        await tab.ClickAsync("input[value=style]");
        await RunCurlLineAsync(tab, folder);
        Assert.Equal("Hi-flame.mp4", Path.GetFileName(Assert.Single(Directory.GetFiles(folder))));
        Job moving = (await ListAsync<Job>("jobs")).First(job => job.Metadata is null);
        Assert.Equal(("Hi", "DejaVu Serif"), (moving.Options["text"].GetString(), moving.Options["fontFamily"].GetString()));
    }

    [Fact]
    public async Task A_style_is_saved_named_picked_and_deleted()
    {
        await using Tab tab = await OpenAsync("#text");
        await tab.UntilAsync("document.querySelectorAll('.gallery img').length === 5");
        await tab.PressAsync("Your own");
        await tab.ChooseAsync("input[name=source]", Sample("text", "source.png"));
        await tab.RedrawAsync(() => tab.ChooseAsync("input[name=style]", Sample("text", "style.png")));
        byte[] own = await tab.ShownAsync();
        await tab.PressAsync("Save as a style");
        await tab.Page.WaitForSelectorAsync("input.caption:focus");
        await tab.Page.Keyboard.TypeAsync("<i>Mine\n");
        StoredStyle style = Assert.Single(await ListWhenAsync<StoredStyle>("styles", styles => styles is [{ Name: "<i>Mine" }]));
        await tab.ScreenshotAsync("style");

        await tab.Page.ReloadAsync();
        await tab.SettleAsync();
        await tab.Page.WaitForSelectorAsync($"{Tab.Labelled("<i>Mine")} img");
        await tab.RedrawAsync(() => tab.PressAsync("Neon"));
        await tab.RedrawAsync(() => tab.PressAsync("<i>Mine"));
        Assert.Contains($"styleId={style.Id}", await tab.TextAsync(".curl"), StringComparison.Ordinal);
        Assert.Equal(own, await tab.ShownAsync());

        // In one step, so that no slow machine outlasts the offer.
        await tab.ReadAsync<object>(
            "['.card .corner', '#toasts button'].forEach(selector => document.querySelector(selector).click())");
        await tab.Page.ReloadAsync();
        await tab.PressAsync("<i>Mine");
        await tab.PressAsync("Delete this style");
        Assert.Equal(0, await tab.CountAsync(Tab.Labelled("<i>Mine")));
        await tab.Page.ReloadAsync();
        await ListWhenAsync<StoredStyle>("styles", styles => styles.Count == 0);
    }

    [Fact]
    public async Task A_styles_options_leave_with_it_and_a_words_settings_go_along_to_the_animation()
    {
        await using Tab tab = await OpenAsync("#text");
        await tab.SettleAsync();
        await tab.PressAsync("Your own");
        await tab.ChooseAsync("input[name=style]", Sample("text", "style.png"));
        await tab.Page.SelectAsync("select[aria-label=Weight]", "700");
        await tab.ClickAsync("input[value=none]");
        await tab.PressAsync("Another take");
        await tab.PressAsync("Save as a style");
        StoredStyle style = Assert.Single(await ListWhenAsync<StoredStyle>("styles", styles => styles.Count > 0));
        Assert.Equal(["background", "fontWeight", "seed"], style.Options.Keys.Order());

        await tab.PressAsync("Neon");
        await tab.Page.SelectAsync("select[aria-label=Weight]", "300");
        string own = await tab.WorkAsync();
        await tab.PressAsync("style");
        await tab.UntilAsync("document.querySelector('.curl').textContent.includes('fontWeight=700')");
        await tab.PressAsync("Neon");
        Assert.Equal(own, await tab.WorkAsync());

        // Deleted elsewhere, it goes on as one's own.
        await tab.RedrawAsync(() => tab.PressAsync("style"));
        await _http.DeleteAsync($"v1/styles/{style.Id}");
        await tab.RedrawAsync(() => tab.TypeAsync("textarea", "I"));
        Assert.Contains("style=@style.png", await tab.WorkAsync(), StringComparison.Ordinal);

        await tab.ChooseAsync("input[name=target]", Sample("text", "target.png"));
        await tab.ClickAsync(".advanced summary");
        await tab.TypeAsync("input[name=margin]", "9");
        await tab.ClickAsync("input[value=dynamic-text]");
        await tab.ClickAsync($".dynamic-text {Tab.Labelled("Remove target.png")}");
        Assert.Matches("(?s)(?=.*text=I)(?=.*fontWeight=700)(?=.*margin=9)(?=.*transparent=true)", await tab.WorkAsync());
    }

    [Fact]
    public async Task The_letters_of_a_found_picture_are_corrected_with_the_brush_and_leave_with_it()
    {
        await using Tab tab = await OpenAsync("#text");
        await tab.TypeAsync(".panel:not([inert]) textarea", "I");
        await tab.TypeAsync("input[name=width]", "300");
        await tab.PressAsync("Your own");
        await tab.ChooseAsync("input[name=style]", Sample("text", "style.png"));
        await tab.PressAsync("Correct the letters");
        await tab.Page.WaitForSelectorAsync("dialog .easel:not([hidden])");
        await tab.StrokeAsync("dialog .frame", 0.1, 0.1);
        await tab.ScreenshotAsync("letters");
        await tab.PressAsync("Done");
        await tab.PressAsync("Keep");
        Job job = await KeptJobAsync(tab);
        await tab.ScreenshotAsync("found");
        Assert.Equal(300, Decode(await tab.ShownAsync()).Width);
        Image letters = Decode(await _http.GetByteArrayAsync($"v1/jobs/{job.Id}/inputs/0"));
        Assert.InRange(letters.Pixels.Chunk(4).Average(pixel => pixel[0] / 255.0), 0.05, 0.5);

        await tab.ChooseAsync("input[name=style]", await MakeAsync("other.png", "-i", Sample("text", "style.png"), "-vf", "hflip"));
        await tab.Page.WaitForSelectorAsync(Tab.Labelled("Remove other.png"));
        Assert.DoesNotContain("source", await tab.WorkAsync(), StringComparison.Ordinal);
        await tab.UndoAsync();
        Assert.Contains("source=@corrected-letters.png", await tab.WorkAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_jobs_link_restores_its_settings_and_files_and_deleting_it_leaves_nothing()
    {
        await using Tab tab = await OpenAsync("#guided");
        await tab.SettleAsync();
        await tab.ChooseAsync("input[name=target]", await MakeAsync("flipped.png", "-i", Sample("guided", "target.png"), "-vf", "hflip"));
        await tab.Page.WaitForSelectorAsync(Tab.Labelled("Remove flipped.png"));
        Assert.Equal(1, await tab.CountAsync($"{Tab.Field("target")} .tile"));
        await tab.PressAsync("Another take");
        await tab.PressAsync("Keep");
        Job job = await KeptJobAsync(tab);
        string settings = await tab.WorkAsync();

        // A browser that has never had the files.
        await using (Tab other = await OpenAsync($"#guided/{job.Id}"))
        {
            Assert.Equal((job.Id, true), ((await KeptJobAsync(other)).Id, job.Pinned));
            Assert.Equal(settings, await other.WorkAsync());
            await other.Page.GoToAsync("about:blank");
        }

        Image kept = Decode(await tab.ShownAsync());
        await tab.ClickAsync(".advanced summary");
        await tab.RedrawAsync(() => tab.ClickAsync("input[value=matches]"));
        Assert.Equal(kept.Pixels, Decode(await tab.ShownAsync()).Pixels);

        await tab.ClickAsync("#history");
        await tab.Page.WaitForSelectorAsync(".jobs img");
        Assert.Equal("flipped", await tab.TextAsync(".jobs b"));
        await tab.ScreenshotAsync("history");
        await tab.Page.ReloadAsync();

        // The offer to undo it runs out at once.
        await tab.ReadAsync<object>("void (window.setTimeout = (wait => (act, time) => wait(act, Math.min(time, 50)))(setTimeout))");
        await tab.PressAsync("Delete");
        await ListWhenAsync<Job>("jobs", jobs => jobs.Count == 0);
        await ListWhenAsync<UploadedFile>("files", files => files.Count == 0);
        await tab.PressAsync("Delete this work");
        await tab.UntilAsync("shelved().then(count => count === 0)");
        await tab.GoAsync("guided");
        Assert.DoesNotContain("flipped", await tab.WorkAsync(), StringComparison.Ordinal);
    }
}
