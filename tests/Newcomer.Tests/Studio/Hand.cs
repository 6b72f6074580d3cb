using PuppeteerSharp;

namespace Likewise.Newcomer.Tests.Studio;

/// <summary>A mouse, a pen and fingers on an element. Places go from 0 to 1 each way.</summary>
internal sealed class Hand(Tab tab, string selector)
{
    public Task DragAsync(params (double X, double Y)[] path) => DrawAsync("mouse", 0.5, path);

    public Task PenAsync(double pressure, params (double X, double Y)[] path) => DrawAsync("pen", pressure, path);

    /// <summary>Puts the fingers down one after the other, moves them together, and lifts them.</summary>
    public async Task TouchAsync(params ((double X, double Y) From, (double X, double Y) To)[] fingers)
    {
        BoundingBox box = await BoxAsync();
        for (int down = 1; down <= fingers.Length; down++)
        {
            await SendAsync("touchStart", fingers[..down].Select(finger => finger.From));
        }

        await SendAsync("touchMove", fingers.Select(finger => finger.To));
        await SendAsync("touchEnd", []);

        Task SendAsync(string type, IEnumerable<(double X, double Y)> places) => tab.Page.Client.SendAsync(
            "Input.dispatchTouchEvent",
            new { type, touchPoints = places.Select(place => In(box, place)).Select((at, id) => new { x = at.X, y = at.Y, id }) });
    }

    public async Task WheelAsync((double X, double Y) place, int deltaY)
    {
        var (x, y) = In(await BoxAsync(), place);
        await tab.Page.Client.SendAsync("Input.dispatchMouseEvent", new { type = "mouseWheel", x, y, deltaX = 0, deltaY });
    }

    private static (double X, double Y) In(BoundingBox box, (double X, double Y) place) =>
        ((double)box.X + (place.X * (double)box.Width), (double)box.Y + (place.Y * (double)box.Height));

    private async Task<BoundingBox> BoxAsync() => await (await tab.Page.WaitForSelectorAsync(selector)).BoundingBoxAsync();

    private async Task DrawAsync(string pointerType, double force, (double X, double Y)[] path)
    {
        BoundingBox box = await BoxAsync();
        await SendAsync("mousePressed", path[0], 1);
        foreach (var place in path[1..])
        {
            await SendAsync("mouseMoved", place, 1);
        }

        await SendAsync("mouseReleased", path[^1], 0);

        Task SendAsync(string type, (double X, double Y) place, int buttons)
        {
            var (x, y) = In(box, place);
            return tab.Page.Client.SendAsync(
                "Input.dispatchMouseEvent", new { type, x, y, button = "left", buttons, clickCount = 1, pointerType, force });
        }
    }
}
