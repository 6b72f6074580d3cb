using Likewise.Service.Data;
using Likewise.Service.Jobs;
using Microsoft.EntityFrameworkCore;

namespace Likewise.Service.Blobs;

/// <summary>What the database says of a blob.</summary>
/// <param name="IsNeeded">False once its job has ended without it among the outputs or kept inputs, or its row has been deleted.</param>
/// <param name="RowCreatedAt">When its job, style or upload was made.</param>
internal sealed record BlobUse(bool IsNeeded, DateTime RowCreatedAt);

/// <summary>Looks blobs up in the rows that name them. One that no row names may be another database's, so it has no use at all.</summary>
internal sealed class BlobUses(Database database, BlobFolders folders)
{
    /// <summary>The blobs that these jobs have or had: inputs, the files of parts, and outputs.</summary>
    public static async Task<Dictionary<string, BlobUse>> OfJobsAsync(Tables tables, string[] ids)
    {
        var jobs = await tables.Jobs.Where(job => ids.Contains(job.Id))
            .Select(job => new { job.Id, job.CreatedAt, job.FinishedAt, job.Outputs, job.KeptInputBytes }).ToListAsync();
        Dictionary<string, StoredForm> forms = await tables.Set<JobForm>().AsNoTracking().Where(row => ids.Contains(row.JobId))
            .ToDictionaryAsync(row => row.JobId, row => row.Form);
        var steps = await tables.Steps.Where(step => ids.Contains(step.JobId)).Select(step => new { step.JobId, step.Outputs })
            .AsAsyncEnumerable().ToLookupAsync(step => step.JobId, step => step.Outputs);

        var uses = new Dictionary<string, BlobUse>();
        foreach (var job in jobs)
        {
            var whileUnfinished = new BlobUse(IsNeeded: job.FinishedAt is null, job.CreatedAt);
            var always = new BlobUse(IsNeeded: true, job.CreatedAt);
            Add(uses, forms.GetValueOrDefault(job.Id)?.Keys() ?? [], job.KeptInputBytes is null ? whileUnfinished : always);
            Add(uses, steps[job.Id].SelectMany(files => files).Select(file => file.Key), whileUnfinished);
            Add(uses, job.Outputs.Select(file => file.Key), always);
        }

        return uses;
    }

    /// <summary>The uses of every blob in the folders of these keys.</summary>
    public Task<Dictionary<string, BlobUse>> FindAsync(IReadOnlyCollection<string> keys) => database.ReadAsync(async tables =>
    {
        Dictionary<string, BlobUse> uses = [];
        if (IdsIn(folders.Jobs, keys) is [_, ..] jobIds)
        {
            uses = await OfJobsAsync(tables, jobIds);
        }

        if (IdsIn(folders.Styles, keys) is [_, ..] styleIds)
        {
            foreach (var style in await tables.Styles.Where(style => styleIds.Contains(style.Id)).ToListAsync())
            {
                Add(uses, style.Form.Keys(), new(IsNeeded: true, style.CreatedAt));
            }
        }

        if (IdsIn(folders.Files, keys) is [_, ..] uploadIds)
        {
            foreach (var upload in await tables.Files.Where(upload => uploadIds.Contains(upload.Id)).ToListAsync())
            {
                uses[upload.File.Key] = new(IsNeeded: true, upload.CreatedAt);
            }
        }

        // Last, so that a row that is deleted meanwhile is found in one place or the other.
        string[] places = [.. keys.Select(BlobFolders.FolderOf).Distinct()];
        foreach (DeletionRecord deletion in await tables.Deletions.Where(deletion => places.Contains(deletion.Folder)).ToListAsync())
        {
            Add(uses, deletion.Keys, new(IsNeeded: false, deletion.RowCreatedAt));
        }

        return uses;
    });

    private static string[] IdsIn(string folder, IEnumerable<string> keys) =>
        [.. keys.Where(key => key.StartsWith(folder, StringComparison.Ordinal)).Select(BlobFolders.IdOf).Distinct()];

    private static void Add(Dictionary<string, BlobUse> uses, IEnumerable<string> keys, BlobUse use)
    {
        foreach (string key in keys)
        {
            uses[key] = use;
        }
    }
}
