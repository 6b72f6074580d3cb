using Likewise.Api;
using Likewise.Api.Styles;
using Likewise.Cli.Remote;
using Likewise.Cli.Service;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;

namespace Likewise.Cli.Styles;

internal sealed class StylesCommand : Command
{
    public override string Name => "styles";

    public override string Summary => "Store an example once, to name it with --style-id here or styleId in the API.";

    public override string Usage => HelpText.Table(
    [
        ("likewise styles create --method METHOD FLAGS",
            "Store the example's files, and any options as defaults, given as to METHOD. Prints the id."),
        ("  --name NAME", StyleChecks.Name.Description),
        ("likewise styles list", "Print every style as JSON."),
        ("likewise styles get ID [-o DIR]", "Print one style as JSON, and copy its files into DIR."),
        ("likewise styles rename ID --name NAME", "Rename a style."),
        ("likewise styles delete ID", "Delete a style."),
        HostFlags.DataHelp,
        LocalStore.OwnerHelp,
        Server.Help,
    ]) + HostFlags.SettingsNote;

    public override int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        string[] switches = [.. Catalog.Methods.SelectMany(method => method.Options).OfType<BooleanOption>().Select(option => option.Name)];
        var action = new Subcommand(
            arguments, ["create", "list"], ["get", "rename", "delete"], switches, [.. Catalog.Methods.SelectMany(CommandJob.ListsOf)]);
        using Server? server = Server.Take(action.Flags, terminal);
        IStyleShelf shelf = server is null
            ? new LocalShelf(HostFlags.TakeData(action.Flags), action.Flags.Take("keyId"), cancellation)
            : new RemoteShelf(server, cancellation);
        RunAsync(action, shelf, terminal, cancellation).GetAwaiter().GetResult();
        return 0;
    }

    private static async Task RunAsync(Subcommand action, IStyleShelf shelf, Terminal terminal, CancellationToken cancellation)
    {
        if (action.Name == "create")
        {
            (Method method, string? given) = (Catalog.Methods.Named(action.Flags.Take("method")), action.Flags.Take(StyleChecks.Name.Name));
            using var job = new CommandJob(terminal, cancellation);
            Form form = job.FormOf(method, action.Flags);
            form = form with { Values = [.. form.Values.Where(value => value.Text.Length > 0)] };
            await terminal.Out.WriteLineAsync(await shelf.CreateAsync(method, given, form));
            return;
        }

        string? folder = action.Name == "get" ? action.Flags.Take(Flags.Output) : null;
        string? name = action.Name == "rename" ? action.Flags.Require(StyleChecks.Name.Name) : null;
        action.Flags.RefuseRest();
        if (action.Name == "list")
        {
            Subcommand.Print(terminal, await shelf.ListAsync());
        }
        else if (action.Name == "delete")
        {
            await shelf.DeleteAsync(action.Id);
        }
        else
        {
            StoredStyle style = await (name is null ? shelf.GetAsync(action.Id) : shelf.RenameAsync(action.Id, name));
            if (folder is not null)
            {
                Directory.CreateDirectory(folder);
                await shelf.CopyFilesAsync(style, [.. style.Files.Select((file, index) => Path.Combine(folder, NameOf(file, index)))]);
            }

            Subcommand.Print(terminal, style);
        }
    }

    // The names are ours: a stored one is a user's text.
    private static string NameOf(StoredStyleFile file, int index)
    {
        string extension = file.ContentType.Split('/')[^1] switch { "octet-stream" => "bin", "x-msvideo" => "avi", var subtype => subtype };
        return Path.GetFileName($"{index}-{file.Field}.{extension}");
    }
}
