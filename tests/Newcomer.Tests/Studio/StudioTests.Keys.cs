using Likewise.Engine.Pixels;

namespace Likewise.Newcomer.Tests.Studio;

/// <summary>A video's keys: where they land, what may replace them, and painting them in the page.</summary>
public sealed partial class StudioTests
{
    private const string KeysListed = "[...document.querySelectorAll('.keys input')].map(box => `${box.value} ${box.ariaLabel.slice(9)}`)";

    private const string Painting = "samples/video/key000.jpg";

    [Fact]
    public async Task A_dropped_file_lands_where_it_was_meant_and_replaces_no_key_unasked()
    {
        await using Tab tab = await OpenClipAsync(loops: 12);
        await tab.ReadAsync<object>($"drop('.track', 0.5, '{Painting}', 'first.jpg')");
        await ExpectKeysAsync(tab, "288 first.jpg");

        // Five pixels off is another frame, although the key and the playhead are that near.
        await tab.ReadAsync<object>($"drop('.track', 0.506, '{Painting}', 'near.jpg')");
        await ExpectKeysAsync(tab, "288 first.jpg", "291 near.jpg");
        await tab.UndoAsync();
        await tab.ReadAsync<object>("drop('.markers .key', 0.5, 'samples/portrait/styleLandmarks.txt', 'notes.txt')");
        await tab.UntilAsync("document.querySelector('#toasts').textContent.includes('notes.txt is not a picture')");
        await ExpectKeysAsync(tab, "288 first.jpg");

        await tab.TypeAsync(Tab.Labelled("Frame number"), "100\n");
        await tab.ReadAsync<object>($"drop('.track', 105 / 576, '{Painting}', 'playhead.jpg')");
        await ExpectKeysAsync(tab, "100 playhead.jpg", "288 first.jpg");
        await tab.TypeAsync(Tab.Labelled("Frame number"), "200\n");
        await tab.PressAsync("Play");
        await tab.UntilAsync($"{Playhead} > 202");
        await tab.ReadAsync<object>($"drop('.view', 0.5, '{Painting}', 'passing.jpg')");
        await ExpectKeysAsync(tab, "100 playhead.jpg", "200 passing.jpg", "288 first.jpg");
        await tab.UndoAsync();
        await tab.ReadAsync<object>($"drop('.view', 0.5, '{Painting}', 'lynx key00016 final.jpg')");
        await ExpectKeysAsync(tab, "16 lynx key00016 final.jpg", "100 playhead.jpg", "288 first.jpg");

        await new Hand(tab, ".timeline").DragAsync((288.5 / 576, 0.15), (0.6, 0.15), (400.5 / 576, 0.15));
        await ExpectKeysAsync(tab, "16 lynx key00016 final.jpg", "100 playhead.jpg", "400 first.jpg");
        await tab.TypeAsync(Tab.Labelled("Frame of playhead.jpg"), "500");
        await tab.PressAsync("Remove lynx key00016 final.jpg");
        await ExpectKeysAsync(tab, "400 first.jpg", "500 playhead.jpg");

        await tab.ReadAsync<object>("drop('.view', 0.5, 'samples/video/balloon.mp4', 'people.mp4')");
        await CloseDialogAsync(tab, "The mask");
        await tab.Page.ReloadAsync();
        await ExpectKeysAsync(tab, "400 first.jpg", "500 playhead.jpg");
        await tab.Page.WaitForSelectorAsync(Tab.Labelled("Correct the mask"));

        // The mask and the keys leave with their clip, and come back with it in one step.
        await tab.ReadAsync<object>("drop('.view', 0.5, 'samples/video/balloon.mp4', 'next.mp4')");
        await CloseDialogAsync(tab, "A new clip");
        await ExpectKeysAsync(tab);
        await tab.Page.WaitForSelectorAsync(Tab.Labelled("Paint a mask"));
        await tab.UndoAsync();
        await ExpectKeysAsync(tab, "400 first.jpg", "500 playhead.jpg");
        await tab.Page.WaitForSelectorAsync(Tab.Labelled("Correct the mask"));
        Assert.Empty(tab.Faults);
    }

    [Fact]
    public async Task A_key_is_painted_as_a_layer_on_its_frame_and_the_keys_made_from_it_cover_the_same()
    {
        await using Tab tab = await OpenClipAsync(loops: 1);
        await tab.Page.WaitForSelectorAsync(".markers .suggested");
        await tab.PressAsync("Paint on it");
        await PaintAsync(tab);
        var hand = new Hand(tab, "dialog .frame");
        await PressKeysAsync(tab, "i");
        await hand.DragAsync((0.6, 0.05));
        await PressKeysAsync(tab, "]", "]", "]", "]", "]", "]", "]");
        await hand.DragAsync((0.1, 0.8), (0.9, 0.8));
        await PressKeysAsync(tab, "e");
        await hand.DragAsync((0.9, 0.8));
        await tab.ScreenshotAsync("layer");

        await tab.Page.ReloadAsync();
        await tab.Page.WaitForSelectorAsync(".markers .suggested");
        await tab.PressAsync("Retouch key00000.png");
        Image key = await PaintAsync(tab);
        byte[] sky = PixelOf(key, 0.4, 0.8);
        Assert.True(sky[2] > sky[0] + 40, "The picker takes the colour of the frame's sky.");
        Assert.Equal((255, 0, 0), (sky[3], PixelOf(key, 0.4, 0.2)[3], PixelOf(key, 0.9, 0.8)[3]));
        await CloseDialogAsync(tab, "Done");

        // Another frame begins with the paint that reaches it, and gets no key until it is painted on.
        await tab.PressAsync("Next frame");
        await tab.PressAsync("Paint on it");
        Image carried = await PaintAsync(tab);
        Assert.Equal((255, 0), (PixelOf(carried, 0.4, 0.8)[3], PixelOf(carried, 0.4, 0.2)[3]));
        await CloseDialogAsync(tab, "Done");
        await ExpectKeysAsync(tab, "0 key00000.png");

        await tab.PressAsync("Previous frame");
        await tab.DoubleClickAsync(Tab.Labelled("Paint it for me"));
        await tab.SettleAsync("dialog");
        Assert.Equal(1, await tab.CountAsync("dialog"));
        await tab.ReadAsync<object>("drop('dialog .view', 0.5, 'samples/artistic/painting.jpg', 'mine.jpg')");
        await tab.Page.WaitForSelectorAsync($"dialog {Tab.Labelled("Replace mine.jpg")}");
        await tab.ClickAsync("dialog [aria-label^='Paint all']");
        await tab.UntilAsync("!document.querySelector('dialog') && document.querySelectorAll('.keys input').length > 1");
        await tab.Page.WaitForSelectorAsync(".keys li:nth-child(2) img");
        int[] alphas = await tab.ReadAsync<int[]>("[0.8, 0.2].map(y => colorOf('.keys li:nth-child(2) img', 0.4, y)[3])");
        Assert.Equal([255, 0], alphas);
        await tab.PressAsync("Retouch key00000.png");
        Assert.Equal(key.Pixels, (await PaintAsync(tab)).Pixels);
        await CloseDialogAsync(tab, "Done");

        await tab.UndoAsync();
        await ExpectKeysAsync(tab, "0 key00000.png");
        await tab.PressAsync("Run");
        Assert.Equal("succeeded", (await KeptJobAsync(tab)).Status.ToString(), ignoreCase: true);
    }

    private static async Task ExpectKeysAsync(Tab tab, params string[] keys)
    {
        await tab.UntilAsync($"{KeysListed}.length === {keys.Length}");
        Assert.Equal(keys, await tab.ReadAsync<string[]>(KeysListed));
    }

    /// <summary>The Video screen with a small clip of one's own, 48 frames to a loop.</summary>
    private async Task<Tab> OpenClipAsync(int loops)
    {
        string clip = await MakeAsync(
            "own.mp4", "-stream_loop", $"{loops - 1}", "-i", Sample("video", "balloon.mp4"), "-s", "256x144", "-preset", "ultrafast");
        Tab tab = await OpenAsync("#video");
        await tab.Page.WaitForSelectorAsync(Tab.Labelled("Key: frame 47"));
        await tab.ChooseAsync("input[name=target]", clip);
        await ExpectKeysAsync(tab);
        await tab.Page.WaitForSelectorAsync($".bench:not([hidden], .clipless) .track[aria-valuemax='{(48 * loops) - 1}']");
        return tab;
    }
}
