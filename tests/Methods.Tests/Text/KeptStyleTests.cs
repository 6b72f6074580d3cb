using System.Security.Cryptography;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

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

        Cache = new(64 << 20);
        Assert.Equal(fresh, requests.Select(Outcome));
        Assert.Equal(fresh, requests.Select(Outcome));
    }

    [Fact]
    public void A_job_on_a_kept_example_is_still_held_to_the_limits()
    {
        Cache = new(64 << 20);
        Submit(("target", Plus(400)));
        JobLimits = new() { MaxJobMemoryBytes = 4 << 20 };
        Assert.StartsWith("target: the job would need", Refusal(("target", Plus(400))), StringComparison.Ordinal);
    }

    [Fact]
    public void What_was_used_longest_ago_makes_room_and_what_is_too_large_displaces_nothing()
    {
        var cache = new RecentCache(100);
        string made = "";
        foreach (char key in "abacDacb")
        {
            cache.Get($"{key}", () => made += key, _ => key == 'D' ? 101 : 40);
        }

        Assert.Equal("abcDb", made);
    }

    [Fact]
    public void A_guess_about_a_kept_example_names_each_jobs_own_file()
    {
        Cache = new(64 << 20);
        string framed = Save(Drawn(64, 64, (x, y) => x < 32 ? 0xFF00_0000 : 0xFFFF_FFFF));
        foreach (string name in new[] { "mine.png", "theirs.png" })
        {
            JobWarning guess = Assert.Single(Submit("text=A", new FormFile("source", framed, name)).Request.Warnings);
            Assert.EndsWith($"(file '{name}')", guess.Message, StringComparison.Ordinal);
        }
    }

    private string Outcome(object[] fields)
    {
        Submission runner = Submit(fields);
        Image result = Decode(runner.RunAll(NewPath())[0]);
        IEnumerable<JobWarning> warnings = runner.Request.Warnings;
        return $"{System.Convert.ToHexString(SHA256.HashData(result.Pixels))} {string.Join(' ', warnings)} "
            + $"{Options["fontSize"]} {Options["fontWeight"]} {Options["effectScale"]}";
    }
}
