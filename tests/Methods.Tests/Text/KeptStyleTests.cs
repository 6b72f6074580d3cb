using System.Security.Cryptography;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Methods.Running;
using Likewise.Methods.Text;

namespace Likewise.Methods.Tests.Text;

public sealed class KeptStyleTests : TextJobs
{
    [Fact]
    public void A_request_gets_the_same_result_whatever_came_before_it()
    {
        object[][] requests =
        [
            ["text=A"], ["text=B"], ["text=A", "seed=1"], ["text=A", "shapeWeight=9"], ["text=A", "scaleThreshold=0"],
            ["text=A", "background=transparent"], ["text=A", "effectScale=0.7"], ["text=A", "effectScale=0.8"], ["text=A", "fontSize=90"],
            ["text=A", "repetitionWeight=0.2"], ["text=A", "fontWeight=1000"], ["text=A", "margin=3"],
            ["text=A", ("style", Plus(64, 0xFF00FF))],
            [("target", Plus(48))], [("target", Plus(56))], [("target", Plus(48).Crop(14, 0, new(34, 48)))],
        ];
        string[] fresh = [.. requests.Select(Outcome)];
        Assert.Equal(requests.Length, fresh.Distinct().Count());
        Assert.Contains("glyph_at_edge", fresh[^1], StringComparison.Ordinal);

        ((TextMethod)Method).KeepStyles(64 << 20);
        Assert.Equal(fresh, requests.Select(Outcome));
        Assert.Equal(fresh, requests.Select(Outcome));
    }

    [Fact]
    public void A_kept_target_is_still_held_to_the_limits()
    {
        ((TextMethod)Method).KeepStyles(64 << 20);
        Submit(("target", Plus(400)));
        JobLimits = new() { MaxJobMemoryBytes = 4 << 20 };
        Assert.StartsWith("target: the job would need", Refusal(("target", Plus(400))), StringComparison.Ordinal);
    }

    [Fact]
    public void A_step_runs_once_for_one_content_and_again_once_it_is_forgotten()
    {
        var cache = new RecentCache(1 << 20);
        int runs = 0;
        Assert.Equal([1, 1, 2, 2, 3], [Step("a"), Step("a"), Step("b"), Step("a", forgets: true), Step("a")]);

        int Step(string content, bool forgets = false)
        {
            var kept = new KeptWork(cache, new(Method, new([], [Upload("source", content), Upload("style", "")])));
            string? key = kept.Key("", [TextFields.Source], []);
            kept.Get(key, () => new Counted(++runs));
            kept.Forget(forgets ? key : null);
            return runs;
        }
    }

    [Fact]
    public void What_was_used_longest_ago_makes_room_and_what_is_too_large_displaces_nothing()
    {
        var cache = new RecentCache(100);
        cache.Keep("a", "A", 40);
        cache.Keep("b", "B", 40);
        cache.Find<string>("a");
        cache.Keep("c", "C", 40);
        cache.Keep("d", "D", 101);
        Assert.Equal("AC", string.Concat("abcd".Select(key => cache.Find<string>($"{key}"))));
    }

    private string Outcome(object[] fields)
    {
        MethodRunner runner = Submit(fields);
        Image result = Decode(runner.RunAll(NewPath())[0]);
        IEnumerable<JobWarning> warnings = runner.Request.Warnings;
        return $"{System.Convert.ToHexString(SHA256.HashData(result.Pixels))} {string.Join(' ', warnings)} "
            + $"{Options["fontSize"]} {Options["fontWeight"]} {Options["effectScale"]}";
    }

    private sealed record Counted(long Bytes) : IKept;
}
