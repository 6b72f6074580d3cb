using Likewise.Api.Styles;
using Likewise.Service.Keys;

namespace Likewise.Cli.Service;

internal sealed class KeysCommand : Command
{
    public override string Name => "keys";

    public override string Summary => "Create, list, rotate and revoke the service's API keys.";

    public override string Usage => HelpText.Table(
    [
        ("likewise keys create --name NAME",
            "Print a new key, which is never shown again. From the first key on, every request needs one."),
        ("  --admin", "The key also opens the dashboard at /hangfire."),
        ("  --adopt", "The key takes over the jobs, styles and files that were made without one."),
        ("  --json", "Print its id and its webhook secret too."),
        ("likewise keys list", "Print the keys' ids, names and states as JSON."),
        ("likewise keys rotate ID", "Print a key that replaces the old one and keeps its jobs and styles."),
        ("likewise keys revoke ID", "Refuse the key from now on."),
        HostFlags.DataHelp,
    ]) + HostFlags.SettingsNote;

    public override int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        var action = new Subcommand(arguments, ["create", "list"], ["rotate", "revoke"], ["admin", "adopt", "json"]);
        string[] settings = HostFlags.TakeData(action.Flags);
        if (action.Name == "create")
        {
            Create(action.Flags, settings, terminal);
            return 0;
        }

        action.Flags.RefuseRest();
        using var store = new LocalStore(settings, creates: false);
        var keys = store.Get<KeyStore>();
        if (action.Name == "list")
        {
            List<KeyRecord> all = keys.ListAsync().GetAwaiter().GetResult();
            Subcommand.Print(terminal, all.Select(key => new { key.Id, key.Name, key.IsAdmin, key.CreatedAt, key.RevokedAt }));
        }
        else if (action.Name == "rotate")
        {
            terminal.Out.WriteLine(keys.RotateAsync(action.Id).GetAwaiter().GetResult() ?? throw LocalStore.NoSuchKey("id", action.Id));
        }
        else if (!keys.RevokeAsync(action.Id).GetAwaiter().GetResult())
        {
            throw LocalStore.NoSuchKey("id", action.Id);
        }

        return 0;
    }

    private static void Create(Flags flags, string[] settings, Terminal terminal)
    {
        string name = flags.Require("name");
        (bool isAdmin, bool adopts, bool printsJson) = (flags.TakeSwitch("admin"), flags.TakeSwitch("adopt"), flags.TakeSwitch("json"));
        flags.RefuseRest();
        StyleChecks.CheckName(name);
        using var store = new LocalStore(settings, creates: true);
        (KeyRecord record, string key) = store.Get<KeyStore>().CreateAsync(name, isAdmin, adopts).GetAwaiter().GetResult();
        if (printsJson)
        {
            Subcommand.Print(terminal, new { record.Id, record.Name, record.IsAdmin, Key = key, record.WebhookSecret });
        }
        else
        {
            terminal.Out.WriteLine(key);
        }
    }
}
