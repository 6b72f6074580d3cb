using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;

namespace Likewise.Cli.Styles;

/// <summary>Where <c>likewise styles</c> finds them. An unknown id is a <see cref="BadInputException"/>.</summary>
internal interface IStyleShelf
{
    /// <summary>Returns the new style's id.</summary>
    Task<string> CreateAsync(Method method, string? name, Form form);

    Task<List<StoredStyle>> ListAsync();

    Task<StoredStyle> GetAsync(string id);

    Task<StoredStyle> RenameAsync(string id, string name);

    Task DeleteAsync(string id);

    /// <summary>Copies each of the style's files to the path of its index.</summary>
    Task CopyFilesAsync(StoredStyle style, string[] paths);
}
