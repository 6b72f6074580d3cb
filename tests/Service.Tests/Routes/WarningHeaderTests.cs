using System.Net;
using System.Text.Json;
using Likewise.Api.Jobs;
using Likewise.Contracts;
using Likewise.Service.Tests.Harness;
using Microsoft.AspNetCore.Http;

namespace Likewise.Service.Tests.Routes;

public sealed class WarningHeaderTests
{
    [Fact]
    public async Task A_result_that_is_the_answer_has_its_warnings_in_a_header_that_pages_may_read()
    {
        await using var service = new TestService("Api:CorsOrigins=https://app.example");
        await service.StartAsync();
        using Client api = service.Keyless();
        foreach (string query in new[] { "", "?keep=false" })
        {
            HttpResponseMessage answer = await PostAsync(query, warn: true);
            JobWarning[] warnings = Parse(answer.Headers.GetValues("Likewise-Warnings").Single());
            Assert.Equal(["at_submission", "while_running"], warnings.Select(warning => warning.Code));
            Assert.Equal(["2"], answer.Headers.GetValues("Likewise-Warning-Count"));
            Assert.Contains("Likewise-Warnings,Likewise-Warning-Count", answer.Headers.GetValues("Access-Control-Expose-Headers").Single());
            Assert.False((await PostAsync(query, warn: false)).Headers.Contains("Likewise-Warnings"));
        }

        Task<HttpResponseMessage> PostAsync(string query, bool warn) => api.SendAsync(
            HttpMethod.Post, $"/v1/jobs/probe{query}", Client.Form(("warn", warn)),
            ("Accept", "image/png"), ("Origin", "https://app.example")).ExpectAsync(HttpStatusCode.OK);
    }

    [Fact]
    public void Any_warnings_give_short_printable_json_that_begins_with_the_first()
    {
        string[] pieces = ["a", " ", "\r\n", "\"", "\\", "\0", "\u007f", "é", "火", "🔥"];
        var random = new Random(1);
        for (int round = 0; round < 300; round++)
        {
            string Message() => string.Concat(random.GetItems(pieces[(round % pieces.Length)..], random.Next(round * 2)));
            JobWarning[] warnings = [.. Enumerable.Range(0, random.Next(1, 101)).Select(_ => new JobWarning("guess", "style", Message()))];
            HttpResponse response = new DefaultHttpContext().Response;
            WarningHeaders.Write(warnings, response);

            string header = response.Headers[WarningHeaders.List.Name].ToString();
            Assert.Matches($"^[ -~]{{3,{WarningHeaders.MostBytes}}}$", header);
            Assert.Equal($"{warnings.Length}", response.Headers[WarningHeaders.Count.Name]);
            Assert.All(
                warnings.Zip(Parse(header)),
                pair => Assert.StartsWith(pair.Second.Message.TrimEnd('…'), pair.First.Message, StringComparison.Ordinal));
        }
    }

    private static JobWarning[] Parse(string header) => JsonSerializer.Deserialize<JobWarning[]>(header, JsonSerializerOptions.Web)!;
}
