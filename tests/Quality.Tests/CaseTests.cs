using System.Numerics;
using System.Runtime.Versioning;
using Likewise.Quality.Cases;
using Likewise.Quality.Drawings;

namespace Likewise.Quality.Tests;

/// <summary>Runs cases through shell scripts that stand in for the product.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class CaseTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("quality ").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public void Without_a_truth_the_right_half_of_the_example_is_held_out()
    {
        string folder = Path.Combine(_folder, "appearance", "wall");
        Halves(left: 10, right: 50).Write(folder, "source");
        Halves(left: 100, right: 170).Write(folder, "source_style");

        ICase wall = StillCase.Find("appearance", Path.Combine(_folder, "appearance")).Single();
        CaseScores scores = wall.Measure(Returning("style"), 2, _folder);
        var table = new ScoreTable();
        table.Add("appearance", "wall", scores);

        Assert.Equal(2, scores.BySeed.Count);
        Assert.Contains("| `appearance` | Colour | 0.00 | 70.00 | 0.00 | 120.00 | wall 70.00 |\n", table.ToMarkdown());
    }

    [Fact]
    public void A_second_truth_gives_the_score_of_a_right_answer()
    {
        string folder = Path.Combine(_folder, "text", "flat");
        foreach ((string name, int gray) in new[] { ("source", 0), ("style", 90), ("target", 0), ("truth1", 100), ("truth2", 103) })
        {
            Halves(gray, gray).Write(folder, name);
        }

        var table = new ScoreTable();
        table.Add("text", "flat", StillCase.Find("text", Path.Combine(_folder, "text")).Single().Measure(Returning("target"), 1, _folder));

        Assert.Contains("| `text` | Colour | 3.00 | 100.00 | 0.00 | 10.00 | flat 100.00 |\n", table.ToMarkdown());
    }

    [Fact]
    public void A_truth_may_have_another_size_but_not_another_shape()
    {
        string folder = Path.Combine(_folder, "guided", "flat");
        foreach (string name in new[] { "source", "style", "target" })
        {
            Halves(left: 90, right: 90).Write(folder, name);
        }

        CaseScores MeasureAgainst(int width, int height)
        {
            Halves(left: 100, right: 100).Stretch(width, height).Write(folder, "truth");
            return StillCase.Find("guided", Path.Combine(_folder, "guided")).Single().Measure(Returning("target"), 1, _folder);
        }

        Assert.Equal(10, MeasureAgainst(127, 64).BySeed[0].Of("Colour"), 0.01);
        Assert.Throws<InvalidDataException>(() => MeasureAgainst(64, 64));
    }

    [Fact]
    public void A_clips_frames_are_taken_in_natural_order()
    {
        for (int n = 8; n < 12; n++)
        {
            Halves(left: 100 + n, right: 100 + n).Write(Path.Combine(_folder, "video", "fade", "frames"), $"{n}");
            Halves(left: 100 + n, right: 100 + n).Write(Path.Combine(_folder, "video", "fade", "truth"), $"{n:00}");
        }

        CaseScores scores = ClipCase.Find(Path.Combine(_folder, "video")).Single().Measure(Returning("target"), 1, _folder);

        Assert.Equal(0, scores.BySeed[0].Of("Colour"));
        Assert.Equal(2, scores.Baseline.Of("Colour"), 0.01);
    }

    [Fact]
    public void A_portrait_that_is_still_the_photo_has_all_the_likeness_and_no_strokes()
    {
        PortraitDrawings.Laughing.Draw().Write(Path.Combine(_folder, "photos"), "laughing");
        PortraitDrawings.Frowning.Draw().Write(Path.Combine(_folder, "photos"), "frowning");
        Halves(left: 0, right: 255).Write(Path.Combine(_folder, "photos"), "nobody");
        PortraitDrawings.InDabs(PortraitDrawings.Model.Draw()).Write(Path.Combine(_folder, "styles"), "dabs");

        CaseScores scores = PortraitCase.Find(_folder).Single().Measure(Returning("target"), 1, _folder);

        Assert.Equal([1, 0, 0, 1], scores.BySeed[0][..4].Select(score => Math.Round(score.Value, 3)));
        Assert.InRange(scores.BySeed[0].Of("Strokes"), 0.5, 1);
        Assert.InRange(scores.Baseline.Of("Likeness"), 0, 0.4);
        Assert.InRange(scores.Baseline.Of("Tone"), -0.1, 0.1);
    }

    [Fact]
    public void A_failed_job_reports_what_the_product_said()
    {
        Launcher launcher = Script("echo 'style: is empty' >&2; exit 2");

        var fault = Assert.Throws<InvalidDataException>(() => launcher.Run("text", [], 0, Path.Combine(_folder, "result.png")));

        Assert.Equal("exit status 2: style: is empty", fault.Message);
    }

    [Theory]
    [InlineData("--seeds", "0")]
    [InlineData("--methods", "text,portraits")]
    [InlineData("--inputs", "no such folder")]
    [InlineData("--launcher", "no such file")]
    [InlineData("--seed", "1")]
    public void A_wrong_flag_is_refused_by_name(string flag, string value) =>
        Assert.StartsWith($"{flag}: ", Assert.Throws<ArgumentException>(() => Settings.Parse([flag, value])).Message);

    [Fact]
    public void The_default_launcher_is_this_checkouts() => Assert.True(File.Exists(Settings.Parse([]).Launcher));

    private static Picture Halves(float left, float right) => Picture.Draw(64, 32, point => new Vector3(point.X < 32 ? left : right));

    private Launcher Returning(string field) => Script($"""
        for word; do
          case $last in --{field}) input=$word;; -o) output=$word;; esac
          last=$word
        done
        cp "$input" "$output"
        """);

    private Launcher Script(string commands)
    {
        string path = Path.Combine(_folder, "launcher");
        File.WriteAllText(path, $"#!/bin/sh\n{commands}\n");
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        return new(path, []);
    }
}
