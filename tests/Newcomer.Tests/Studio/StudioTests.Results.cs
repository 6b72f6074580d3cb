using System.Diagnostics;
using System.IO.Compression;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
using PuppeteerSharp;

namespace Likewise.Newcomer.Tests.Studio;

/// <summary>The page shows only what is so.</summary>
public sealed partial class StudioTests
{
    private const string Format = "[data-fields=format] select";

    [Fact]
    public async Task A_title_on_footage_plays_beside_it_in_the_formats_that_a_browser_cannot()
    {
        string footage = await MakeAsync("sky.mp4", "-f", "lavfi", "-i", "color=0x2040c0:192x108:r=10:d=0.6", "-pix_fmt", "yuv420p");
        await using Tab tab = await OpenAsync("#dynamic-text");
        await tab.TypeAsync(".panel:not([inert]) textarea", "I");
        await tab.ChooseAsync("input[name=background]", footage);
        foreach (string format in new[] { "mov", "gif", "zip" })
        {
            await tab.Page.SelectAsync(Format, format);
            await tab.PressAsync("Run");
            Assert.Equal($"I-flame.{format}", (await KeptJobAsync(tab)).Outputs[0].FileName);
            int[] corner = await tab.ReadAsync<int[]>("colorOf('.after canvas', 0, 0)");
            int[] letter = await tab.ReadAsync<int[]>("colorOf('.after canvas', 0.5, 0.52)");
            Assert.True(corner[2] > corner[0] + 100 && letter[0] > letter[2], $"The {format} shows no flame on the sky.");
            Assert.Equal(1, await tab.CountAsync(".before video"));
            await tab.PressAsync("Play");
            await tab.UntilAsync("document.querySelector('.after flip-book').currentTime > 0.3");
        }

        await tab.ScreenshotAsync("title");
    }

    [Fact]
    public async Task A_transparent_WebM_keeps_its_alpha_in_a_browser_that_drops_it()
    {
        await using Tab tab = await OpenAsync("#history");

        // Such a browser draws every video opaque.
        await tab.ReadAsync<object>("""
            void (CanvasRenderingContext2D.prototype.drawImage = (draw => function (picture, ...place) {
              if (picture instanceof HTMLVideoElement) this.fillRect(0, 0, 9999, 9999);
              draw.call(this, picture, ...place);
            })(CanvasRenderingContext2D.prototype.drawImage))
            """);
        await tab.GoAsync("dynamic-text");
        await tab.TypeAsync(".panel:not([inert]) textarea", "I");
        await tab.PressAsync("Gold");
        await tab.Page.WaitForSelectorAsync(".after flip-book");
        Assert.Equal(0, (await tab.ReadAsync<int[]>("colorOf('.after canvas', 0, 0)"))[3]);
        Assert.Equal(255, (await tab.ReadAsync<int[]>("colorOf('.after canvas', 0.5, 0.5)"))[3]);
    }

    [Fact]
    public async Task A_font_is_shown_typed_and_a_set_letter_by_letter()
    {
        await using Tab tab = await OpenAsync("#text");
        await tab.SettleAsync();
        await tab.TypeAsync("textarea", "IOI");
        await tab.PressAsync("Gold");
        await tab.Page.SelectAsync(Format, "ttf");
        (string name, byte[] font) = await tab.DownloadAsync("Download");
        Assert.Equal("IOI-gold.ttf", name);
        Assert.True(font.AsSpan().IndexOf("sbix"u8) > 0);
        await tab.SettleAsync();
        await tab.ScreenshotAsync("font");
        await SeeWarmSpecimenAsync(tab);

        await tab.Page.SelectAsync(Format, "zip");
        await tab.PressAsync("Keep");
        await KeptJobAsync(tab);
        Assert.Equal("1 of 2", await tab.TextAsync(".transport .time"));
    }

    [Fact]
    public async Task A_files_content_says_whether_it_is_a_clip_and_an_error_does_not_lie_over_another_photos_result()
    {
        await using Tab tab = await OpenAsync("#portrait");
        await tab.SettleAsync();
        await tab.RedrawAsync(async () =>
            await tab.ChooseAsync("input[name=target]", await MakeAsync("still.gif", "-i", Sample("portrait", "target.jpg"))));
        Assert.Equal("The result", await tab.ReadAsync<string>("document.querySelector('.after img').alt"));

        await tab.ChooseAsync("input[name=target]", Sample("appearance", "farm.jpg"));
        Assert.DoesNotContain("targetLandmarks", await tab.TextAsync(".notes .error"), StringComparison.Ordinal);
        await tab.Page.WaitForSelectorAsync(".after img[alt='The target']");

        string animation = await MakeAsync("moving.png", "-i", Sample("video", "balloon.mp4"), "-t", "0.2", "-f", "apng");
        await tab.ChooseAsync("input[name=target]", animation);
        await tab.Page.WaitForSelectorAsync(Tab.Labelled("Run"));
    }

    [Fact]
    public async Task A_batch_is_leafed_through()
    {
        string zip = Path.Combine(service.Folder.FullName, "photos.zip");
        await using (ZipArchive photos = await ZipFile.OpenAsync(zip, ZipArchiveMode.Create))
        {
            foreach ((string name, string size) in new[] { ("a.jpg", "160x120"), ("b.jpg", "90x120") })
            {
                await photos.CreateEntryFromFileAsync(await MakeAsync(name, "-i", Sample("appearance", "farm.jpg"), "-s", size), name);
            }
        }

        await using Tab tab = await OpenAsync("#appearance");
        await tab.WorkAsync();
        await tab.ChooseAsync("input[name=target]", zip);
        await tab.PressAsync("Run");
        await KeptJobAsync(tab);
        Assert.Equal(255, (await tab.ReadAsync<int[]>("colorOf('.after canvas', 0, 0.5)"))[3]);
        await tab.Page.FocusAsync(".transport input");
        await tab.Page.Keyboard.PressAsync("End");
        await tab.UntilAsync("colorOf('.after canvas', 0, 0.5)[3] === 0 && colorOf('.after canvas', 0.5, 0.5)[3] === 255");
        Assert.Equal("2 of 2", await tab.TextAsync(".transport .time"));
    }

    [Fact]
    public async Task The_history_says_what_expires_keeps_it_when_asked_deletes_one_card_at_a_double_click_and_is_found_as_it_was_left()
    {
        for (int i = 0; i < 12; i++)
        {
            using var form = new FormUrlEncodedContent([new("preset", "neon"), new("text", "I"), new("quality", "draft")]);
            (await _http.PostAsync("v1/jobs/text", form)).EnsureSuccessStatusCode();
        }

        await ListWhenAsync<Job>("jobs", jobs => jobs.All(job => job.Status == JobStatus.Succeeded));
        await using Tab tab = await OpenAsync("#history", isPhone: true);
        Assert.Equal("Expires in 7 days", await tab.TextAsync(".term"));
        await tab.PressAsync("Keep");
        await tab.Page.WaitForSelectorAsync(".jobs li:first-child .term:empty");
        Assert.Null((await ListAsync<Job>("jobs"))[0].ExpiresAt);
        await tab.ScreenshotAsync("history-phone");

        await tab.DoubleClickAsync(Tab.Labelled("Delete"));
        Assert.Equal(1, await tab.CountAsync(".jobs li[hidden]"));

        await tab.ClickAsync(".jobs li:last-child a");
        await KeptJobAsync(tab);
        await tab.ReadAsync<object>("history.back()");
        await tab.Page.WaitForSelectorAsync(".history[aria-busy=false]");
        Assert.InRange(await tab.ReadAsync<double>("document.querySelector('.history').scrollTop"), 300, 3000);
    }

    /// <summary>Waits for a font of gold or flame to be drawn with its pictures, and not with its outlines.</summary>
    private static async Task SeeWarmSpecimenAsync(Tab tab)
    {
        IElementHandle specimen = await tab.Page.WaitForSelectorAsync(".specimen");
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(100))
        {
            if (Decode(await specimen.ScreenshotDataAsync()).Pixels.Chunk(Image.Rgba).Count(pixel => pixel[0] > pixel[2] + 60) > 2000)
            {
                return;
            }

            Assert.True(waited.Elapsed < Tab.Patience, "The specimen has no colour.");
        }
    }
}
