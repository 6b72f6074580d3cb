using Likewise.Api.Styles;
using Likewise.Cli.Service;
using Likewise.Contracts;
using Likewise.Media;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Service.Blobs;
using Likewise.Service.Styles;

namespace Likewise.Cli.Styles;

/// <summary>One key's styles in a store that is opened directly.</summary>
internal sealed class LocalShelf(string[] settings, string? keyId, CancellationToken cancellation) : IStyleShelf
{
    public async Task<string> CreateAsync(Method method, string? name, Form form)
    {
        using var scratch = new ScratchFolder();
        form = form with { Files = [.. form.Files.Select((file, index) => Copy(file, scratch[$"copy{index}"]))] };

        // Checked first as well, so that bad input does not leave a new data folder behind.
        new StyleChecks(method, form, EnvironmentLimits.Read(), cancellation).Decode();
        using var store = LocalStore.WithBlobs(settings, creates: true);
        return (await store.Get<StyleLibrary>().CreateAsync(store.Owner(keyId), method, name, form, cancellation)).Id;
    }

    public async Task<List<StoredStyle>> ListAsync()
    {
        using var store = new LocalStore(settings, creates: false);
        Page<StyleRecord> all = await store.Get<StyleLibrary>().ListAsync(store.Owner(keyId), null, null, int.MaxValue - 1);
        return [.. all.Items.Select(style => Describe(store, style))];
    }

    public async Task<StoredStyle> GetAsync(string id)
    {
        using var store = new LocalStore(settings, creates: false);
        return Describe(store, await FindAsync(store, id));
    }

    public async Task<StoredStyle> RenameAsync(string id, string name)
    {
        using var store = new LocalStore(settings, creates: false);
        return Describe(store, await store.Get<StyleLibrary>().RenameAsync(store.Owner(keyId), id, name) ?? throw NoSuchStyle(id));
    }

    public async Task DeleteAsync(string id)
    {
        using var store = LocalStore.WithBlobs(settings, creates: false);
        if (!await store.Get<StyleLibrary>().DeleteAsync(store.Owner(keyId), id))
        {
            throw NoSuchStyle(id);
        }
    }

    public async Task CopyFilesAsync(StoredStyle style, string[] paths)
    {
        using var store = LocalStore.WithBlobs(settings, creates: false);
        foreach (var (input, path) in (await FindAsync(store, style.Id)).Form.Files.Zip(paths))
        {
            await store.Get<IBlobStore>().CopyToAsync(input.File.Key, Path.GetFullPath(path), cancellation);
        }
    }

    private static BadInputException NoSuchStyle(string id) => new("id", $"there is no style {UserText.Quote(id)}");

    private static StoredStyle Describe(LocalStore store, StyleRecord style) => store.Get<StyleLibrary>().Describe(style, "");

    // Storing a file moves it, and the user's own must stay.
    private static FormFile Copy(FormFile file, string path)
    {
        using (FileStream original = File.OpenRead(file.Path), copy = File.Create(path))
        {
            original.CopyTo(copy);
        }

        return file with { Path = path };
    }

    private async Task<StyleRecord> FindAsync(LocalStore store, string id) =>
        await store.Get<StyleLibrary>().FindAsync(store.Owner(keyId), id) ?? throw NoSuchStyle(id);
}
