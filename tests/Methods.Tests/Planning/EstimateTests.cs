using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Tests.Video;

namespace Likewise.Methods.Tests.Planning;

/// <summary>Work that lies in the example, and not in the target, counts too.</summary>
public sealed class EstimateTests : VideoFiles
{
    private static readonly Image Small = new(200, 150, 1), Large = new(2000, 1500, 1);

    [Fact]
    public void Large_keys_count_as_often_as_there_are_keys()
    {
        string key = Save(Large);
        FormFile target = Zip("target", Pan(20));

        Assert.InRange(Seconds(20) / Seconds(10), 1.9, 2.1);

        double Seconds(int keys) => Of("video", [target, .. Enumerable.Range(0, keys).Select(i => new FormFile("style", key, $"{i}.png"))])
            .Check.Seconds - Of("video", [target, Png("style", "0.png", Scene(1))]).Check.Seconds;
    }

    [Fact]
    public void Refining_from_a_large_painting_counts_more_than_decoding_it()
    {
        Estimate small = Paint(Small), large = Paint(Large);

        Assert.True(large.Job.Seconds - small.Job.Seconds > 2 * (large.Check.Seconds - small.Check.Seconds));

        Estimate Paint(Image painting) =>
            Of("artistic", [Png("style", "", painting), Png("target", "", Small)], "brushScale=1", "quality=best");
    }

    [Fact]
    public void Matching_outweighs_playing_in_an_animation_of_two_large_frames()
    {
        FormFile[] files = [Zip("style", [Large, Large]), Png("source", "", Large), Png("target", "", Large)];

        Assert.True(Of("dynamic-text", files, "quality=best").Job.Seconds > 1.5 * Of("dynamic-text", files).Job.Seconds);
    }

    private static Estimate Of(string method, FormFile[] files, params string[] values) =>
        new MethodRunner(new(Catalog.Find(method)!, FormOf(files, values)), Limits, Compute.Default).Plan().Estimate;
}
