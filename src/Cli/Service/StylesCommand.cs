using Likewise.Api;
using Likewise.Api.Styles;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;
using Likewise.Service.Blobs;
using Likewise.Service.Styles;

namespace Likewise.Cli.Service;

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
    ]) + HostFlags.SettingsNote;

    public override int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        string[] switches = [.. Catalog.Methods.SelectMany(method => method.Options).OfType<BooleanOption>().Select(option => option.Name)];
        var action = new Subcommand(
            arguments, ["create", "list"], ["get", "rename", "delete"], switches, [.. Catalog.Methods.SelectMany(LocalJob.ListsOf)]);
        (string[] settings, string? keyId) = (HostFlags.TakeData(action.Flags), action.Flags.Take("keyId"));
        if (action.Name == "create")
        {
            terminal.Out.WriteLine(Create(action.Flags, settings, keyId, terminal, cancellation));
            return 0;
        }

        string? folder = action.Name == "get" ? action.Flags.Take(Flags.Output) : null;
        string? name = action.Name == "rename" ? action.Flags.Require(StyleChecks.Name.Name) : null;
        action.Flags.RefuseRest();
        bool needsBlobs = action.Name == "delete" || folder is not null;
        using LocalStore store = needsBlobs ? LocalStore.WithBlobs(settings, creates: false) : new(settings, creates: false);
        (StyleLibrary styles, string owner) = (store.Get<StyleLibrary>(), store.Owner(keyId));
        if (action.Name == "list")
        {
            Page<StyleRecord> all = styles.ListAsync(owner, null, null, int.MaxValue - 1).GetAwaiter().GetResult();
            Subcommand.Print(terminal, all.Items.Select(style => styles.Describe(style, "")));
            return 0;
        }

        StyleRecord found = (name is null ? styles.FindAsync(owner, action.Id) : styles.RenameAsync(owner, action.Id, name))
            .GetAwaiter().GetResult() ?? throw new BadInputException("id", $"there is no style {UserText.Quote(action.Id)}");
        if (action.Name == "delete")
        {
            styles.DeleteAsync(owner, found.Id).GetAwaiter().GetResult();
            return 0;
        }

        if (folder is not null)
        {
            Export(found, store.Get<IBlobStore>(), Directory.CreateDirectory(folder).FullName, cancellation);
        }

        Subcommand.Print(terminal, styles.Describe(found, ""));
        return 0;
    }

    private static string Create(Flags flags, string[] settings, string? keyId, Terminal terminal, CancellationToken cancellation)
    {
        (Method method, string? name) = (Catalog.Methods.Named(flags.Take("method")), flags.Take(StyleChecks.Name.Name));
        using var job = new LocalJob(terminal, Environment.ProcessorCount, cancellation);
        Form given = job.FormOf(method, flags);
        var form = new Form(
            [.. given.Values.Where(value => value.Text.Length > 0)],
            [.. given.Files.Select((file, index) => Copy(file, Path.Combine(job.Folder, $"copy{index}")))]);

        // Checked first as well, so that bad input does not leave a new data folder behind.
        new StyleChecks(method, form, EnvironmentLimits.Read(), cancellation).Decode();
        using var store = LocalStore.WithBlobs(settings, creates: true);
        return store.Get<StyleLibrary>().CreateAsync(store.Owner(keyId), method, name, form, cancellation).GetAwaiter().GetResult().Id;
    }

    // Storing a file moves it, and the user's own must stay.
    private static FormFile Copy(FormFile file, string path)
    {
        using (FileStream original = File.OpenRead(file.Path), copy = File.Create(path))
        {
            original.CopyTo(copy);
        }

        return file with { Path = path };
    }

    // The names are ours: a stored one is a user's text.
    private static void Export(StyleRecord style, IBlobStore blobs, string folder, CancellationToken cancellation)
    {
        foreach (var (index, (field, file)) in style.Form.Files.Index())
        {
            string extension =
                file.ContentType.Split('/')[1] switch { "octet-stream" => "bin", "x-msvideo" => "avi", var subtype => subtype };
            blobs.CopyToAsync(file.Key, Path.Combine(folder, $"{index}-{field}.{extension}"), cancellation).GetAwaiter().GetResult();
        }
    }
}
