using Likewise.Media;
using Likewise.Methods.Requests;
using Likewise.Service.Blobs;
using Likewise.Service.Data;

namespace Likewise.Api.Forms;

/// <summary>Stores a form's files and then its row, and leaves no files without a row.</summary>
internal sealed class FormStore(IBlobStore blobs, BlobFolders folders)
{
    /// <param name="form">Its files may be moved away.</param>
    /// <param name="folder">The blob folder of the new row.</param>
    /// <param name="isServed">Whether the files can be downloaded, and so need a media type and a hash.</param>
    /// <param name="addRow">Returns whether it added the row.</param>
    /// <param name="rowExists">Settles whether a row was added although <paramref name="addRow"/> threw.</param>
    /// <param name="cancellation">Stops it up to the moment of adding the row.</param>
    public async Task AddAsync(
        Form form, string folder, bool isServed, Func<StoredForm, Task<bool>> addRow, Func<Task<bool>> rowExists,
        CancellationToken cancellation)
    {
        bool keepsFiles = false;
        try
        {
            var inputs = new List<StoredInput>();
            foreach (FormFile file in form.Files)
            {
                // The type is from the content. What the sender claimed might make a browser run it.
                (string contentType, string hash) = isServed
                    ? (FileTypes.Of(file.Path).ContentType(), await BlobFolders.HashAsync(file.Path, cancellation))
                    : (Downloads.UnknownType, "");
                inputs.Add(
                    new(file.Field, new(file.FileName, contentType, $"{folder}input{inputs.Count}", new FileInfo(file.Path).Length, hash)));
                await blobs.PutAsync(inputs[^1].File.Key, file.Path, cancellation);
            }

            cancellation.ThrowIfCancellationRequested();

            // While it is unknown whether the row exists, the files stay. The clean-up of orphans decides later.
            keepsFiles = true;
            try
            {
                keepsFiles = await addRow(new([.. form.Values.Select(value => new StoredValue(value.Field, value.Text))], inputs));
            }
            catch (Exception error) when (!Service.Faults.IsOutage(error))
            {
                keepsFiles = await rowExists();
                throw;
            }
        }
        finally
        {
            if (!keepsFiles)
            {
                await folders.TryEmptyAsync(folder);
            }
        }
    }
}
