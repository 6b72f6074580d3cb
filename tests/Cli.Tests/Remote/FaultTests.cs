using System.Text;
using System.Text.Json.Nodes;
using Likewise.Cli.Remote;
using Microsoft.AspNetCore.Http;

namespace Likewise.Cli.Tests.Remote;

/// <summary>Outages, interruptions, and answers that would lead the key or the files astray.</summary>
[Collection(nameof(TestService))]
public sealed class FaultTests(TestService service) : IDisposable
{
    private const string Guided = "guided --style @style.png --source @source.png --target @target.png --quality draft -o @out.png";

    private readonly Workbench _bench = new();

    public void Dispose()
    {
        Environment.SetEnvironmentVariable(Server.KeyVariable, service.Key);
        _bench.Dispose();
    }

    [Fact]
    public void A_break_in_each_request_costs_no_job_and_makes_no_second_one()
    {
        HashSet<string> spoiled = [];
        using var relay = new Relay(service.Url, async (context, body) =>
        {
            if (!spoiled.Add(context.Request.Path))
            {
                await Relay.PassAsync(context, body);
            }
            else if (context.Request.Method == "POST")
            {
                context.Abort();
            }
            else if (IsDownload(context))
            {
                await Relay.PassAsync(context, body[..100]);
            }
            else
            {
                context.Response.StatusCode = 502;
                await context.Response.WriteAsync("<h1>Bad Gateway</h1>");
            }
        });
        int before = Jobs().Count;

        var (code, _, error) = _bench.Run($"{Guided} --server {relay.Url}");

        Assert.Equal((0, before + 1), (code, Jobs().Count));
        Assert.Contains("it answered 502 Bad Gateway. Trying again", error, StringComparison.Ordinal);
        Assert.EndsWith("/outputs/result.png bytes=100-", relay.Seen.Last(), StringComparison.Ordinal);
        Assert.Equal(_bench.Read("out.png").Pixels, _bench.Pixels(Guided));
    }

    [Fact]
    public void A_service_that_stays_away_leaves_the_command_that_fetches_the_job()
    {
        using var relay = new Relay(service.Url, (context, body) =>
        {
            context.Response.StatusCode = context.Request.Method == "GET" ? 503 : context.Response.StatusCode;
            return Relay.PassAsync(context, body);
        });
        var quiet = new Terminal(() => TextWriter.Null, () => TextWriter.Null, isInteractive: false);
        using var server = new Server(relay.Url, service.Key, quiet) { Patience = TimeSpan.FromMilliseconds(1) };
        using var job = new CommandJob(quiet, CancellationToken.None);
        Methods.Method guided = Methods.Catalog.Find("guided")!;
        var form = job.FormOf(guided, new(_bench.Words(Guided)[1..^2]));

        string message = Assert.Throws<IOException>(
            () => job.Run(new RemoteRunner(server), guided, form, new Destination(_bench.PathOf("out.png")))).Message;

        string fetch = message.Split("likewise ")[^1].Replace(relay.Url, service.Url).Replace("OUT", "@out.png");
        Assert.Equal(_bench.Pixels(fetch), _bench.Pixels(Guided));
    }

    [Theory]
    [InlineData("POST")]
    [InlineData("GET")]
    public void An_interruption_cancels_the_job_even_before_its_id_has_come(string during)
    {
        _bench.Draw("target.png", 2500, 2500, (x, y) => (x + y) % 90 < 45 ? 0xFF000000 : 0xFFFFFFFF);
        using var interruption = new CancellationTokenSource();
        using var relay = new Relay(service.Url, async (context, body) =>
        {
            if (context.Request.Method == during)
            {
                await interruption.CancelAsync();
            }

            await Relay.PassAsync(context, body);
        });

        var (code, _, _) = _bench.Run($"{Guided.Replace("draft", "best --patch-size 15")} --server {relay.Url}", interruption.Token);

        Assert.Equal((CommandLine.Interrupted, "canceled"), (code, (string?)Jobs()[0]!["status"]));
        Assert.DoesNotContain("out.png", _bench.Files);
    }

    [Fact]
    public void Neither_a_link_nor_a_redirect_takes_the_key_elsewhere()
    {
        using var elsewhere = new Relay(service.Url, Relay.PassAsync);
        using var linking = new Relay(
            service.Url, (context, body) => Relay.PassAsync(context, Replace(context, body, service.Url, elsewhere.Url)));
        using var redirecting = new Relay(service.Url, (context, _) =>
        {
            context.Response.Redirect(elsewhere.Url + context.Request.Path, permanent: false, preserveMethod: true);
            return Task.CompletedTask;
        });

        _bench.AssertRefused($"{Guided} --server {redirecting.Url}", "server", $"redirects to {elsewhere.Url}");
        Assert.Equal(_bench.Pixels(Guided), _bench.Pixels($"{Guided} --server {linking.Url}"));
        Assert.Empty(elsewhere.Seen);
    }

    [Theory]
    [InlineData("\"result.png\"", "\"../result.png\"", "is no name for an output")]
    [InlineData("\"sha256\":\"", "\"sha256\":\"0", "was changed on its way")]
    [InlineData("{", "<html>", "does not answer as a Likewise service")]
    public void A_wrong_answer_leaves_the_old_file(string right, string wrong, string complaint)
    {
        File.WriteAllText(_bench.PathOf("out.png"), "old");
        using var relay = new Relay(service.Url, (context, body) => Relay.PassAsync(context, Replace(context, body, right, wrong)));

        var (code, _, error) = _bench.Run($"{Guided} --server {relay.Url}");

        Assert.Equal((CommandLine.Failed, "old"), (code, File.ReadAllText(_bench.PathOf("out.png"))));
        Assert.Contains(complaint, error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(null, "is not set")]
    [InlineData("lw_wrong", "is not a key of")]
    [InlineData("Bearer lw_wrong", "holds more than a key")]
    public void A_bad_key_is_named(string? key, string cause)
    {
        Environment.SetEnvironmentVariable(Server.KeyVariable, key);
        _bench.AssertRefused($"{Guided} --server {service.Url}", Server.KeyVariable, cause);
    }

    [Fact]
    public void A_bad_address_is_refused_at_once_and_a_key_in_it_is_not_repeated()
    {
        _bench.AssertRefused($"{Guided} --server localhost:8080", "server", "must be an address");
        _bench.AssertRefused($"{Guided} --server {service.Url}/wrong", "server", "");
        string refusal = _bench.Run($"{Guided} --server {service.Url}/#key={service.Key}").Error;
        Assert.DoesNotContain(service.Key, refusal, StringComparison.Ordinal);

        string closed;
        using (var relay = new Relay(service.Url, Relay.PassAsync))
        {
            closed = relay.Url;
        }

        Assert.Equal(
            (CommandLine.Failed, "", $"likewise: {closed} cannot be used: Connection refused.\n"),
            _bench.Run($"{Guided} --server {closed}"));
    }

    [Fact]
    public void Jobs_are_listed_fetched_and_deleted()
    {
        byte[] pixels = _bench.Pixels($"{Guided} --outputs thumbnail --server {service.Url}");
        string[] line = _bench.Run($"jobs list --status succeeded --limit 1 --server {service.Url}").Out
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string job = $"{line[0]} --server {service.Url}";

        Assert.Equal(["guided", "succeeded", "result.png", "thumbnail.webp\n"], line[3..]);
        _bench.AssertRefused($"jobs fetch {job} -o @again.jpg", "output", "the job made result.png");
        _bench.AssertRefused($"jobs fetch {job} -o @target.png", "output", "may be one of the job's inputs");
        Assert.Equal((0, "", ""), _bench.Run($"jobs fetch {job} -o @again.png"));
        Assert.Equal(pixels, _bench.Read("again.png").Pixels);
        Assert.Contains("again.thumbnail.webp", _bench.Files);
        _bench.AssertRefused($"jobs cancel {job}", "server", "already succeeded");
        Assert.Equal((0, "", ""), _bench.Run($"jobs delete {job}"));
        _bench.AssertRefused($"jobs get {job}", "server", "no job");
        _bench.AssertRefused($"jobs delete ../styles/{job}", "id", "is not an id");
    }

    [Fact]
    public void A_zip_is_fetched_into_a_folder_that_has_no_files()
    {
        Assert.Equal(0, _bench.Run($"artistic --style @style.png --target @s*.png --batch -o @out.zip --server {service.Url}").Code);
        string fetch = $"jobs fetch {Jobs()[0]!["id"]} --server {service.Url} -o @painted/";

        Assert.Equal((0, "", ""), _bench.Run(fetch));
        Assert.Equal(["source.png", "style.png"], Directory.GetFiles(_bench.PathOf("painted")).Select(Path.GetFileName).Order());
        _bench.AssertRefused(fetch, "output", "may be one of the job's inputs");
    }

    private static bool IsDownload(HttpContext context) => context.Request.Path.Value!.Contains("/outputs/", StringComparison.Ordinal);

    private static byte[] Replace(HttpContext context, byte[] body, string old, string replacement) =>
        IsDownload(context) ? body : Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(body).Replace(old, replacement));

    private JsonArray Jobs() => JsonNode.Parse(_bench.Run($"jobs list --json --limit 1000 --server {service.Url}").Out)!.AsArray();
}
