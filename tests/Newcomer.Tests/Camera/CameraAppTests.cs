using System.IO.Compression;
using System.Net;
using System.Security.Cryptography;
using Likewise.Newcomer.Tests.Studio;
using Likewise.StyleBlit;

namespace Likewise.Newcomer.Tests.Camera;

public sealed class CameraAppTests(BuiltCameraApp app, RunningService service)
    : IClassFixture<BuiltCameraApp>, IClassFixture<RunningService>
{
    private const string Live = "document.querySelector('.pace')?.textContent.startsWith('Live')";
    private const int Width = 384, Height = 512;

    private static readonly string Painting = RunningService.SampleFile("portrait", "style.jpg");
    private static readonly string Sitter = RunningService.SampleFile("portrait", "target.jpg");

    [Fact]
    public async Task Mono_paints_the_pixels_that_CoreCLR_does()
    {
        const string PaintOnMono = """
            async (width, height, modes, painting, frames) => {
              const pictureOf = text => new ImageData(Uint8ClampedArray.from(atob(text), letter => letter.charCodeAt(0)), width, height);
              const painter = new (await import('./scripts/app/painter.js')).Painter(), hashes = [];
              await painter.usePainting(pictureOf(painting), null);
              for (const mode of modes) {
                await painter.useMode(mode);
                for (const frame of frames) {
                  const { picture } = await painter.paint(pictureOf(frame));
                  hashes.push(btoa(String.fromCharCode(...new Uint8Array(await crypto.subtle.digest('SHA-256', picture.data)))));
                }
              }
              return hashes;
            }
            """;
        byte[] painting = await PixelsAsync(Painting, "null", 1);
        byte[][] frames = [.. (await PixelsAsync(Sitter, "rotate=0.05*n:c=gray", 3)).Chunk(painting.Length)];
        PortraitMode[] modes = Enum.GetValues<PortraitMode>();

        var (style, tracker) = (StyleOf(painting), new FaceTracker(FaceModel.Default));
        var expected = new List<string>();
        foreach (PortraitMode mode in modes)
        {
            var stylizer = new PortraitStylizer(style, new() { Mode = mode });
            foreach (byte[] pixels in frames)
            {
                byte[] painted = [.. pixels];
                var frame = new Frame(new(Width, Height), painted);
                stylizer.Stylize(frame, tracker.Track(frame), frame);
                Assert.NotEqual(pixels, painted);
                expected.Add(Convert.ToBase64String(SHA256.HashData(painted)));
            }
        }

        // Any file of the app's gives the page its origin, without starting the app.
        await using Tab tab = await Tab.OpenAsync(service.Url, "camera/files.txt");
        string[] onMono = await tab.Page.EvaluateFunctionAsync<string[]>(
            PaintOnMono, Width, Height, modes.Select(mode => mode.ToString()), Convert.ToBase64String(painting),
            frames.Select(frame => Convert.ToBase64String(frame)));
        Assert.Equal(expected, onMono);
    }

    [Fact]
    public async Task With_its_server_stopped_the_app_paints_and_keeps_styles_photos_and_clips()
    {
        await using Tab tab = await OpenOfflineAsync();

        // The wall behind the sitter is white, and the oil painting's ground is dark.
        await UntilCornerAsync(tab, "#view > canvas", "red < 160");
        await tab.ScreenshotAsync("app");

        await tab.ChooseAsync(".add input", await app.MakeAsync("wall.png", "-f", "lavfi", "-i", "color=tan:s=64x64", "-frames:v", "1"));
        await tab.UntilAsync("document.querySelector('#notice').textContent.startsWith('wall.png: No face')");
        await tab.ChooseAsync(".add input", await StyleFileAsync("cut.lwstyle", length: 5000));
        await tab.UntilAsync("document.querySelector('#notice').textContent.startsWith('cut.lwstyle: The style file is damaged')");
        string blue = await app.MakeAsync("<b>Blue.webp", "-i", Painting, "-vf", $"scale={Width}:-1,lutrgb=r=val/2:b=200");
        await tab.ChooseAsync(".add input", await StyleFileAsync("Mine.lwstyle"), blue);
        await UntilCornerAsync(tab, "#view > canvas", "blue > red + 80");

        await tab.PressAsync("Take a photo");
        await tab.Page.WaitForSelectorAsync(".roll img");
        await tab.PressAsync("Record a clip");
        await tab.UntilAsync("/^Recording, 0:(?!0[01])/.test(document.querySelector('.pace').textContent)");
        await tab.PressAsync("Stop recording");
        await tab.Page.WaitForSelectorAsync(".roll video");

        await tab.Page.ReloadAsync();
        await UntilCornerAsync(tab, "#view > canvas", "blue > red + 80");
        Assert.Equal(
            ["Chalk", "Ink", "Oil", "Watercolor", "Mine", "<b>Blue", "Your own"],
            await tab.ReadAsync<string[]>("[...document.querySelectorAll('.style small')].map(name => name.textContent)"));
        await tab.ClickAsync("label:has([value=face])");
        await UntilCornerAsync(tab, "#view > canvas", "red > 230");

        await tab.PressAsync("Your photos and clips");
        await UntilCornerAsync(tab, ".shot video", "blue > red + 80");
        await tab.UntilAsync("document.querySelector('.shot video').webkitAudioDecodedByteCount > 0");
        Assert.Matches(@"^likewise-[\d-]+\.(mp4|webm)$", (await tab.DownloadAsync("Save")).Name);
        await tab.PressAsync("Older");
        await UntilCornerAsync(tab, ".shot img", "blue > red + 80");
        await tab.ScreenshotAsync("app-photo");
        Assert.Equal([0xFF, 0xD8], (await tab.DownloadAsync("Save")).Content[..2]);
        await tab.PressAsync("Delete");
        await tab.UntilAsync("document.querySelector('.steps').textContent.includes('1 of 1') && document.querySelector('.shot video')");
        await tab.PressAsync("Close");
        await tab.UntilAsync(Live);

        await tab.PressAsync("Remove <b>Blue");
        await tab.UntilAsync("document.querySelectorAll('.remove').length === 1");
        Assert.Equal("Oil", await tab.TextAsync("[aria-pressed=true]"));
        Assert.Empty(tab.Faults);
        Assert.All(tab.Requests, request => Assert.StartsWith("GET /camera", request, StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_service_offers_the_files_without_a_key_and_compressed_for_those_who_ask()
    {
        const string Runtime = "camera/_framework/dotnet.native.wasm";
        using var http = new HttpClient { BaseAddress = service.Url };
        byte[] plain = await http.GetByteArrayAsync(Runtime);
        Assert.Equal(HttpStatusCode.NotFound, (await http.GetAsync("camera/..%2FLikewise.Cli.dll")).StatusCode);

        http.DefaultRequestHeaders.AcceptEncoding.ParseAdd("gzip");
        using HttpResponseMessage answer = await http.GetAsync(Runtime);
        using var unpacked = new MemoryStream();
        await new GZipStream(await answer.Content.ReadAsStreamAsync(), CompressionMode.Decompress).CopyToAsync(unpacked);
        Assert.Equal(plain, unpacked.ToArray());
        Assert.Equal("application/wasm", answer.Content.Headers.ContentType?.MediaType);

        http.DefaultRequestHeaders.IfModifiedSince = answer.Content.Headers.LastModified;
        Assert.Equal(HttpStatusCode.NotModified, (await http.GetAsync(Runtime)).StatusCode);
    }

    private static PortraitStyle StyleOf(byte[] pixels)
    {
        var painting = new ReadOnlyFrame(new(Width, Height), pixels);
        return PortraitStyle.Create(painting, new FaceDetector(FaceModel.Default).Detect(painting)[0]);
    }

    private static Task UntilCornerAsync(Tab tab, string picture, string condition) => tab.UntilAsync(
        $"document.querySelector('{picture}') && (([red, , blue, alpha]) => alpha && {condition})(colorOf('{picture}', 0.05, 0.05))");

    private async Task<Tab> OpenOfflineAsync()
    {
        string camera = await app.MakeAsync(
            "camera.y4m", "-i", Sitter, "-vf", "scale=-2:240,pad=320:240:70:0:white", "-r", "10", "-pix_fmt", "yuv420p");
        var server = new RunningService();
        await server.InitializeAsync();
        Tab tab;
        try
        {
            tab = await Tab.OpenAsync(server.Url, "camera", isPhone: true, camera);
            await tab.UntilAsync("navigator.serviceWorker.controller");
        }
        finally
        {
            await server.DisposeAsync();
        }

        await tab.Page.ReloadAsync();
        await tab.UntilAsync(Live);
        return tab;
    }

    private async Task<byte[]> PixelsAsync(string picture, string filter, int frames) => await File.ReadAllBytesAsync(await app.MakeAsync(
        "pixels.rgba", "-loop", "1", "-i", picture, "-frames:v", $"{frames}", "-vf", $"scale={Width}:{Height},{filter}", "-f", "rawvideo",
        "-pix_fmt", "rgba"));

    private async Task<string> StyleFileAsync(string name, int? length = null)
    {
        await using FileStream file = File.Create(Path.Combine(app.Scratch.FullName, name));
        StyleOf(await PixelsAsync(Painting, "null", 1)).Save(file);
        file.SetLength(length ?? file.Length);
        return file.Name;
    }
}
