using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
using PuppeteerSharp;

namespace Likewise.Newcomer.Tests.Studio;

/// <summary>Labels, video keys, and the portrait's two screens.</summary>
public sealed partial class StudioTests
{
    private const string Playhead = "document.querySelector('.track').ariaValueNow";

    [Fact]
    public async Task Each_stroke_of_a_label_is_painted_and_can_be_undone()
    {
        await using Tab tab = await OpenAsync("#guided");
        await tab.SettleAsync();
        await tab.Page.WaitForSelectorAsync(".easel[aria-busy=false]");
        Assert.Equal(5, await tab.CountAsync(".swatch canvas"));
        byte[] islands = await tab.ShownAsync();
        Assert.True(IsSea(Decode(islands), 0.42, 0.9));

        BoundingBox easel = await (await tab.Page.QuerySelectorAsync(".frame")).BoundingBoxAsync();
        await tab.RedrawAsync(async () =>
        {
            await tab.Page.Mouse.MoveAsync(easel.X + (0.36m * easel.Width), easel.Y + (0.9m * easel.Height));
            await tab.Page.Mouse.DownAsync();
            await tab.Page.Mouse.MoveAsync(easel.X + (0.48m * easel.Width), easel.Y + (0.9m * easel.Height), new() { Steps = 3 });
            await tab.Page.Mouse.UpAsync();
        });
        Assert.False(IsSea(Decode(await tab.ShownAsync()), 0.42, 0.9));
        await tab.ScreenshotAsync("stroke");
        await tab.RedrawAsync(() => tab.PressAsync("Undo"));
        Assert.Equal(islands, await tab.ShownAsync());

        // The keyboard goes on from where the pointer left the brush.
        await tab.RedrawAsync(() => tab.PressAsync("Erase everything"));
        await tab.TabToAsync(".easel");
        await tab.RedrawAsync(async () =>
        {
            foreach (string key in new[] { "Space", "ArrowUp", "ArrowUp", "Space" })
            {
                await tab.Page.Keyboard.PressAsync(key);
            }
        });
        Image dab = Decode(await tab.ShownAsync());
        Assert.Equal((false, true), (IsSea(dab, 0.48, 0.88), IsSea(dab, 0.72, 0.6)));

        static bool IsSea(Image image, double x, double y) => PixelOf(image, x, y) is var pixel && pixel[2] > pixel[1];
    }

    [Fact]
    public async Task A_clip_is_uploaded_once_keyed_in_every_way_played_with_sound_and_run_again()
    {
        string clip = await MakeAsync(
            "talk.mp4", "-i", Sample("video", "balloon.mp4"), "-f", "lavfi", "-i", "sine", "-shortest", "-vf", "scale=256:144");
        await using Tab tab = await OpenAsync("#video");
        await tab.Page.WaitForSelectorAsync(Tab.Labelled("Key: frame 47"));
        tab.Requests.Clear();
        await tab.ChooseAsync("input[name=target]", clip);
        await tab.Page.WaitForSelectorAsync($"{Tab.Field("style")} .need");
        await tab.ClickAsync(".markers .suggested");
        Assert.Equal(0, await tab.CountAsync(".markers .key"));
        Assert.EndsWith(
            $" {await tab.ReadAsync<string>(Playhead)}",
            await tab.ReadAsync<string>("document.querySelector('.markers .suggested').title"));

        await tab.Page.FocusAsync(".track");
        foreach (string key in new[] { "Home", "ArrowRight", "ArrowRight", "ArrowRight" })
        {
            await tab.Page.Keyboard.PressAsync(key);
        }

        (string name, byte[] exported) = await tab.DownloadAsync("Download frame");
        string upload = (await ListAsync<UploadedFile>("files")).Single(file => file.FileName == "talk.mp4").Id;
        Assert.Equal("key00003.png", name);
        Assert.Equal(await _http.GetByteArrayAsync($"v1/files/{upload}/frames/3"), exported);

        // Brought back in a zip while the playhead is elsewhere, it finds its frame by its name.
        string zip = Path.Combine(service.Folder.FullName, "keys.zip");
        await using (ZipArchive keys = await ZipFile.OpenAsync(zip, ZipArchiveMode.Create))
        {
            await keys.CreateEntryFromFileAsync(Sample("video", "key000.jpg"), "painted/key00003.jpg");
        }

        await tab.PressAsync("Next frame");
        await tab.ChooseAsync("input[name=key]", zip);
        await tab.Page.WaitForSelectorAsync(Tab.Labelled("Key: frame 3"));
        await tab.ReadAsync<object>("drop('.track', 0.995, 'samples/video/key047.jpg', 'untitled.jpg')");
        await tab.Page.WaitForSelectorAsync(Tab.Labelled("Key: frame 47"));
        await tab.PressAsync("Run");
        Job first = await KeptJobAsync(tab);

        await tab.PressAsync("Play");
        await tab.UntilAsync("document.querySelector('.after video').webkitAudioDecodedByteCount");
        await tab.UntilAsync("!document.querySelector('.before video').paused");
        bool[] muted = await tab.ReadAsync<bool[]>("['.after', '.before'].map(side => document.querySelector(`${side} video`).muted)");
        Assert.Equal([false, true], muted);

        await tab.ClickAsync(".markers [aria-label^=Weakest]");
        int weakest = int.Parse(await tab.ReadAsync<string>(Playhead), CultureInfo.InvariantCulture);
        var confidence = JsonElement.Parse(await _http.GetStringAsync($"v1/jobs/{first.Id}/outputs/confidence"));
        Assert.Equal(confidence.GetProperty("nextKeys")[0].GetProperty("frame").GetInt32(), weakest);
        Assert.Equal(weakest, await tab.ReadAsync<int>("Math.floor(24 * document.querySelector('.after video').currentTime)"));
        await tab.PressAsync("Paint it for me");
        await tab.SettleAsync("dialog");
        await tab.PressAsync("Use as a key");
        await tab.UntilAsync("!document.querySelector('dialog')");
        await tab.ClickAsync(".advanced summary");
        await tab.ClickAsync("input[value=spans]");
        await tab.PressAsync("Run");
        Job second = await KeptJobAsync(tab);
        await tab.ScreenshotAsync("keys");
        Assert.Equal([3, weakest, 47], second.Options["frame"].EnumerateArray().Select(frame => frame.GetInt32()));
        Assert.Matches("\"reused\": ?true", await _http.GetStringAsync($"v1/jobs/{second.Id}/outputs/spans"));

        // The clip and three keys.
        Assert.Equal(4, tab.Requests.Count(request => request == "POST /v1/files"));
    }
}
