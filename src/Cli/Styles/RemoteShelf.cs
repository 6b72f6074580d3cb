using Likewise.Api.Styles;
using Likewise.Cli.Remote;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;

namespace Likewise.Cli.Styles;

/// <summary>The styles of the service after <c>--server</c>.</summary>
internal sealed class RemoteShelf(Server server, CancellationToken cancellation) : IStyleShelf
{
    private const string Styles = "styles";

    public async Task<string> CreateAsync(Method method, string? name, Form form)
    {
        MethodRequest.RefuseMisplacedFields(method, form);
        form = form with { Values = [new("method", method.Name), new(StyleChecks.Name.Name, name ?? ""), .. form.Values] };
        return (await server.PostAsync<StoredStyle>(Styles, form, cancellation)).Id;
    }

    public Task<List<StoredStyle>> ListAsync() => server.ListAsync<StoredStyle>(Styles, filters: [], int.MaxValue, cancellation);

    public Task<StoredStyle> GetAsync(string id) => server.GetAsync<StoredStyle>(Server.PathOf(Styles, id), cancellation);

    public Task<StoredStyle> RenameAsync(string id, string name) => server.AskAsync<StoredStyle>(
        _ => new(HttpMethod.Patch, Server.PathOf(Styles, id)) { Content = new FormUrlEncodedContent([new(StyleChecks.Name.Name, name)]) },
        cancellation);

    public Task DeleteAsync(string id) => server.DeleteAsync(Server.PathOf(Styles, id), cancellation);

    public async Task CopyFilesAsync(StoredStyle style, string[] paths)
    {
        foreach (var (index, file) in style.Files.Index())
        {
            string from = $"{Server.PathOf(Styles, style.Id)}/files/{index}";
            await server.DownloadAsync(from, file.Size, file.Sha256, paths[index], cancellation);
        }
    }
}
