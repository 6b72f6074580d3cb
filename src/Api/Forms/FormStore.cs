using Likewise.Media;
using Likewise.Methods.Requests;
using Likewise.Service;
using Likewise.Service.Blobs;
using Likewise.Service.Data;

namespace Likewise.Api.Forms;

/// <summary>Stores a form's files and then its row, and leaves no files without a row.</summary>
internal sealed class FormStore(IBlobStore blobs, PendingBlobs pending)
{
    /// <param name="form">Its files may be moved away.</param>
    /// <param name="folder">The blob folder of the new row.</param>
    /// <param name="isHashed">Whether the files need a hash.</param>
    /// <param name="addRow">Returns whether it added the row.</param>
    /// <param name="cancellation">Stops it up to the moment of adding the row.</param>
    public async Task AddAsync(Form form, string folder, bool isHashed, Func<StoredForm, Task<bool>> addRow, CancellationToken cancellation)
    {
        StoredValue[] values = [.. form.Values.Select(value => new StoredValue(value.Field, value.Text))];
        if (form.Files.Count == 0)
        {
            cancellation.ThrowIfCancellationRequested();
            await addRow(new(values, []));
            return;
        }

        string prefix = BlobFolders.InputPrefix(folder);
        bool isAdded;
        try
        {
            await pending.AnnounceAsync(prefix, cancellation);
            List<StoredInput> inputs = await PutAsync(form.Files, prefix, isHashed, cancellation);
            cancellation.ThrowIfCancellationRequested();
            isAdded = await addRow(new(values, inputs));
        }
        catch (Exception error) when (!Faults.IsOutage(error))
        {
            // After an outage the row may still turn up, so the clean-up decides.
            await pending.AbandonAsync(prefix);
            throw;
        }

        if (isAdded)
        {
            await pending.ConfirmAsync(prefix);
        }
        else
        {
            await pending.AbandonAsync(prefix);
        }
    }

    private async Task<List<StoredInput>> PutAsync(
        IReadOnlyList<FormFile> files, string prefix, bool isHashed, CancellationToken cancellation)
    {
        var inputs = new List<StoredInput>();
        foreach (FormFile file in files)
        {
            // The type is from the content. What the sender claimed might make a browser run it.
            string contentType = FileTypes.Of(file.Path).ContentType();
            string hash = isHashed ? await BlobFolders.HashAsync(file.Path, cancellation) : "";
            inputs.Add(new(file.Field, new(file.FileName, contentType, $"{prefix}{inputs.Count}", new FileInfo(file.Path).Length, hash)));
            await blobs.PutAsync(inputs[^1].File.Key, file.Path, cancellation);
        }

        return inputs;
    }
}
