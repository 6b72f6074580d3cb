using Likewise.Contracts;
using Likewise.Media.Video;
using Likewise.Methods;
using Likewise.Methods.Video;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Microsoft.Extensions.Caching.Memory;

namespace Likewise.Api.Clips;

/// <summary>Lends stored files as clips. Those that were browsed last are fetched and probed once, and not for every frame.</summary>
internal sealed class OpenClips(LocalCopies copies, DecodingBudget budget, Limits limits) : IDisposable
{
    public const string FileField = "file";

    private const int MostProbed = 32;

    private static readonly TimeSpan Keep = TimeSpan.FromMinutes(5);

    private readonly MemoryCache _probed = new(new MemoryCacheOptions { SizeLimit = MostProbed });

    /// <param name="source">The file.</param>
    /// <param name="use">Must be done with the clip when it ends.</param>
    /// <param name="cancellation">Stops the fetching, probing and waiting.</param>
    public async Task<T> UseAsync<T>(ClipSource source, Func<ClipBrowser, Task<T>> use, CancellationToken cancellation)
    {
        using LocalFile local = await copies.BorrowAsync(source.File, Keep, cancellation);
        var file = new FormFile(FileField, local.Path, source.File.Name);
        ClipFacts? facts;
        try
        {
            facts = await _probed.GetOrCreateAsync(
                source.File.Key,
                _ => budget.ReadHeadersAsync(source.Owner, () => ClipBrowser.Probe(file, limits, cancellation), cancellation),
                new() { Size = 1, SlidingExpiration = Keep });
        }
        catch (BadInputException)
        {
            // It is no clip, so no frame of it will be asked for.
            copies.Forget(source.File);
            throw;
        }

        return await use(new(file, facts!, limits));
    }

    public void Dispose() => _probed.Dispose();
}

/// <summary>An upload or an output, and whose it is.</summary>
internal sealed record ClipSource(string Owner, StoredFile File);
