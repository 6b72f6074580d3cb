using Likewise.Service.Blobs;

namespace Likewise.Cli.Service;

internal sealed class BlobsCommand : Command
{
    public override string Name => "blobs";

    public override string Summary => "After restoring a backup, list or delete the service's files that its database does not know.";

    public override string Usage => HelpText.Table(
    [
        ("likewise blobs list-unknown", "Print them as JSON. A newer state of the database, or a copy of it, stored them."),
        ("likewise blobs delete-unknown", "Delete them for good. That other database then lacks its files."),
        HostFlags.DataHelp,
    ]) + HostFlags.SettingsNote;

    public override int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        var action = new Subcommand(arguments, ["list-unknown", "delete-unknown"], []);
        string[] settings = HostFlags.TakeData(action.Flags);
        action.Flags.RefuseRest();
        using var store = LocalStore.WithBlobs(settings, creates: false);
        IReadOnlyList<BlobEntry> unknown = store.Get<BlobSurvey>().TakeAsync(cancellation).GetAwaiter().GetResult().Unknown;
        if (action.Name == "list-unknown")
        {
            Subcommand.Print(terminal, unknown);
        }
        else
        {
            store.Get<BlobDeleter>().RemoveAsync(unknown.Select(blob => blob.Key), "it is unknown, and its deletion was asked for")
                .GetAwaiter().GetResult();
        }

        return 0;
    }
}
