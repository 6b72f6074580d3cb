using Likewise.Cli.Sequences;
using Likewise.Cli.Service;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Specs;

namespace Likewise.Cli.Remote;

internal sealed class JobsCommand : Command
{
    private const string Json = "json";

    private static readonly IntegerOption Limit = new("limit", 50, 1, int.MaxValue, "How many at most.");

    public override string Name => "jobs";

    public override string Summary => "List, fetch, cancel and delete your jobs on a service.";

    public override string Usage => HelpText.Table(
    [
        ("likewise jobs list", "Print a line for each job, the newest first."),
        ("  --status NAME", "Only those that are queued, running, succeeded, failed or canceled."),
        ("  --method NAME", "Only those of one method."),
        ("  --limit N", $"{Limit.Description} {Limit.DefaultValue} if not given."),
        ("  --json", "Print the whole jobs."),
        ("likewise jobs get ID", "Print one job as JSON."),
        ("likewise jobs fetch ID -o OUT", "Wait for a job, and write its files as its own command does. Ctrl+C leaves it running."),
        ("  -o, --output FILE", "The result, or a folder for the files of a zip. No file is replaced."),
        ("  --json", "Print the resolved options, the files written, the warnings and the timings."),
        ("likewise jobs cancel ID", "Stop a job."),
        ("likewise jobs delete ID", "Delete a job and its files, and stop it if need be."),
        Server.Help,
    ]);

    public override int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        var action = new Subcommand(arguments, ["list"], ["get", "fetch", "cancel", "delete"], [Json]);
        using Server server = Server.Take(action.Flags, terminal)
            ?? throw new BadInputException(Server.Flag, $"is required; give --{Server.Flag} URL");
        if (action.Name == "list")
        {
            List(server, action.Flags, terminal, cancellation);
            return 0;
        }

        var job = new RemoteJob(server, action.Id);
        if (action.Name == "fetch")
        {
            Fetch(server, job, action.Flags, terminal, cancellation);
            return 0;
        }

        action.Flags.RefuseRest();
        if (action.Name == "get")
        {
            Subcommand.Print(terminal, job.GetAsync(cancellation).GetAwaiter().GetResult());
        }
        else if (action.Name == "cancel")
        {
            job.CancelAsync(cancellation).GetAwaiter().GetResult();
        }
        else
        {
            job.DeleteAsync(cancellation).GetAwaiter().GetResult();
        }

        return 0;
    }

    private static void List(Server server, Flags flags, Terminal terminal, CancellationToken cancellation)
    {
        Dictionary<string, string?> filters = new() { ["status"] = flags.Take("status"), ["method"] = flags.Take("method") };
        (int limit, bool printsJson) = ((int)flags.Take(Limit)!, flags.TakeSwitch(Json));
        flags.RefuseRest();
        List<Job> jobs = server.ListAsync<Job>("jobs", filters, limit, cancellation).GetAwaiter().GetResult();
        if (printsJson)
        {
            Subcommand.Print(terminal, jobs);
            return;
        }

        foreach (Job job in jobs)
        {
            string status = $"{job.Status}".ToLowerInvariant();
            string note = job switch
            {
                { Error: { } error } => error.Message.ReplaceLineEndings(" "),
                { Status: JobStatus.Running } => $"{job.Progress * 100:0} %",
                _ => string.Join(' ', job.Outputs.Select(output => output.Name)),
            };
            DateTime created = job.CreatedAt.ToLocalTime();
            terminal.Out.WriteLine($"{job.Id}  {created:yyyy-MM-dd HH:mm}  {job.Method,-12}  {status,-9}  {note}".TrimEnd());
        }
    }

    private static void Fetch(Server server, RemoteJob job, Flags flags, Terminal terminal, CancellationToken cancellation)
    {
        (string output, bool printsJson) = (flags.Require(Flags.Output), flags.TakeSwitch(Json));
        flags.RefuseRest();

        string name = job.GetAsync(cancellation).GetAwaiter().GetResult().Method;
        Method? method = Catalog.Methods.Concat(Catalog.Tools).FirstOrDefault(known => known.Name == name);
        IDestination destination = (method is null ? null : FrameFolder.For(method, output)) ?? (IDestination)new Destination(output);
        using var delivery = new CommandJob(terminal, cancellation);
        JobReport report = delivery.Deliver((bar, folder) => FetchAsync(bar, folder).GetAwaiter().GetResult(), destination);
        if (printsJson)
        {
            terminal.Out.WriteLine(report.ToJson());
        }

        async Task<JobReport> FetchAsync(ProgressBar bar, string folder)
        {
            server.Bar = bar;
            Job ended = await job.FollowAsync(bar, cancellation);
            RemoteJob.RequireSuccess(ended);
            destination.RequireFreePlaceFor([.. ended.Outputs.Select(file => file.Name)]);
            return await job.FetchAsync(ended, folder, cancellation);
        }
    }
}
