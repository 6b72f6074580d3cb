using Likewise.Engine.Pixels;

namespace Likewise.Newcomer.Tests.Studio;

/// <summary>Correcting a portrait's landmarks and parts.</summary>
public sealed partial class StudioTests
{
    private const string FirstLandmarkX = "+document.querySelector('circle').getAttribute('cx')";

    private const string LandmarksAreSent = "document.querySelector('.curl').textContent.includes('targetLandmarks=@')";

    [Fact]
    public async Task Parts_begin_as_they_were_found_and_a_correction_reaches_the_result()
    {
        string photo = await MakeAsync("sitter.png", "-i", Sample("portrait", "target.jpg"), "-vf", "scale=384:512");
        await using Tab tab = await OpenAsync("#portrait");
        await tab.SettleAsync();
        await tab.RedrawAsync(() => tab.ChooseAsync("input[name=target]", photo));
        await tab.RedrawAsync(() => tab.Page.SelectAsync($"{Tab.Field("background")} select", "transparent"));
        Assert.Equal(255, PixelOf(Decode(await tab.ShownAsync()), 0.3, 0.95)[3]);

        await tab.ClickAsync($"{Tab.Field("targetSegments")} .opener");
        Image found = await PaintAsync(tab);
        Assert.Equal([0, 255, 0, 255], PixelOf(found, 0.5, 0.5));
        Assert.Equal([0, 0, 255, 255], PixelOf(found, 0.3, 0.95));
        Assert.Equal(Black, PixelOf(found, 0.02, 0.02));
        await tab.PressAsync("Behind");
        await tab.RedrawAsync(() => new Hand(tab, "dialog .frame").DragAsync((0.2, 0.95), (0.4, 0.95)));
        await tab.ScreenshotAsync("parts");
        await tab.Page.ReloadAsync();
        await tab.SettleAsync();
        Assert.Equal(0, PixelOf(Decode(await tab.ShownAsync()), 0.3, 0.95)[3]);
    }

    [Fact]
    public async Task Landmarks_stay_as_found_until_they_are_moved_and_each_move_can_be_undone()
    {
        // Too large for a thumbnail and in a format that no browser here reads, with the sitter at the edge and a passer-by far off.
        string photo = await MakeAsync(
            "street.tiff", "-i", Sample("portrait", "target.jpg"),
            "-filter_complex", "split[a][b];[a]pad=2400:1024:1632:0:gray[wide];[b]scale=130:-2[small];[wide][small]overlay=200:400");
        await using Tab tab = await OpenAsync("#portrait");
        await tab.SettleAsync();
        await tab.RedrawAsync(() => tab.ChooseAsync("input[name=target]", photo));
        Assert.Contains("Of 2 faces", await tab.TextAsync($"{Tab.Field("target")} .warning"), StringComparison.Ordinal);
        await OpenLandmarksAsync(faces: 1);
        await CloseDialogAsync(tab, "Confirm");
        Assert.False(await tab.ReadAsync<bool>(LandmarksAreSent));

        await tab.ClickAsync("input[value=face]");
        await OpenLandmarksAsync(faces: 2);
        double found = await tab.ReadAsync<double>(FirstLandmarkX);
        Assert.InRange(found, 1750, 1900);
        Assert.Equal(68, await CountVisiblePointsAsync());
        await new Hand(tab, "dialog circle").DragAsync((0.5, 0.5), (3, 0.5));
        double moved = await tab.ReadAsync<double>(FirstLandmarkX);
        Assert.InRange(moved - found, 10, 80);
        await tab.PressAsync("Next face");
        Assert.Equal(68, await CountVisiblePointsAsync());
        await tab.ScreenshotAsync("passer-by");
        await tab.PressAsync("Leave out");

        await tab.Page.ReloadAsync();
        await OpenLandmarksAsync(faces: 1);
        Assert.Equal(moved, await tab.ReadAsync<double>(FirstLandmarkX), 0.06);
        await tab.PressAsync("Reset");
        await tab.UntilAsync($"{FirstLandmarkX} === {found} && !{LandmarksAreSent}");
        await tab.UndoAsync();
        await tab.UntilAsync($"{FirstLandmarkX} > {found} && {LandmarksAreSent}");
        await tab.GoAsync("history");
        await tab.UntilAsync("!document.querySelector('dialog')");

        async Task OpenLandmarksAsync(int faces)
        {
            await tab.ClickAsync($"{Tab.Field("targetLandmarks")} .opener");
            await tab.Page.WaitForSelectorAsync("circle");
            Assert.Equal(68 * faces, await tab.CountAsync("circle"));
        }

        Task<int> CountVisiblePointsAsync() => tab.ReadAsync<int>("""
            [...document.querySelectorAll('circle')].map(point => point.getBoundingClientRect()).filter(({ x, y, width }) =>
              width > 6 && document.elementFromPoint(x, y)?.matches('.easel')).length
            """);
    }
}
