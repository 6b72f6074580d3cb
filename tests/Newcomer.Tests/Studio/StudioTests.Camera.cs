using System.Globalization;
using Likewise.Contracts;

namespace Likewise.Newcomer.Tests.Studio;

public sealed partial class StudioTests
{
    private const string CameraPace = "document.querySelector('.pace').textContent";

    [Fact]
    public async Task The_camera_is_painted_live_and_a_shot_has_landmarks_to_confirm()
    {
        const string Corner = "colorOf('.after canvas', 0.05, 0.05)";
        await using Tab tab = await OpenLiveAsync();
        await tab.ScreenshotAsync("camera");

        // The wall behind the sitter is white, and the oil painting's ground is dark.
        Assert.InRange((await tab.ReadAsync<int[]>(Corner))[0], 0, 160);
        await tab.ClickAsync("input[value=face]");
        await tab.UntilAsync($"{Corner}[0] > 230");
        Assert.Empty(await ListAsync<UploadedFile>("files"));

        await tab.PressAsync("Take a photo");
        await tab.UntilAsync("document.querySelectorAll('circle').length === 68");
        const string SecondX = "+document.querySelectorAll('circle')[1].getAttribute('cx')";
        double found = await tab.ReadAsync<double>(SecondX);
        Assert.InRange(found, 180, 260);
        await tab.Page.Keyboard.PressAsync("n");
        await tab.Page.Keyboard.PressAsync("ArrowRight");
        await tab.ScreenshotAsync("landmarks");
        await tab.PressAsync("Confirm");
        await tab.UntilAsync("document.querySelector('.curl').textContent.includes('targetLandmarks=@')");
        await tab.ClickAsync(".advanced summary");
        await tab.ClickAsync("input[value=landmarks]");
        await tab.PressAsync("Keep");
        string used = await _http.GetStringAsync($"v1/jobs/{(await KeptJobAsync(tab)).Id}/outputs/landmarks");
        Assert.Equal(found + 1, double.Parse(used.Split('\n')[1].Split(' ')[0], CultureInfo.InvariantCulture), 0.11);
    }

    [Fact]
    public async Task A_camera_that_is_denied_says_so()
    {
        await using Tab tab = await OpenAsync("#portrait");
        await tab.ClickAsync("input[value=camera]");
        await tab.UntilAsync("document.querySelector('.prompt').textContent.includes('not allowed to use the camera')");
        await tab.ClickAsync("input[value=photo]");
        await tab.SettleAsync();
    }

    [Fact]
    public async Task A_clip_that_was_being_recorded_when_the_screen_was_left_is_painted_with_its_sound()
    {
        await using Tab tab = await OpenLiveAsync();
        await tab.DoubleClickAsync(Tab.Labelled("Record a clip"));
        await tab.UntilAsync($"/^Recording, 0:(?!00)/.test({CameraPace})");
        await tab.ScreenshotAsync("recording");
        await tab.GoAsync("history");
        await tab.GoAsync("portrait");
        await tab.UntilAsync("document.querySelector('.curl').textContent.includes('clip.')");

        await tab.PressAsync("Run");
        await KeptJobAsync(tab);
        await tab.ScreenshotAsync("recorded");
        string painted = Path.Combine(service.Folder.FullName, "recorded.mp4");
        await File.WriteAllBytesAsync(painted, await tab.ShownAsync());
        await MakeAsync("sound.wav", "-i", painted, "-map", "0:a");

        // The wall behind the sitter is white, and the oil painting's ground is dark.
        string frame = await MakeAsync("recorded.png", "-i", painted, "-frames:v", "1");
        Assert.InRange(PixelOf(Decode(await File.ReadAllBytesAsync(frame)), 0.05, 0.05)[0], 0, 160);
    }

    [Fact]
    public async Task The_camera_names_a_lost_connection_and_goes_on_with_what_was_picked_meanwhile()
    {
        await using Tab tab = await OpenLiveAsync();
        await service.RestartAsync(async () =>
        {
            await tab.UntilAsync($"{CameraPace}.startsWith('No connection')");
            await tab.ClickAsync("input[value=face]");
            await tab.ScreenshotAsync("camera-lost");
        });

        await tab.UntilAsync($"{CameraPace}.startsWith('Live') && colorOf('.after canvas', 0.05, 0.05)[0] > 230");
        Assert.Equal(0, await tab.CountAsync(".stale, .notes .error"));
    }

    private async Task<Tab> OpenLiveAsync()
    {
        Tab tab = await OpenAsync("#portrait", camera: await CameraAsync());
        await tab.SettleAsync();
        await tab.ClickAsync("input[value=camera]");
        await tab.UntilAsync($"{CameraPace}.startsWith('Live')");
        return tab;
    }

    private Task<string> CameraAsync() => MakeAsync(
        "camera.y4m", "-i", Sample("portrait", "target.jpg"),
        "-vf", "scale=-2:480,pad=640:480:140:0:white", "-r", "10", "-pix_fmt", "yuv420p");
}
