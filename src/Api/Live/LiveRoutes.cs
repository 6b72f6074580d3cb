using System.Net.WebSockets;
using Likewise.Api.Access;
using Likewise.Contracts;
using Microsoft.Extensions.Hosting;

namespace Likewise.Api.Live;

/// <summary>Admits camera sessions, and tells each why it ends.</summary>
internal sealed class LiveRoutes(
    LiveStyles styles, Gate gate, RateLimits rates, ApiSettings settings, IHostApplicationLifetime lifetime)
{
    private const string Protocol = "likewise.v1";

    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(5);

    private readonly List<string> _owners = [];

    // OpenAPI has no words for a WebSocket. Over HTTP/2 one begins with CONNECT.
    public void Map(RouteGroupBuilder routes) =>
        routes.MapMethods("/live/portrait", [HttpMethods.Get, HttpMethods.Connect], ServeAsync).ExcludeFromDescription();

    private async Task ServeAsync(HttpContext context)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            throw new ProblemException(400, "bad_request", "This route is a WebSocket. A proxy must pass on Upgrade and Connection.");
        }

        string? protocol = context.WebSockets.WebSocketRequestedProtocols.Contains(Protocol) ? Protocol : null;
        using WebSocket socket = await context.WebSockets.AcceptWebSocketAsync(protocol);

        // A browser hides a refused handshake from its page, so from here on a refusal is a message.
        string owner = Gate.OwnerOf(context.Request);
        using var session = new LiveSession(socket, settings, lifetime.ApplicationStopping);
        Problem? problem = null;
        try
        {
            Enter(owner);
            try
            {
                await session.RunAsync((json, stop) => PrepareAsync(json, context.Request, stop), () => RequireKeyAsync(context.Request));
            }
            finally
            {
                Leave(owner);
            }
        }
        catch (Exception error) when (error is WebSocketException or OperationCanceledException)
        {
            // The caller has gone, or the host is stopping.
        }
        catch (Exception error)
        {
            problem = Problems.Describe(error, context.RequestServices);
        }

        await session.CloseAsync(problem, Farewell);
    }

    private Task<LivePainter> PrepareAsync(byte[] json, HttpRequest request, CancellationToken cancellation)
    {
        if (rates.Spend(Gate.OwnerOf(request), isUpload: true) is { } refusal)
        {
            throw refusal;
        }

        return styles.PrepareAsync(json, request, cancellation);
    }

    // A session may outlive its key, or the time in which the service needed none.
    private async Task RequireKeyAsync(HttpRequest request)
    {
        if (await gate.IdentifyAsync(request) is null)
        {
            throw new ProblemException(401, "unauthorized", "The session's API key is no longer valid.");
        }
    }

    private void Enter(string owner)
    {
        lock (_owners)
        {
            if (_owners.Count >= settings.MaxLiveSessions)
            {
                throw Full($"{settings.MaxLiveSessions} in all");
            }

            if (_owners.Count(other => other == owner) >= settings.MaxLiveSessionsPerKey)
            {
                throw Full($"{settings.MaxLiveSessionsPerKey} for each key");
            }

            _owners.Add(owner);
        }

        static ProblemException Full(string limit) => new(429, "too_many_sessions", $"The limit on live sessions is {limit}.");
    }

    private void Leave(string owner)
    {
        lock (_owners)
        {
            _owners.Remove(owner);
        }
    }
}
