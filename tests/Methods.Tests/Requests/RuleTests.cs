using Likewise.Contracts;
using Likewise.Engine.Threads;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using Likewise.Methods.Tests.Inputs;

namespace Likewise.Methods.Tests.Requests;

public sealed class RuleTests : SmallSamples
{
    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_rule_names_the_methods_own_fields_and_values_that_they_can_have(string name)
    {
        Method method = Catalog.Find(name)!;
        Dictionary<string, FieldSpec> fields = method.Inputs.Concat<FieldSpec>(method.Options).ToDictionary(field => field.Name);
        Assert.NotEmpty(method.Rules);
        foreach (FieldRule rule in method.Rules)
        {
            Assert.All(rule.Fields, field => AssertCanHave(fields[field], rule.Choices ?? []));
            Assert.All(rule.When, condition => AssertCanHave(fields[condition.Field], condition.Values.Except([""])));
        }

        static void AssertCanHave(FieldSpec field, IEnumerable<string> values) => Assert.All(
            values, value => Assert.NotNull(field is OptionSpec option ? option.Parse(value) : Enum.Parse<FileKind>(value, true)));
    }

    [Fact]
    public void Every_broken_rule_is_reported_at_once_and_none_that_only_follows_from_another()
    {
        Form form = Clean("portrait") with
        {
            Values = [new("boxSize", "8"), new("mode", "face"), new("background", "transparent"), new("format", "jpeg")],
        };
        var refusal = Assert.Throws<BadInputException>(() => Plan("portrait", form));
        Assert.Equal(["boxSize", "background"], refusal.Errors.Select(error => error.Field));
    }

    [Fact]
    public void An_idle_option_may_be_given_its_default() =>
        Assert.Equal(32, Plan("portrait", With(Clean("portrait"), "boxSize", "32"))["boxSize"]);

    [Fact]
    public void A_preferred_format_that_a_rule_bars_gives_way_to_the_next() =>
        Assert.Equal("webp", Plan("portrait", With(Clean("portrait"), "background", "transparent"), "mp4", "jpeg", "webp")["format"]);

    private static IReadOnlyDictionary<string, object?> Plan(string method, Form form, params string[] preferred) =>
        new MethodRunner(new(Catalog.Find(method)!, form) { PreferredFormats = preferred }, new(), Compute.Default).Plan().Options;
}
