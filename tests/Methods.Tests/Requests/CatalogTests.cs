using System.Globalization;
using Likewise.Contracts;
using Likewise.Methods.Guided;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Tests.Requests;

public class CatalogTests
{
    private static readonly FormFile[] GuidedFiles = [new("source", "a", "a"), new("style", "b", "b"), new("target", "c", "c")];

    public static TheoryData<string> Names => [.. Catalog.Methods.Select(method => method.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_field_has_its_own_name_and_every_default_is_in_range(string name)
    {
        Method method = Catalog.Find(name)!;
        Assert.Distinct(method.Inputs.Select(input => input.Name).Concat(method.Options.Select(option => option.Name)));
        Assert.Contains(method.Options, option => option.Name == CommonOptions.Seed.Name);
        Assert.Contains(method.Options, option => option.Name == CommonOptions.Quality.Name);
        Assert.All(
            method.Options.Where(option => option.DefaultValue is not null),
            option =>
                Assert.Equal(option.DefaultValue, option.Parse(Convert.ToString(option.DefaultValue, CultureInfo.InvariantCulture)!)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void No_warm_up_throws_on_its_background_thread(string name) => Assert.Null(Record.Exception(Catalog.Find(name)!.WarmUp));

    [Fact]
    public void A_blank_field_counts_as_absent() =>
        Assert.Equal(5, new MethodRequest(new GuidedMethod(), new([new("patchSize", "")], GuidedFiles)).Get(GuidedFields.PatchSize));

    [Fact]
    public void Text_in_place_of_a_file_is_refused()
    {
        var refusal = Assert.Throws<BadInputException>(() =>
            new MethodRequest(new GuidedMethod(), new([new("style", "/etc/passwd")], GuidedFiles)));
        Assert.Equal("style: must be a file, not text", refusal.Message);
    }

    [Fact]
    public void A_users_text_comes_back_short_and_without_control_codes()
    {
        var refusal = Assert.Throws<BadInputException>(() => CommonOptions.Quality.Parse("\e[2J\n" + new string('x', 5000)));
        Assert.DoesNotContain(refusal.Message, char.IsControl);
        Assert.InRange(refusal.Message.Length, 1, 150);
    }

    [Fact]
    public void A_preset_supplies_the_example_and_refuses_a_second_one()
    {
        Method method = Catalog.Methods.First(method =>
            Presets.Names(method.Name).Count > 0 && method.Inputs.All(input => input.PartOfStyle || !input.Required));
        FormValue[] preset = [new(Presets.Field, Presets.Names(method.Name)[0])];
        Assert.True(
            File.Exists(new MethodRequest(method, new(preset, [])).File(method.Inputs.Single(input => input.Name == "style")).Path));
        Assert.Equal(Presets.Field, Assert.Throws<BadInputException>(() => new MethodRequest(method, new(preset, [GuidedFiles[1]]))).Field);
    }

    [Fact]
    public void A_job_over_the_memory_limit_is_refused_with_both_figures()
    {
        var estimate = new Estimate("target", Job: new(1, 150 << 20), Check: default);
        Assert.Equal(
            "target: the job would need about 150 MB of memory; the limit is 100 MB",
            Assert.Throws<BadInputException>(() => estimate.RequireBytesAtMost(100 << 20)).Message);
    }
}
