using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Likewise.Api.OpenApi;
using Likewise.Methods;
using Likewise.Service.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;

namespace Likewise.Service.Tests.Formats;

public sealed partial class OpenApiTests
{
    [Fact]
    public async Task The_committed_document_is_the_served_one()
    {
        string served = await ServedAsync("v1") + "\n";
        string path = Path.Combine(Child.Repository, "openapi", "likewise.json");
        if (Environment.GetEnvironmentVariable("UPDATE_OPENAPI") == "1")
        {
            await File.WriteAllTextAsync(path, served);
        }

        Assert.True(served == await File.ReadAllTextAsync(path), "openapi/likewise.json is out of date. Run scripts/update-openapi.sh.");
    }

    [Fact]
    public async Task Every_method_has_a_form_in_Swagger_UI_whose_untouched_fields_stay_blank()
    {
        JsonNode document = JsonNode.Parse(await ServedAsync(SwaggerPage.DocumentName))!;
        Assert.All(Catalog.Methods, method =>
        {
            JsonNode body = document["paths"]![$"/v1/jobs/{method.Name}"]!["post"]!["requestBody"]!;
            Assert.Equal(["multipart/form-data", "application/json"], body["content"]!.AsObject().Select(type => type.Key));
            JsonNode form = document["components"]!["schemas"]![$"{ApiDocument.TypeName(method.Name)}JobForm"]!;
            JsonObject fields = form["properties"]!.AsObject();
            Assert.Equal(
                [
                    .. method.Inputs.Select(input => input.Name), .. method.Options.Select(option => option.Name),
                    "styleId", "webhookUrl", "metadata", "pinned", "keepInputs",
                    .. method.ReusesWork ? ["earlierJob"] : Array.Empty<string>(),
                ],
                fields.Select(field => field.Key));
            Assert.All(
                method.Inputs, input => Assert.Equal("binary", (string?)(fields[input.Name]!["items"] ?? fields[input.Name]!)["format"]));
            Assert.All(
                method.Options, option => Assert.Equal(option.Repeats ? "[]" : "\"\"", fields[option.Name]!["example"]!.ToJsonString()));
        });
    }

    [Fact]
    public void The_document_lists_exactly_the_codes_that_the_source_raises()
    {
        // These two are spelled from a job's status and from an HTTP status.
        HashSet<string> raised = ["job_failed", "method_not_allowed"];
        foreach (string project in new[] { "Api", "Media", "Methods", "Service", "Worker" })
        {
            raised.UnionWith(Directory.GetFiles(Path.Combine(Child.Repository, "src", project), "*.cs", SearchOption.AllDirectories)
                .SelectMany(path => RaisedCode().Matches(File.ReadAllText(path))).Select(match => match.Groups["code"].Value));
        }

        string[] listed = [.. CodeSchemas.OfProblems, .. CodeSchemas.OfJobErrors, .. CodeSchemas.OfWarnings];
        Assert.Empty(raised.Except(listed));
        Assert.Empty(listed.Except(raised));
    }

    // A code follows an HTTP status or Warn, or is the first of an error's or a warning's arguments, or a constant named as one.
    [GeneratedRegex(
        """(\(\s*[45]\d\d,\s*|(Warn|[wW]arnings\.Add)\(\s*(new\()?|Code = )"(?<code>[a-z_]+)"[,;]"""
        + """|(new|Error|Warning)\(\s*"(?<code>[a-z]+_[a-z_]+)",""")]
    private static partial Regex RaisedCode();

    private static async Task<string> ServedAsync(string name)
    {
        await using var service = new TestService();
        await service.StartAsync(Role.Api, services => services.AddSingleton(Catalog.Methods));
        using Client client = service.Keyless();
        return await client.GetStringAsync($"/swagger/{name}/swagger.json");
    }
}
