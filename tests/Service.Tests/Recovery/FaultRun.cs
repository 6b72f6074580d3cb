using System.Globalization;
using System.Net;
using System.Net.Http.Json;
using System.Text.RegularExpressions;
using Likewise.Contracts;
using Likewise.Service.Data;
using Likewise.Service.Jobs;
using Likewise.Service.Tests.Harness;
using Microsoft.EntityFrameworkCore;
using Xunit.Abstractions;

namespace Likewise.Service.Tests.Recovery;

/// <summary>
/// An API process and two worker processes on PostgreSQL and a stalling S3, killed at seeded moments while jobs come in.
/// It runs in its short form with the other tests, and in full from <c>scripts/fault-run.sh</c>.
/// </summary>
public sealed class FaultRun(ITestOutputHelper output)
{
    private const int NoiseBytes = 200_000;
    private const int CallsPerStall = 50;

    private static readonly int Jobs = Number("FAULT_JOBS", 24);
    private static readonly int Kills = Number("FAULT_KILLS", 3);
    private static readonly int LeaseSeconds = Number("FAULT_LEASE_SECONDS", 5);
    private static readonly int Seed = Number("FAULT_SEED", 1);

    [Fact]
    public async Task Every_accepted_job_ends_once_with_whole_outputs_and_its_webhook()
    {
        await using PostgresServer postgres = await PostgresServer.CreateAsync();
        await using Receiver receiver = await Receiver.StartAsync();
        await using S3Server s3 = await S3Server.CreateAsync();
        await using var service = new TestService(
        [
            .. s3.Settings, "S3:IdleSeconds=2", $"Storage:Postgres={postgres.Connection}", $"Worker:LeaseSeconds={LeaseSeconds}",
            "Webhooks:TimeoutSeconds=5",
        ]);
        int calls = 0;
        s3.Front.Stalls = _ => Interlocked.Increment(ref calls) % CallsPerStall == 0;
        Role[] roles = [Role.Api, Role.Worker, Role.Worker];
        Child[] hosts = await Task.WhenAll(roles.Select(role => service.SpawnAsync(role)));
        using Client api = service.Keyless();

        var random = new Random(Seed);
        var accepted = new List<Job>();
        for (int kill = 0; kill < Kills; kill++)
        {
            int[] numbers = [.. Enumerable.Range(0, Jobs).Where(number => number * Kills / Jobs == kill)];
            int[] logged = [.. hosts.Select(host => host.Error.Length)];
            Task<Job[]> submitting = Task.WhenAll(numbers.Select((number, place) => SubmitAsync(api, receiver, number, place * 100)));

            // Every fourth kill is the API's, in the middle of uploads. The others are of a worker in the middle of a step.
            int victim = kill % 4 == 1 ? 0 : await FirstToBeginAsync(hosts, logged);
            await Task.Delay(random.Next(victim == 0 ? numbers.Length * 100 : 300));
            if (victim != 0)
            {
                await FreezeOutsideLastAttemptsAsync(hosts[victim], postgres);
            }

            hosts[victim].Kill();
            hosts[victim] = await service.SpawnAsync(roles[victim]);
            accepted.AddRange(await submitting);
            if (kill == Kills / 2)
            {
                await postgres.CrashAsync();
                await Task.Delay(2000);
                await postgres.StartAsync();
            }
        }

        for (int ended = 1; ended <= Jobs; ended++)
        {
            await Eventually.TrueAsync(() => receiver.All.DistinctBy(message => message.Id).Count() >= ended, $"webhook {ended}");
        }

        s3.Front.Stalls = _ => false;
        await CheckAsync(api, receiver, accepted, service.Logs, s3.Front.Stalled);
    }

    private static int Number(string variable, int usual) =>
        Environment.GetEnvironmentVariable(variable) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;

    private static int PartsOf(int number) => number % 5 == 0 ? 3 : 0;

    // A job whose worker dies three times rightly fails. The worker stands still while we look, so that it begins no such attempt.
    private static async Task FreezeOutsideLastAttemptsAsync(Child worker, PostgresServer postgres)
    {
        await using var tables = new PostgresTables(PostgresTables.Options($"{postgres.Connection};Pooling=false"));
        await Eventually.TrueAsync(
            async () =>
            {
                worker.Signal("STOP");
                if (!await tables.Steps.AnyAsync(step => step.State == StepState.Running && step.Attempts == JobRecord.MaxAttempts))
                {
                    return true;
                }

                worker.Signal("CONT");
                await Task.Delay(500);
                return false;
            },
            "last attempts to end");
    }

    private static Task<int> FirstToBeginAsync(Child[] hosts, int[] logged) => Eventually.GetAsync(
        () => Task.FromResult(Enumerable.Range(0, hosts.Length).FirstOrDefault(
            index => hosts[index].Error[logged[index]..].Contains("started step", StringComparison.Ordinal))),
        index => index > 0, "a step to begin");

    // As a careful client does, it repeats a request that got no answer, under the same key.
    private static async Task<Job> SubmitAsync(Client api, Receiver receiver, int number, int delayMilliseconds)
    {
        await Task.Delay(delayMilliseconds);
        HttpResponseMessage? response =
            await Eventually.GetAsync(TryAsync, answer => answer?.StatusCode is not (null or HttpStatusCode.ServiceUnavailable), "the API");
        return await Task.FromResult(response!).ReadAsync<Job>(HttpStatusCode.Accepted);

        async Task<HttpResponseMessage?> TryAsync()
        {
            try
            {
                var form = Client.Form(
                    ("source", Upload.Text($"job {number}")), ("seed", number), ("bytes", NoiseBytes), ("seconds", 0.4),
                    ("parts", PartsOf(number)), ("long", PartsOf(number) > 0), receiver.Field);
                return await api.PostProbeAsync(form, ("Idempotency-Key", $"job {number}"));
            }
            catch (HttpRequestException)
            {
                await Task.Delay(200);
                return null;
            }
        }
    }

    private async Task CheckAsync(Client api, Receiver receiver, List<Job> accepted, string logs, int stalls)
    {
        var listed = new List<Job>();
        for (string? cursor = ""; cursor is not null;)
        {
            Page<Job> page = (await api.GetFromJsonAsync<Page<Job>>($"/v1/jobs?cursor={cursor}"))!;
            listed.AddRange(page.Items);
            cursor = page.NextCursor;
        }

        Assert.Equal(accepted.Select(job => job.Id).Order(), listed.Select(job => job.Id).Order());
        ILookup<string, Received> webhooks = receiver.All.ToLookup(message => message.Event.Data.Id);
        foreach (var (number, job) in accepted.Select(job => listed.Single(other => other.Id == job.Id)).Index())
        {
            // A webhook may be repeated, but always under one id and about one and the same end.
            var told = Assert.Single(webhooks[job.Id].Select(message => (message.Id, message.Event.Data.FinishedAt)).Distinct());
            Assert.Equal(job.FinishedAt, told.FinishedAt);
            Assert.InRange(Regex.Count(logs, $@"Job {job.Id} \(probe\) ended"), 0, 1);

            Echo echo = await api.EchoAsync(job);
            Assert.Equal(($"job {number}", number), (echo.Sources.Single(), echo.Seed));
            Assert.Equal(Enumerable.Range(0, PartsOf(number)).Select(part => $"part {part} of job {number}"), echo.Parts);
            byte[] noise = await api.GetByteArrayAsync(job.Outputs[1].Url);
            Assert.True(noise.SequenceEqual(ProbeMethod.Noise(NoiseBytes, number)), $"Job {number} is damaged.");
        }

        output.WriteLine(
            $"{listed.Count} jobs succeeded through {Kills} kills, {stalls} stalls of S3 and one database crash. " +
            $"{listed.Count(job => job.Attempts > 1)} were resumed; " +
            $"the longest took {listed.Max(job => job.FinishedAt - job.StartedAt)!.Value.TotalSeconds:F1} s from first start to end. " +
            $"{receiver.All.Length - Jobs} webhooks were repeated.");
    }
}
