using System.Runtime.InteropServices;
using Likewise.Engine.Pixels;

namespace Likewise.Newcomer.Tests.Studio;

/// <summary>The brush, and the labels, parts, segments and masks that it paints.</summary>
public sealed partial class StudioTests
{
    private const string ZoomShown = "parseInt(document.querySelector('[aria-label=\"Fit the picture\"]').textContent)";

    private static readonly byte[] Black = [0, 0, 0, 255], White = [255, 255, 255, 255];

    [Fact]
    public async Task Each_stroke_of_a_label_is_painted_outlasts_a_reload_and_is_one_step_to_undo()
    {
        await using Tab tab = await OpenAsync("#guided");
        await tab.SettleAsync();
        Image labels = await PaintAsync(tab);
        Assert.Equal(5, await tab.CountAsync(".swatch canvas"));
        byte[] islands = await tab.ShownAsync();
        Assert.True(IsSea(Decode(islands), 0.42, 0.9));

        var hand = new Hand(tab, ".frame");
        await tab.RedrawAsync(() => hand.DragAsync((0.36, 0.9), (0.48, 0.9)));
        await tab.RedrawAsync(() => hand.DragAsync((0.5, 0.1), (0.55, 0.2), (0.6, 0.15)));
        await tab.Page.ReloadAsync();
        await tab.SettleAsync();
        Image painted = Decode(await tab.ShownAsync());
        Assert.Equal((false, false), (IsSea(painted, 0.42, 0.9), IsSea(painted, 0.55, 0.2)));
        Assert.Subset(ColorsOf(labels), ColorsOf(await PaintAsync(tab)));
        await tab.ScreenshotAsync("stroke");

        await tab.RedrawAsync(() => tab.UndoAsync());
        painted = Decode(await tab.ShownAsync());
        Assert.Equal((false, true), (IsSea(painted, 0.42, 0.9), IsSea(painted, 0.55, 0.2)));
        await tab.RedrawAsync(() => tab.UndoAsync());
        Assert.Equal(islands, await tab.ShownAsync());

        await PaintAsync(tab);
        await tab.RedrawAsync(() => tab.PressAsync("Erase everything"));
        await tab.Page.FocusAsync(".easel");
        await tab.RedrawAsync(() => PressKeysAsync(tab, "Space", "ArrowUp", "ArrowUp", "Space"));
        Assert.Equal(2, ColorsOf(await PaintAsync(tab)).Count);

        static bool IsSea(Image image, double x, double y) => PixelOf(image, x, y) is var pixel && pixel[2] > pixel[1];
    }

    [Fact]
    public async Task Labels_follow_their_example()
    {
        string other = await MakeAsync("other.png", "-i", Sample("guided", "source.png"), "-vf", "negate");
        await using Tab tab = await OpenAsync("#guided");
        await tab.SettleAsync();
        await PaintAsync(tab);
        HashSet<uint> ownColors = ColorsOf(Decode(await File.ReadAllBytesAsync(other)));

        // The sample's labels leave with the sample, and an empty sheet takes their place.
        await tab.ChooseAsync("input[name=source]", other);
        await tab.Page.WaitForSelectorAsync(Tab.Labelled("An empty sheet"));
        await tab.UntilAsync("colorOf('.paint', 0.5, 0.5)[2] < 128");
        Assert.Contains(Assert.Single(ColorsOf(await PaintAsync(tab))), ownColors);
        await tab.RedrawAsync(() => new Hand(tab, ".frame").DragAsync((0.3, 0.5), (0.7, 0.5)));
        Assert.Subset(ownColors, ColorsOf(await PaintAsync(tab)));

        // What was painted stays, in the next example's colours.
        await tab.PressAsync("Sample");
        await tab.UntilAsync("colorOf('.paint', 0.1, 0.1)[2] > 128");
        Image recolored = await PaintAsync(tab);
        Assert.Subset(ColorsOf(Decode(await File.ReadAllBytesAsync(Sample("guided", "source.png")))), ColorsOf(recolored));
        Assert.NotEqual(PixelOf(recolored, 0.1, 0.1), PixelOf(recolored, 0.5, 0.5));
    }

    [Fact]
    public async Task A_pen_presses_a_finger_paints_and_two_fingers_or_the_wheel_only_zoom()
    {
        await using Tab tab = await OpenAsync("#appearance", isPhone: true);
        await tab.SettleAsync();
        await tab.PressAsync("Paint a mask");
        await PaintAsync(tab);
        var hand = new Hand(tab, "dialog .frame");
        await hand.PenAsync(0.1, (0.1, 0.2), (0.3, 0.2));
        await hand.PenAsync(1, (0.4, 0.2), (0.6, 0.2));
        await hand.TouchAsync(((0.7, 0.2), (0.9, 0.2)));
        Image mask = await PaintAsync(tab);
        Assert.InRange(WidthAt(0.2), 1, WidthAt(0.5) / 3);
        Assert.Equal(WidthAt(0.5), WidthAt(0.8), 1.0);
        Assert.Equal(2, ColorsOf(mask).Count);

        await hand.TouchAsync(((0.4, 0.6), (0.3, 0.6)), ((0.6, 0.6), (0.7, 0.6)));
        await tab.UntilAsync($"{ZoomShown} === 200");
        Assert.Equal(mask.Pixels, (await PaintAsync(tab)).Pixels);
        await hand.WheelAsync((0.5, 0.6), -300);
        await tab.UntilAsync($"{ZoomShown} > 200");

        // A stroke lands under the pointer at any zoom, and the picker and the eraser undo it by hand.
        await hand.DragAsync((0.5, 0.6));
        Assert.Equal(Black, PixelOf(await PaintAsync(tab), 0.5, 0.6));
        await PressKeysAsync(tab, "e", "]");
        await hand.DragAsync((0.5, 0.6));
        Assert.Equal(mask.Pixels, (await PaintAsync(tab)).Pixels);
        await PressKeysAsync(tab, "i");
        await hand.DragAsync((0.5, 0.6));
        Assert.Equal("Change", await tab.ReadAsync<string>("document.querySelector('dialog .swatch :checked').ariaLabel"));
        await PressKeysAsync(tab, "0");
        Assert.Equal(100, await tab.ReadAsync<int>(ZoomShown));

        await tab.Page.SetViewportAsync(new() { Width = 320, Height = 568, HasTouch = true });
        Assert.Equal(320, await tab.ReadAsync<int>("document.querySelector('dialog').scrollWidth"));

        double WidthAt(double x) => Enumerable.Range(0, mask.Height).Count(y => PixelOf(mask, x, (y + 0.5) / mask.Height)[0] == 0);
    }

    [Fact]
    public async Task A_mask_spares_what_it_covers_and_segments_go_with_their_pictures()
    {
        Image farm = Decode(await File.ReadAllBytesAsync(Sample("appearance", "farm.jpg")));
        await using Tab tab = await OpenAsync("#appearance");
        await tab.SettleAsync();
        Assert.NotEqual(PixelOf(farm, 0.5, 0.9), PixelOf(Decode(await tab.ShownAsync()), 0.5, 0.9));
        var hand = new Hand(tab, "dialog .frame");
        await tab.PressAsync("Paint a mask");
        await PaintAsync(tab);
        await tab.RedrawAsync(() => hand.DragAsync((0.3, 0.9), (0.7, 0.9)));
        Assert.Equal(PixelOf(farm, 0.5, 0.9), PixelOf(Decode(await tab.ShownAsync()), 0.5, 0.9));
        await CloseDialogAsync(tab, "Done");

        await tab.ClickAsync($"{Tab.Field("sourceMask")} .opener");
        await PaintAsync(tab);
        await hand.DragAsync((0.2, 0.8), (0.8, 0.8));
        await tab.ClickAsync("dialog input[value=target]");
        await tab.UntilAsync("colorOf('dialog .paint', 0.5, 0.8).join() === '0,0,0,255'");
        await PaintAsync(tab);
        await tab.RedrawAsync(() => hand.DragAsync((0.2, 0.75), (0.8, 0.75)));
        await CloseDialogAsync(tab, "Done");
        Assert.Equal(["mask", "sourceMask", "targetMask"], await MasksSentAsync());

        await tab.ChooseAsync("input[name=target]", Sample("appearance", "winter.jpg"));
        await tab.Page.WaitForSelectorAsync(Tab.Labelled("Paint a mask"));
        Assert.Equal(["sourceMask"], await MasksSentAsync());
        await tab.PressAsync("Autumn");
        Assert.Empty(await MasksSentAsync());

        Task<string[]> MasksSentAsync() =>
            tab.ReadAsync<string[]>(@"(document.querySelector('.curl').textContent.match(/\w*mask(?==@)/gi) ?? []).sort()");
    }

    [Fact]
    public async Task A_mask_from_elsewhere_keeps_its_meaning_under_the_brush()
    {
        string shape = await MakeAsync(
            "shape.png", "-f", "lavfi", "-i", "color=black:40x60,format=rgba,pad=80:60:0:0:black@0", "-frames:v", "1");
        await using Tab tab = await OpenAsync("#artistic");
        await tab.SettleAsync();
        await tab.ChooseAsync("input[name=mask]", shape);
        await tab.PressAsync("Correct the mask");
        Image mask = await PaintAsync(tab);
        Assert.Equal(White, PixelOf(mask, 0.2, 0.5));
        Assert.Equal(Black, PixelOf(mask, 0.8, 0.5));
    }

    [Fact]
    public async Task People_and_their_scene_get_a_look_each_in_layers()
    {
        string photo = await MakeAsync("sitter.png", "-i", Sample("portrait", "target.jpg"), "-vf", "scale=192:256");
        await using Tab tab = await OpenAsync("#artistic");
        await tab.SettleAsync();
        await tab.RedrawAsync(() => tab.ChooseAsync("input[name=target]", photo));
        await tab.RedrawAsync(() => tab.ClickAsync("input[value=scene]"));
        Image scene = Decode(await tab.ShownAsync());
        Assert.Equal(PixelOf(Decode(await File.ReadAllBytesAsync(photo)), 0.5, 0.5), PixelOf(scene, 0.5, 0.5));

        await tab.RedrawAsync(() => tab.PressAsync("Add a layer over this result"));
        await tab.RedrawAsync(() => tab.PressAsync("Charcoal"));
        Image both = Decode(await tab.ShownAsync());
        Assert.Equal(PixelOf(scene, 0.03, 0.03), PixelOf(both, 0.03, 0.03));
        Assert.NotEqual(PixelOf(scene, 0.5, 0.5), PixelOf(both, 0.5, 0.5));

        await tab.Page.FocusAsync($"{Tab.Field("brushScale")} [type=range]");
        await tab.RedrawAsync(() => PressKeysAsync(tab, "End"));
        await tab.RedrawAsync(() => PressKeysAsync(tab, "Home"));
    }

    [Fact]
    public async Task An_animation_is_painted_as_one_and_its_format_leaves_with_it()
    {
        string gif = await MakeAsync("loop.gif", "-i", Sample("video", "balloon.mp4"), "-s", "128x72", "-frames:v", "4");
        await using Tab tab = await OpenAsync("#artistic");
        await tab.SettleAsync();
        await tab.ChooseAsync("input[name=target]", gif);
        await tab.PressAsync("Run");
        Assert.Equal("image/gif", (await KeptJobAsync(tab)).Outputs[0].ContentType);

        await tab.ChooseAsync("input[name=target]", Sample("video", "balloon.mp4"));
        await tab.Page.WaitForSelectorAsync(Tab.Labelled("Replace balloon.mp4"));
        Assert.DoesNotContain("format=", await tab.TextAsync(".curl"), StringComparison.Ordinal);
    }

    /// <summary>The brush's sheet, once it can be painted on.</summary>
    private static async Task<Image> PaintAsync(Tab tab)
    {
        await tab.Page.WaitForSelectorAsync(".easel[aria-busy=false]:not([hidden])");
        return Decode(Convert.FromBase64String(await tab.ReadAsync<string>("document.querySelector('.paint').toDataURL().split(',')[1]")));
    }

    private static HashSet<uint> ColorsOf(Image image) => [.. MemoryMarshal.Cast<byte, uint>(image.Pixels)];

    private static async Task PressKeysAsync(Tab tab, params string[] keys)
    {
        foreach (string key in keys)
        {
            await tab.Page.Keyboard.PressAsync(key);
        }
    }

    private static async Task CloseDialogAsync(Tab tab, string label)
    {
        await tab.PressAsync(label);
        await tab.UntilAsync("!document.querySelector('dialog')");
    }
}
