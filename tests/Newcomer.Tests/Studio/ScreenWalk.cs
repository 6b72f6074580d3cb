using PuppeteerSharp;

namespace Likewise.Newcomer.Tests.Studio;

/// <summary>Uses one screen at random, and holds what it shows against its own list of the states that undo should pass.</summary>
internal sealed class ScreenWalk(Tab tab, string screen, Random random, string start)
{
    private readonly List<string> _states = [start];
    private readonly List<string> _steps = [];
    private int _at;

    public async Task StepAsync()
    {
        Func<Task>[] steps =
            [PaintAsync, PaintAsync, PaintAsync, DropAsync, RemoveAsync, UndoAsync, UndoAsync, RedoAsync, ReloadAsync, LeaveAsync];
        Func<Task> step = steps[random.Next(steps.Length)];
        _steps.Add(step.Method.Name);
        await step();
    }

    /// <summary>The screen's own kind of work: a stroke, a key, or a style.</summary>
    public async Task PaintAsync()
    {
        if (screen == "guided")
        {
            await StrokeAsync();
        }
        else if (screen == "video")
        {
            await tab.Page.WaitForSelectorAsync(".bench:not([hidden], .clipless) .track");
            await tab.ReadAsync<object>($"drop('.track', {random.Next(100)} / 100, 'samples/video/key000.jpg', '{NewName()}.jpg')");
        }
        else
        {
            string[] others = await tab.ReadAsync<string[]>(
                "[...document.querySelectorAll('.pick[aria-pressed=false]:not([aria-label^=Your])')].map(card => card.ariaLabel)");
            await tab.DoubleClickAsync(Tab.Labelled(others[random.Next(others.Length)]));
        }

        await ExpectChangeAsync();
    }

    /// <param name="later">The tab that has the work now.</param>
    public async Task UndoAllAsync(Tab later)
    {
        tab = later;
        await tab.GoAsync(screen);
        await ExpectAsync();
        while (_at > 0)
        {
            await UndoAsync();
        }

        Assert.Equal("true", await tab.ReadAsync<string>("document.querySelector('.bar [aria-label=Undo]').ariaDisabled"));
    }

    private async Task StrokeAsync()
    {
        await tab.Page.WaitForSelectorAsync(".easel:not([hidden])");
        await tab.ClickAsync($".swatch:nth-child({2 + random.Next(4)})");
        await tab.StrokeAsync(".frame", random.Next(5, 95) / 100.0, random.Next(5, 95) / 100.0);
    }

    private async Task DropAsync()
    {
        string file = screen == "video" ? "balloon.mp4" : "target.png";
        string place = screen == "video" ? "[data-fields=target] label" : ".view";
        await tab.ReadAsync<object>($"drop('{place}', 0.5, 'samples/{screen}/{file}', '{NewName()}{Path.GetExtension(file)}')");
        await ExpectChangeAsync();
    }

    /// <summary>It takes one key or shape, however many slide under the pointer.</summary>
    private async Task RemoveAsync()
    {
        string remover = screen == "video" ? ".keys [aria-label^=Remove]" : "[data-fields=target] [aria-label^=Remove]";
        if (screen == "guided" || await tab.CountAsync(remover) == 0)
        {
            return;
        }

        await tab.DoubleClickAsync(remover);
        await ExpectChangeAsync();
    }

    private async Task UndoAsync()
    {
        await (random.Next(2) == 0 ? tab.UndoAsync() : tab.ClickAsync(".bar [aria-label=Undo]"));
        _at = Math.Max(0, _at - 1);
        await ExpectAsync();
    }

    private async Task RedoAsync()
    {
        await tab.UndoAsync(isRedo: true);
        _at = Math.Min(_states.Count - 1, _at + 1);
        await ExpectAsync();
    }

    private async Task ReloadAsync()
    {
        await tab.Page.ReloadAsync();
        await ExpectAsync();
    }

    private async Task LeaveAsync()
    {
        await tab.ClickAsync("#history");
        await tab.Page.WaitForSelectorAsync("main > .history");
        await tab.ReadAsync<object>("history.back()");
        await ExpectAsync();
    }

    /// <summary>Without digits, which would name a key's frame.</summary>
    private string NewName() => random.GetString("abcdefgh", 6);

    private async Task ExpectAsync()
    {
        string work = await tab.WorkAsync();
        Assert.True(work == _states[_at], $"After {string.Join(", ", _steps)} on {screen}:\n{work}\nin place of\n{_states[_at]}");
    }

    private async Task ExpectChangeAsync()
    {
        await tab.Page.WaitForFunctionAsync(
            "async old => await work() !== old", new WaitForFunctionOptions { PollingInterval = 50 }, _states[_at]);
        _states.RemoveRange(_at + 1, _states.Count - _at - 1);
        _states.Add(await tab.WorkAsync());
        _at++;
    }
}
