using Likewise.Contracts;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Tests.Inputs;

public sealed class BadInputTests : SmallSamples
{
    public static TheoryData<string> PairedMethods =>
        [.. Catalog.Methods.Where(method => method.Inputs.Any(input => input.Name == "source")).Select(method => method.Name)];

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_empty_truncated_or_wrong_file_is_refused_at_submission_in_every_field(string method)
    {
        Form clean = Clean(method);
        foreach (var (index, file) in clean.Files.Index())
        {
            byte[] content = File.ReadAllBytes(file.Path);
            foreach (var (bad, cause) in new[] { ([], "is empty"),
                (content[..(content.Length / 2)], "truncated"), ("Dear diary, hello."u8.ToArray(), "is not a") })
            {
                BadInputException refusal = Refusal(method, With(clean, index, Save(bad)));
                Assert.Equal(file.Field, refusal.Field);
                Assert.Contains(cause, refusal.Cause);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Unknown_fields_and_bad_numbers_are_refused(string method)
    {
        Form clean = Clean(method);
        Assert.Equal("colour", Refusal(method, With(clean, "colour", "1")).Field);
        foreach (NumberOption option in Catalog.Find(method)!.Options.OfType<NumberOption>())
        {
            Assert.All(["NaN", "0,5", "1e999"], text => Assert.Equal(option.Name, Refusal(method, With(clean, option.Name, text)).Field));
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_pixel_and_memory_limits_hold(string method)
    {
        Assert.Contains("megapixels", Refusal(method, Clean(method), new() { MaxMegapixels = 0.001 }).Cause);
        Assert.Contains("memory", Refusal(method, Clean(method), new() { MaxJobMemoryBytes = 1000 }).Cause);
    }

    [Theory]
    [MemberData(nameof(PairedMethods))]
    public void A_source_of_the_styles_shape_is_rescaled_and_another_shape_is_refused_with_both_sizes(string method)
    {
        Form clean = Clean(method);
        int index = clean.Files.ToList().FindIndex(file => file.Field == "source");
        string stylePath = clean.Files.First(file => file.Field == "style").Path;
        Size style = Clip.IsClip(stylePath) ? Clip.Open(stylePath, Limits).Size : ImageDecoder.Measure(stylePath, Limits);
        Image source = ImageDecoder.Read(clean.Files[index].Path, Limits);
        Form Resized(Size size) => With(clean, index, Save(Resampler.Resize(source, size, Compute.Default)));
        Size stretched = style with { Width = 3 * style.Width };

        Assert.NotEmpty(Run(method, Resized(new(2 * style.Width, 2 * style.Height))));
        string cause = Refusal(method, Resized(stretched)).Cause;
        Assert.Contains($"{stretched}", cause);
        Assert.Contains($"{style}", cause);
    }
}
