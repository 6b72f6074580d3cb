namespace Likewise.Service.Blobs;

/// <summary>What a walk through the store found.</summary>
/// <param name="Unknown">The blobs that this database has never heard of. Another one wrote them: a newer state of it, or a copy.</param>
/// <param name="Untidy">The folders that hold blobs which this database no longer needs.</param>
internal sealed record Findings(IReadOnlyList<BlobEntry> Unknown, IReadOnlySet<string> Untidy);

/// <summary>Compares the store with the database, to notice when the store is ahead of it, as it is after a restore.</summary>
internal sealed class BlobSurvey(IBlobStore blobs, BlobFolders folders, BlobUses uses, PendingBlobs pending)
{
    private const int Batch = 500;

    // S3 tells times in whole seconds, and by its own clock.
    private static readonly TimeSpan ClockSlack = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Freshness = TimeSpan.FromMinutes(15);

    private readonly DateTime _startedAt = Clock.Now;
    private readonly Lock _gate = new();
    private Task<DateTime?>? _lastForeignWrite;
    private DateTime _surveyedAt;

    /// <summary>Whether another database may have a row made at this time too, and so may still need its blobs.</summary>
    public async ValueTask<bool> MayBeSharedAsync(DateTime rowCreatedAt) =>
        rowCreatedAt < _startedAt && rowCreatedAt < await LastForeignWriteAsync() + ClockSlack;

    public async Task<Findings> TakeAsync(CancellationToken cancellation)
    {
        List<BlobEntry> unnamed = [];
        HashSet<string> untidy = [];
        await foreach (BlobEntry[] batch in
            blobs.ListAsync(folders.Root, cancellation).Where(blob => BlobFolders.IsOfRow(blob.Key)).Chunk(Batch))
        {
            cancellation.ThrowIfCancellationRequested();
            Dictionary<string, BlobUse> known = await uses.FindAsync([.. batch.Select(blob => blob.Key)]);
            unnamed.AddRange(batch.Where(blob => !known.ContainsKey(blob.Key)));
            untidy.UnionWith(batch.Select(blob => blob.Key)
                .Where(key => known.GetValueOrDefault(key) is { IsNeeded: false }).Select(BlobFolders.FolderOf));
        }

        List<BlobEntry> unknown = await WithoutOurOwnAsync(unnamed, cancellation);
        lock (_gate)
        {
            (_lastForeignWrite, _surveyedAt) = (Task.FromResult(LastWrite(unknown)), Clock.Now);
        }

        return new(unknown, untidy);
    }

    private static DateTime? LastWrite(IEnumerable<BlobEntry> entries) => entries.Max(blob => (DateTime?)blob.WrittenAt);

    private Task<DateTime?> LastForeignWriteAsync()
    {
        lock (_gate)
        {
            if (_lastForeignWrite is null or { IsFaulted: true } or { IsCanceled: true } || Clock.Now - _surveyedAt > Freshness)
            {
                _surveyedAt = Clock.Now;
                _lastForeignWrite = Task.Run(async () => LastWrite((await TakeAsync(CancellationToken.None)).Unknown));
            }

            return _lastForeignWrite;
        }
    }

    // A blob of ours has a note, then a row, and then is gone. Looking in that order cannot miss one that moves on meanwhile.
    private async Task<List<BlobEntry>> WithoutOurOwnAsync(List<BlobEntry> unnamed, CancellationToken cancellation)
    {
        if (unnamed.Count == 0)
        {
            return [];
        }

        ILookup<string, string> announced = await pending.ListAsync(cancellation).Select(note => note.Prefix)
            .ToLookupAsync(BlobFolders.FolderOf, cancellationToken: cancellation);
        HashSet<string> suspects =
        [
            .. unnamed.Select(blob => blob.Key)
                .Where(key => !announced[BlobFolders.FolderOf(key)].Any(prefix => key.StartsWith(prefix, StringComparison.Ordinal))),
        ];
        foreach (string[] batch in suspects.ToArray().Chunk(Batch))
        {
            suspects.ExceptWith((await uses.FindAsync(batch)).Keys);
        }

        if (suspects.Count == 0)
        {
            return [];
        }

        return await blobs.ListAsync(folders.Root, cancellation).Where(blob => suspects.Contains(blob.Key)).ToListAsync(cancellation);
    }
}
