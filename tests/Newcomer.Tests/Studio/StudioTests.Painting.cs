using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using Likewise.Contracts;

namespace Likewise.Newcomer.Tests.Studio;

/// <summary>A clip from its upload to its second run, and the portrait's camera.</summary>
public sealed partial class StudioTests
{
    private const string Playhead = "document.querySelector('.track').ariaValueNow";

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

        // The clip, and the frame that was painted. Keys this small travel with their job.
        Assert.Equal(2, tab.Requests.Count(request => request == "POST /v1/files"));
    }
}
