using System.Net.WebSockets;
using System.Text.Json;
using System.Threading.Channels;
using Likewise.Api.Forms;
using Likewise.Contracts;
using Likewise.Service;

namespace Likewise.Api.Live;

/// <summary>
/// One socket. It is read while a frame is painted, and only the newest frame and settings wait, so a fast camera loses frames
/// rather than falling behind. Frames exist only in memory.
/// </summary>
internal sealed class LiveSession(WebSocket socket, ApiSettings settings, CancellationToken hostStopping) : IDisposable
{
    // Even noise takes less as a JPEG. The rest is for its tables and colour profile.
    private const int MostBytesPerPixel = 3, MostHeaderBytes = 1 << 16;

    private readonly CancellationTokenSource _stop = CancellationTokenSource.CreateLinkedTokenSource(hostStopping);
    private readonly Channel<bool> _arrivals =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    private Task? _reading;
    private byte[]? _newestFrame, _newestSettings;

    /// <summary>Paints until the caller closes the socket.</summary>
    /// <param name="prepare">Makes a painter from a message of settings.</param>
    /// <param name="admit">Throws if the session may not go on.</param>
    public async Task RunAsync(Func<byte[], CancellationToken, Task<LivePainter>> prepare, Func<Task> admit)
    {
        _reading = ReadAsync();
        LivePainter? painter = null;
        while (await WaitForMessageAsync())
        {
            await admit();

            // The frame is taken first, so that it is never painted by settings older than those sent before it.
            byte[]? frame = Interlocked.Exchange(ref _newestFrame, null);
            if (Interlocked.Exchange(ref _newestSettings, null) is { } json)
            {
                painter = await prepare(json, _stop.Token);
                await SendAsync(new { type = "ready", maxPixels = settings.MaxLivePixels }, _stop.Token);
                frame = Interlocked.Exchange(ref _newestFrame, null) ?? frame;
            }

            if (frame is not null)
            {
                LivePainter ready = painter ?? throw new BadInputException("frame", "came before any settings");
                byte[] painted = await OwnThread.RunAsync(() => ready.Paint(frame), _stop.Token);

                // A caller who has stopped reading must not keep its place.
                _stop.CancelAfter(TimeSpan.FromSeconds(settings.LiveIdleSeconds));
                await socket.SendAsync(painted, WebSocketMessageType.Binary, endOfMessage: true, _stop.Token);
                _stop.CancelAfter(Timeout.InfiniteTimeSpan);
            }
        }
    }

    /// <summary>Says what was wrong, if anything, and waits for the caller's own close so that the words are not lost.</summary>
    public async Task CloseAsync(Problem? problem, TimeSpan patience)
    {
        using var timeout = new CancellationTokenSource(patience);
        try
        {
            if (problem is not null)
            {
                await SendAsync(problem, timeout.Token);
            }

            WebSocketCloseStatus status = problem is null ? WebSocketCloseStatus.NormalClosure : WebSocketCloseStatus.PolicyViolation;
            await socket.CloseOutputAsync(status, problem?.Code, timeout.Token);
            await (_reading ?? Task.CompletedTask).WaitAsync(timeout.Token);
            await socket.CloseAsync(status, problem?.Code, timeout.Token);
        }
        catch (Exception error) when (error is WebSocketException or OperationCanceledException)
        {
            socket.Abort();
        }
    }

    public void Dispose() => _stop.Dispose();

    private Task SendAsync<T>(T message, CancellationToken cancellation) => socket.SendAsync(
        JsonSerializer.SerializeToUtf8Bytes(message, JsonSerializerOptions.Web), WebSocketMessageType.Text, endOfMessage: true,
        cancellation);

    private async Task<bool> WaitForMessageAsync()
    {
        try
        {
            return await _arrivals.Reader.WaitToReadAsync(_stop.Token).AsTask().WaitAsync(TimeSpan.FromSeconds(settings.LiveIdleSeconds))
                && _arrivals.Reader.TryRead(out _);
        }
        catch (TimeoutException)
        {
            throw new ProblemException(408, "idle", $"Nothing was sent for {settings.LiveIdleSeconds} s.");
        }
    }

    // Whatever goes wrong here is thrown from the channel.
    private async Task ReadAsync()
    {
        using var message = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        try
        {
            while (await socket.ReceiveAsync(buffer.AsMemory(), hostStopping) is { MessageType: not WebSocketMessageType.Close } part)
            {
                bool isFrame = part.MessageType == WebSocketMessageType.Binary;
                long limit = isFrame ? MostHeaderBytes + ((long)MostBytesPerPixel * settings.MaxLivePixels) : SentForm.MaxTextBytes;
                message.Write(buffer, 0, part.Count);
                if (message.Length > limit)
                {
                    throw new ProblemException(413, "too_large", $"{(isFrame ? "A frame" : "The settings")} may have {limit} bytes.");
                }

                if (part.EndOfMessage)
                {
                    Volatile.Write(ref isFrame ? ref _newestFrame : ref _newestSettings, message.ToArray());
                    message.SetLength(0);
                    _arrivals.Writer.TryWrite(true);
                }
            }

            _arrivals.Writer.Complete();
        }
        catch (Exception error)
        {
            _arrivals.Writer.Complete(error);
        }
    }
}
