using System.Globalization;
using System.Text.RegularExpressions;
using Likewise.Api.Access;
using Likewise.Api.Forms;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Jobs;
using Likewise.Service.Keys;
using Microsoft.AspNetCore.WebUtilities;

namespace Likewise.Api.Files;

/// <summary>Gets the content of the files that a form only names. The job or style then has its own copy.</summary>
internal sealed partial class FileReferences(
    FileLibrary uploads, JobStore jobs, IBlobStore blobs, LinkSigner links, UrlFetcher fetcher, Limits limits, ApiSettings settings)
{
    public async Task<Form> ResolveAsync(SentForm sent, HttpRequest request)
    {
        CancellationToken aborted = request.HttpContext.RequestAborted;
        List<FormFile> files = [.. sent.Form.Files];
        long room = limits.MaxUploadBytes - files.Where(file => sent.ReferenceOf(file) is null).Sum(Size);
        using var fetching = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        fetching.CancelAfter(TimeSpan.FromSeconds(settings.FetchSeconds));
        var refusals = new Refusals();
        foreach (var (index, file) in sent.Form.Files.Index())
        {
            if (sent.ReferenceOf(file) is not { } reference || refusals.Has(file.Field))
            {
                continue;
            }

            try
            {
                string name = await (OwnPath(reference, request) is { } path ? CopyAsync(file, path) : FetchAsync(file, reference))
                    ?? throw new ProblemException(
                        413, "too_large",
                        $"With {file.Field}, the request's files are larger than the limit of {limits.MaxUploadBytes} bytes.");
                files[index] = file with { FileName = name };
                room -= Size(file);
            }
            catch (BadInputException refusal)
            {
                refusals.Add(refusal);
            }
        }

        refusals.ThrowIfAny();
        return sent.Form with { Files = files };

        async Task<string?> CopyAsync(FormFile file, string path)
        {
            StoredFile stored = await FindAsync(file.Field, path, Gate.OwnerOf(request));
            if (stored.Size > room)
            {
                return null;
            }

            try
            {
                await blobs.CopyToAsync(stored.Key, file.Path, aborted);
                return stored.Name;
            }
            catch (FileNotFoundException error)
            {
                throw new BadInputException(file.Field, "names a file that is no longer stored", error);
            }
        }

        async Task<string?> FetchAsync(FormFile file, string url)
        {
            if (settings.FetchSeconds == 0)
            {
                throw new BadInputException(file.Field, "is a URL, and this service fetches none; send the file itself");
            }

            try
            {
                return await fetcher.FetchAsync(Gate.CallerOf(request.HttpContext), file.Field, url, file.Path, room, fetching.Token);
            }
            catch (Exception error)
                when (error is not BadInputException && fetching.IsCancellationRequested && !aborted.IsCancellationRequested)
            {
                throw new BadInputException(
                    file.Field, $"was not fetched within the {settings.FetchSeconds} s that a request's URLs may take");
            }
        }
    }

    private static long Size(FormFile file) => new FileInfo(file.Path).Length;

    [GeneratedRegex(
        @"^/v1/(files/(?<upload>\w+)(/content)?|jobs/(?<job>\w+)/(outputs/(?<output>[^/?]+)|inputs/(?<input>[0-9]{1,9})))(?<query>\?.*)?$")]
    private static partial Regex StoredPath();

    // This service's own URLs are read from its store: they need a key, and its public name may not be reachable from here.
    private string? OwnPath(string reference, HttpRequest request)
    {
        string own = settings.BaseUrl(request);
        if (reference.StartsWith($"{own}/v1/", StringComparison.OrdinalIgnoreCase))
        {
            return reference[own.Length..];
        }

        if (Service.Ids.IsValid(reference))
        {
            return $"/v1/files/{reference}";
        }

        return reference.StartsWith('/') ? reference : null;
    }

    private async Task<StoredFile> FindAsync(string field, string path, string owner)
    {
        GroupCollection parts = StoredPath().Match(path).Groups;
        if (parts["upload"] is { Success: true, Value: var upload })
        {
            return (await uploads.FindAsync(owner, upload))?.File
                ?? throw new BadInputException(field, $"there is no upload {UserText.Quote(upload)}; it may have expired");
        }

        if (parts["job"] is not { Success: true, Value: var id })
        {
            throw new BadInputException(field, "is neither /v1/files/ID nor /v1/jobs/ID/outputs/NAME or inputs/INDEX");
        }

        if (parts["input"] is { Success: true, Value: var index })
        {
            StoredForm? form = await jobs.FindAsync(id) is { } own && own.Owner == owner ? await jobs.FindInputsAsync(own) : null;
            return form?.Files.ElementAtOrDefault(int.Parse(index, CultureInfo.InvariantCulture))?.File
                ?? throw new BadInputException(field, $"there is no job {UserText.Quote(id)} that has kept an input {index}");
        }

        string name = Uri.UnescapeDataString(parts["output"].Value);
        var query = QueryHelpers.ParseQuery(parts["query"].Value);
        bool isSigned = links.IsValid(id, name, $"{query.GetValueOrDefault("expires")}", $"{query.GetValueOrDefault("signature")}");
        if (await jobs.FindAsync(id) is not { } job || !(isSigned || job.Owner == owner))
        {
            throw new BadInputException(field, $"there is no job {UserText.Quote(id)}");
        }

        return job.Output(name) ?? throw new BadInputException(
            field, $"job {id} has no output {UserText.Quote(name)}; its status is {job.Status.Name()}");
    }
}
