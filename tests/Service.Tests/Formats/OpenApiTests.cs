using System.Text.Json.Nodes;
using Likewise.Methods;
using Likewise.Service.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;

namespace Likewise.Service.Tests.Formats;

public sealed class OpenApiTests
{
    [Fact]
    public async Task The_committed_document_is_the_served_one()
    {
        string served = await ServedAsync() + "\n";
        string path = Path.Combine(Child.Repository, "openapi", "likewise.json");
        if (Environment.GetEnvironmentVariable("UPDATE_OPENAPI") == "1")
        {
            await File.WriteAllTextAsync(path, served);
        }

        Assert.True(served == await File.ReadAllTextAsync(path), "openapi/likewise.json is out of date. Run scripts/update-openapi.sh.");
    }

    [Fact]
    public async Task Every_method_has_a_form_whose_untouched_fields_stay_blank()
    {
        JsonNode document = JsonNode.Parse(await ServedAsync())!;
        Assert.All(Catalog.Methods, method =>
        {
            JsonNode body = document["paths"]![$"/v1/jobs/{method.Name}"]!["post"]!["requestBody"]!;
            JsonObject fields = body["content"]!["multipart/form-data"]!["schema"]!["properties"]!.AsObject();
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

    private static async Task<string> ServedAsync()
    {
        await using var service = new TestService();
        await service.StartAsync(Role.Api, services => services.AddSingleton(Catalog.Methods));
        using Client client = service.Keyless();
        return await client.GetStringAsync("/swagger/v1/swagger.json");
    }
}
