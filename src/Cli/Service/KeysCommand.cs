using Likewise.Api.Styles;
using Likewise.Contracts;
using Likewise.Service;
using Likewise.Service.Keys;

namespace Likewise.Cli.Service;

internal sealed class KeysCommand : Command
{
    public override string Name => "keys";

    public override string Summary => "Show, create, list, rotate and revoke the service's API keys.";

    public override string Usage => HelpText.Table(
    [
        ("likewise keys show", "Print the first key, which `likewise serve` makes, and the studio's link with it."),
        ("  --link", "Print only that link."),
        ("likewise keys create --name NAME", "Print another key, with jobs and styles of its own. It is never shown again."),
        ("  --admin", "The key also opens the dashboard at /hangfire."),
        ("  --adopt", "The key takes over the jobs, styles and files of the first key, or made without any."),
        ("  --json", "Print its id and its webhook secret too."),
        ("likewise keys list", "Print the keys' ids, names and states as JSON."),
        ("likewise keys rotate ID", "Print a key that replaces the old one and keeps its jobs and styles."),
        ("likewise keys revoke ID", "Refuse the key from now on."),
        HostFlags.DataHelp,
    ]) + HostFlags.SettingsNote;

    public override int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        var action = new Subcommand(arguments, ["show", "create", "list"], ["rotate", "revoke"], ["admin", "adopt", "json", "link"]);
        string[] settings = HostFlags.TakeData(action.Flags);
        if (action.Name == "show")
        {
            Show(action.Flags, settings, terminal);
            return 0;
        }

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

    // It makes the store and the key if need be, so that it works beside a `serve` that has only just been started.
    private static void Show(Flags flags, string[] settings, Terminal terminal)
    {
        bool printsLink = flags.TakeSwitch("link");
        flags.RefuseRest();
        using var store = new LocalStore(settings, creates: true);
        var storage = store.Get<StorageSettings>();
        if (!storage.IsEmbedded)
        {
            throw new BadInputException("Storage__Postgres", "no key is kept to be shown; make one with: likewise keys create --name NAME");
        }

        string key = store.Get<FirstKey>().GetOrMakeAsync().GetAwaiter().GetResult();
        string link = StudioLink.With(StudioLink.Address(storage), key);
        terminal.Out.WriteLine(printsLink ? link : key);
        if (store.IsNew)
        {
            terminal.Error.WriteLine($"likewise: this is the key of a new service in {storage.PathOf("")}");
        }

        // A script's standard error may be a log, which must not get the key.
        if (!printsLink && terminal.IsInteractive && !Console.IsOutputRedirected)
        {
            terminal.Error.WriteLine($"The studio: {link}");
        }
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
