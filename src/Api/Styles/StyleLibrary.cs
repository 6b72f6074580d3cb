using Likewise.Api.Forms;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Service;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Styles;
using Microsoft.EntityFrameworkCore;

namespace Likewise.Api.Styles;

/// <summary>Stored styles, for the routes and the command line alike.</summary>
internal sealed class StyleLibrary(
    IReadOnlyList<Method> methods, Database database, IBlobStore blobs, BlobFolders folders, BlobDeleter deleter, FormStore forms,
    Quota quota, DecodingBudget budget, Limits limits, ApiSettings settings)
{
    public const string IdField = "styleId";

    /// <summary>Checks and stores an example. The form's files may be moved away.</summary>
    public async Task<StyleRecord> CreateAsync(string owner, Method method, string? name, Form form, CancellationToken cancellation)
    {
        StyleChecks.CheckName(name);
        StyleChecks checks = await budget.ReadHeadersAsync(owner, () => new StyleChecks(method, form, limits, cancellation), cancellation);
        if (budget.AllowsCheck(checks.DecodingCost))
        {
            await budget.RunAsync(owner, checks.DecodingCost, checks.Decode, cancellation);
        }

        string id = Ids.New();
        StyleRecord? style = null;
        await forms.AddAsync(
            form, folders.OfStyle(id), isHashed: true,
            stored => database.WriteAsync(owner, async tables =>
            {
                await quota.TakeAsync(tables, owner, stored.Bytes(), settings.MaxStoredFileBytes);
                style = new() { Id = id, Owner = owner, Method = method.Name, Name = name, Form = stored, StoredBytes = stored.Bytes() };
                tables.Add(style);
                return true;
            }),
            cancellation);
        return style!;
    }

    public async Task<StyleRecord?> FindAsync(string owner, string id) =>
        Ids.IsValid(id)
            ? await database.ReadAsync(tables => tables.Styles.FirstOrDefaultAsync(style => style.Id == id && style.Owner == owner))
            : null;

    public Task<Page<StyleRecord>> ListAsync(string owner, string? method, string? cursor, int limit) =>
        database.ReadAsync(tables =>
            tables.Styles.Where(style => method == null || style.Method == method).PageAsync(owner, cursor, limit));

    /// <summary>Returns the style as it is now, or null if there is none.</summary>
    public async Task<StyleRecord?> RenameAsync(string owner, string id, string name)
    {
        StyleChecks.CheckName(name);
        if (Ids.IsValid(id))
        {
            await database.WriteAsync(tables => tables.Styles.Where(style => style.Id == id && style.Owner == owner)
                .ExecuteUpdateAsync(set => set.SetProperty(style => style.Name, name)));
        }

        return await FindAsync(owner, id);
    }

    public async Task<bool> DeleteAsync(string owner, string id)
    {
        if (await FindAsync(owner, id) is not { } style)
        {
            return false;
        }

        await deleter.DeleteAsync(style, new(folders.OfStyle(id), style.Form.Keys(), style.CreatedAt));
        return true;
    }

    /// <summary>
    /// Completes a job's form with a style's files, and its values for the options that the form leaves out.
    /// The files are copied into <paramref name="folder"/>, so the job no longer depends on the style.
    /// </summary>
    public async Task<Form> ApplyAsync(string owner, string id, Method method, Form form, string folder, CancellationToken cancellation)
    {
        var missing = new BadInputException(IdField, $"there is no style {UserText.Quote(id)}");
        StyleRecord style = await FindAsync(owner, id) ?? throw missing;
        RefuseMisfit(style, method, form);
        var files = new List<FormFile>();
        foreach ((string field, StoredFile file) in style.Form.Files)
        {
            files.Add(new(field, Path.Combine(folder, $"style{files.Count}"), file.Name));
            try
            {
                await blobs.CopyToAsync(file.Key, files[^1].Path, cancellation);
            }
            catch (FileNotFoundException)
            {
                throw missing;
            }
        }

        IEnumerable<StoredValue> defaults =
            style.Form.Values.Where(stored => !form.Values.Any(value => value.Field == stored.Field && value.Text.Length > 0));
        return new([.. defaults.Select(value => new FormValue(value.Field, value.Text)), .. form.Values], [.. files, .. form.Files]);
    }

    public StoredStyle Describe(StyleRecord style, string baseUrl) => new(
        style.Id, style.Name, style.Method,
        [
            .. style.Form.Files.Select((input, index) => new StoredStyleFile(
                input.Field, input.File.Name, input.File.ContentType, $"{baseUrl}/v1/styles/{style.Id}/files/{index}", input.File.Size,
                input.File.Sha256)),
        ],
        Options(style), style.CreatedAt);

    // A style serves any method that takes all of its fields.
    private static void RefuseMisfit(StyleRecord style, Method method, Form form)
    {
        string? foreign =
            style.Form.Files.FirstOrDefault(file => !method.Inputs.Any(input => input.PartOfStyle && input.Name == file.Field))?.Field
            ?? style.Form.Values.FirstOrDefault(value => !method.Options.Any(option => option.Name == value.Field))?.Field;
        if (foreign is not null)
        {
            throw new BadInputException(IdField, $"was stored for {style.Method} with {foreign}, which {method.Name} does not take");
        }

        if (form.Files.FirstOrDefault(own => style.Form.Files.Any(file => file.Field == own.Field)) is { } doubled)
        {
            throw new BadInputException(IdField, $"supplies {doubled.Field}, so leave out one of the two");
        }
    }

    private Dictionary<string, object?> Options(StyleRecord style)
    {
        Form form = new(
            [.. style.Form.Values.Select(value => new FormValue(value.Field, value.Text))],
            [.. style.Form.Files.Select(input => new FormFile(input.Field, "", ""))]);
        try
        {
            return MethodRequest.ForStyle(methods.Named(style.Method), form).Options
                .Where(option => form.Values.Any(value => value.Field == option.Key)).ToDictionary();
        }
        catch (BadInputException)
        {
            // This release does not know the style's method as it was stored, but can still show the text.
            return form.Values.GroupBy(value => value.Field, value => value.Text)
                .ToDictionary(texts => texts.Key, object? (texts) => texts.ToArray());
        }
    }
}
