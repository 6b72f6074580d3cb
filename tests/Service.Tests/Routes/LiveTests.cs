using System.Buffers.Binary;
using System.Net;
using System.Net.WebSockets;
using System.Text.Json;
using Likewise.Contracts;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Service.Keys;
using Likewise.Service.Tests.Harness;

namespace Likewise.Service.Tests.Routes;

public sealed class LiveTests
{
    private static readonly object Oil = new { preset = "oil", mode = "face" };

    private static readonly Image Sitter = Resampler.Resize(
        ImageDecoder.Read(Path.Combine(Child.Repository, "samples/portrait/target.jpg"), new MediaLimits()),
        new(240, 320), Compute.Default);

    [Fact]
    public async Task Frames_come_back_painted_the_newest_wins_and_none_is_stored()
    {
        await using var service = new TestService();
        await service.StartAsync(Role.Api);
        using Client api = service.Keyless();
        byte[] painting = await File.ReadAllBytesAsync(Path.Combine(Child.Repository, "samples/portrait/style.jpg"));
        var example = Client.Form(("method", "portrait"), ("style", new Upload(painting, "a.jpg")), ("mode", "person"));
        var style = await api.PostAsync("/v1/styles", example).ReadAsync<StoredStyle>(HttpStatusCode.Created);
        string[] stored = await service.BlobsAsync();

        using Camera camera = await Camera.OpenAsync(service);
        await camera.SendAsync(Oil);
        Assert.Equal(1280 * 720, (await camera.ReadAsync()).GetProperty("maxPixels").GetInt32());
        await camera.SendAsync(7, Sitter);
        (int tag, int faces, Image painted) = await camera.ReadFrameAsync();
        Assert.Equal((7, 1, Sitter.Size), (tag, faces, painted.Size));
        Assert.True(Change(painted, 0.5) > 10 && Change(painted, 0.02) < 3, "Only the face is painted.");

        // They arrive while the style is being prepared.
        const int Burst = 200;
        await camera.SendAsync(new { styleId = style.Id });
        await camera.SendAsync(Enumerable.Range(1, Burst), Sitter);
        await camera.ReadAsync();
        int answers = 0;
        for (tag = 0; tag != Burst; answers++)
        {
            (tag, _, painted) = await camera.ReadFrameAsync();
        }

        Assert.True(answers < Burst, "No frame was dropped.");
        Assert.True(Change(painted, 0.02) > 10, "The stored style's mode paints the background.");

        await camera.SendAsync(8, new Image(64, 48));
        Assert.Equal(0, (await camera.ReadFrameAsync()).Faces);
        Assert.Equal(stored, await service.BlobsAsync());
        Assert.Empty(await api.JobsAsync());

        // The mean difference from the sitter in the middle of a row.
        static double Change(Image image, double height) =>
            Enumerable.Range(Image.Rgba * (((int)(height * 320) * 240) + 90), Image.Rgba * 60)
                .Average(i => Math.Abs(image.Pixels[i] - Sitter.Pixels[i]));
    }

    [Fact]
    public async Task It_is_behind_the_same_keys_and_origins()
    {
        await using var service = new TestService("Api:CorsOrigins=https://friend.example");
        await service.StartAsync(Role.Api);
        Assert.Equal(HttpStatusCode.Forbidden, await Camera.StatusAsync(service, origin: "https://other.example"));
        using Camera keyless = await Camera.OpenAsync(service);

        (KeyRecord record, string key) = await service.Get<KeyStore>().CreateAsync("camera");
        await Eventually.TrueAsync(async () => await Camera.StatusAsync(service) == HttpStatusCode.Unauthorized, "a key is needed");
        await keyless.SendAsync(Oil);
        await keyless.EndsWithAsync("unauthorized");
        Assert.Equal(HttpStatusCode.Unauthorized, await Camera.StatusAsync(service, "lw_0"));
        Assert.Equal(HttpStatusCode.Forbidden, await Camera.StatusAsync(service, key, "https://other.example"));
        Assert.Equal(HttpStatusCode.SwitchingProtocols, await Camera.StatusAsync(service, key));
        using Client api = new(service.Url, key);
        await api.GetAsync("/v1/live/portrait").ProblemAsync(HttpStatusCode.BadRequest, "bad_request");

        using Camera friend = await Camera.OpenAsync(service, key, "https://friend.example");
        await service.Get<KeyStore>().RevokeAsync(record.Id);
        await Eventually.TrueAsync(async () => (await api.GetAsync("/v1/jobs")).StatusCode == HttpStatusCode.Unauthorized, "it is revoked");
        await friend.SendAsync(Oil);
        await friend.EndsWithAsync("unauthorized");
    }

    [Fact]
    public async Task Sessions_and_frames_have_limits_and_bad_input_names_its_field()
    {
        await using var service = new TestService("Api:MaxLiveSessions=2", "Api:MaxLiveSessionsPerKey=1", "Api:MaxLivePixels=40000");
        await service.StartAsync(Role.Api);
        string?[] keys = [(await service.NewKeyAsync()).Key, (await service.NewKeyAsync()).Key, (await service.NewKeyAsync()).Key];
        using Camera first = await ReadyAsync(keys[0]), again = await Camera.OpenAsync(service, keys[0]);
        Assert.Contains("1 for each key", (await again.EndsWithAsync("too_many_sessions")).Detail);
        using Camera second = await ReadyAsync(keys[1]), third = await Camera.OpenAsync(service, keys[2]);
        Assert.Contains("2 in all", (await third.EndsWithAsync("too_many_sessions")).Detail);

        await first.SendAsync(1, Sitter);
        Assert.StartsWith("frame: is 240x320, but may have 40000 pixels", (await first.EndsWithAsync("bad_input")).Detail);
        await second.SendAsync(new byte[300_000]);
        await second.EndsWithAsync("too_large");

        // Each of these gets a place that an ended session gave up.
        using Camera noise = await ReadyAsync(keys[0]);
        await noise.SendAsync(ProbeMethod.Noise(900, seed: 1));
        Assert.Equal("frame", (await noise.EndsWithAsync("bad_input")).Field);
        foreach (var (settings, field) in new (object, string)[]
        {
            (new { mode = "face" }, "style"), (new { preset = "oil", quality = "best" }, "quality"), ("oil", "body"),
            (new { preset = "oil", mode = "full", colors = "photo" }, "colors"), (new { styleId = "0" }, "styleId"),
            (new { preset = "oil", faces = 9 }, "faces"),
        })
        {
            using Camera camera = await Camera.OpenAsync(service, keys[2]);
            await camera.SendAsync(settings);
            Assert.Equal(field, (await camera.EndsWithAsync("bad_input")).Field);
        }

        async Task<Camera> ReadyAsync(string? key)
        {
            Camera camera = await Camera.OpenAsync(service, key);
            await camera.SendAsync(Oil);
            Assert.Equal("ready", (await camera.ReadAsync()).GetProperty("type").GetString());
            return camera;
        }
    }

    [Fact]
    public async Task A_session_that_sends_nothing_is_ended()
    {
        await using var service = new TestService("Api:LiveIdleSeconds=0.1");
        await service.StartAsync(Role.Api);
        using Camera camera = await Camera.OpenAsync(service);
        await camera.EndsWithAsync("idle");
    }

    /// <summary>A caller that connects as a page does.</summary>
    private sealed class Camera : IDisposable
    {
        private readonly ClientWebSocket _socket = new() { Options = { CollectHttpResponseDetails = true } };
        private readonly CancellationTokenSource _limit = new(Eventually.Limit);

        public static async Task<Camera> OpenAsync(TestService service, string? key = null, string? origin = null)
        {
            var camera = new Camera();
            camera._socket.Options.SetRequestHeader("Origin", origin ?? service.Url);
            Array.ForEach<string>(key is null ? ["likewise.v1"] : ["likewise.v1", $"bearer.{key}"], camera._socket.Options.AddSubProtocol);
            var url = new Uri($"ws{service.Url[4..]}/v1/live/portrait");
            await Record.ExceptionAsync(() => camera._socket.ConnectAsync(url, camera._limit.Token));
            return camera;
        }

        public static async Task<HttpStatusCode> StatusAsync(TestService service, string? key = null, string? origin = null)
        {
            using Camera camera = await OpenAsync(service, key, origin);
            if (camera._socket.State == WebSocketState.Open)
            {
                Assert.Equal("likewise.v1", camera._socket.SubProtocol);
                await camera._socket.CloseAsync(WebSocketCloseStatus.NormalClosure, null, camera._limit.Token);
            }

            return camera._socket.HttpStatusCode;
        }

        public Task SendAsync(object settings) =>
            _socket.SendAsync(JsonSerializer.SerializeToUtf8Bytes(settings), WebSocketMessageType.Text, endOfMessage: true, _limit.Token);

        public Task SendAsync(byte[] message) => _socket.SendAsync(message, WebSocketMessageType.Binary, endOfMessage: true, _limit.Token);

        public Task SendAsync(int tag, Image frame) => SendAsync([tag], frame);

        public async Task SendAsync(IEnumerable<int> tags, Image frame)
        {
            using var jpeg = new MemoryStream();
            ImageEncoder.Write(frame, jpeg, "jpeg");
            byte[] message = [0, 0, 0, 0, .. jpeg.ToArray()];
            foreach (int tag in tags)
            {
                BinaryPrimitives.WriteInt32BigEndian(message, tag);
                await SendAsync(message);
            }
        }

        public async Task<JsonElement> ReadAsync() => JsonElement.Parse(await ReceiveAsync(WebSocketMessageType.Text));

        public async Task<(int Tag, int Faces, Image Picture)> ReadFrameAsync()
        {
            byte[] answer = await ReceiveAsync(WebSocketMessageType.Binary);
            Image picture = ImageDecoder.Decode(new MemoryStream(answer[5..]), new MediaLimits(), new(), _limit.Token);
            return (BinaryPrimitives.ReadInt32BigEndian(answer), answer[4], picture);
        }

        public async Task<Problem> EndsWithAsync(string code)
        {
            Problem problem = (await ReadAsync()).Deserialize<Problem>(JsonSerializerOptions.Web)!;
            await ReceiveAsync(WebSocketMessageType.Close);
            Assert.Equal((code, code), (problem.Code, _socket.CloseStatusDescription));
            await _socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, _limit.Token);
            return problem;
        }

        public void Dispose()
        {
            _socket.Dispose();
            _limit.Dispose();
        }

        private async Task<byte[]> ReceiveAsync(WebSocketMessageType type)
        {
            byte[] buffer = new byte[1 << 20];
            for (int length = 0; ;)
            {
                ValueWebSocketReceiveResult part = await _socket.ReceiveAsync(buffer.AsMemory(length), _limit.Token);
                length += part.Count;
                Assert.Equal(type, part.MessageType);
                if (part.EndOfMessage)
                {
                    return buffer[..length];
                }
            }
        }
    }
}
