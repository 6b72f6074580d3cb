using System.Net;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Amazon.Runtime;
using Amazon.S3;
using Amazon.S3.Model;
using Likewise.Contracts;

namespace Likewise.Service.Blobs;

internal sealed partial class S3BlobStore(S3Settings settings) : IBlobStore, IDisposable
{
    // Amazon may take minutes to join the parts of an upload. It sends spaces meanwhile, but the SDK does not tell of them.
    private static readonly TimeSpan JoinPatience = TimeSpan.FromMinutes(15);

    private readonly AmazonS3Client _client = S3Clients.Create(settings);
    private readonly long _partSize = (long)settings.PartMegabytes << 20;

    public string Bucket => settings.Bucket;

    /// <summary>Tries the bucket once.</summary>
    /// <exception cref="BadInputException">It is in another region, which waiting will not mend.</exception>
    public async Task CheckAsync(CancellationToken cancellation)
    {
        try
        {
            var request = new ListObjectsV2Request { BucketName = Bucket, Prefix = "v1/", MaxKeys = 1 };
            await CallAsync(idle => _client.ListObjectsV2Async(request, idle.Token), cancellation);
        }
        catch (OutageException outage) when (outage.InnerException is AmazonS3Exception refusal && IsWrongRegion(refusal))
        {
            string right = ExpectedRegion().Match(refusal.Message) is { Success: true } said ? said.Groups[1].Value : "another region";
            throw new BadInputException("S3__Region", $"is {settings.EffectiveRegion}, but the bucket {Bucket} is in {right}", outage);
        }
    }

    public Task PutAsync(string key, string path, CancellationToken cancellation) =>
        new FileInfo(path).Length > _partSize ? PutInPartsAsync(key, path, cancellation) : PutWholeAsync(key, path, cancellation);

    public Task CopyToAsync(string key, string path, CancellationToken cancellation) => CallAsync(
        async idle =>
        {
            using GetObjectResponse response = await _client.GetObjectAsync(Bucket, key, idle.Token);
            await using FileStream copy = File.Create(path);
            byte[] buffer = new byte[1 << 16];
            for (int count; (count = await response.ResponseStream.ReadAsync(buffer, idle.Token)) > 0; idle.Restart())
            {
                await copy.WriteAsync(buffer.AsMemory(0, count), cancellation);
            }

            if (copy.Length != response.ContentLength)
            {
                throw new IOException("The download was cut short.");
            }

            return copy.Length;
        },
        cancellation);

    public string? LocalPath(string key) => null;

    public Stream OpenRead(string key, long size) => new RangedStream(
        size,
        async (from, cancellation) =>
        {
            var request = new GetObjectRequest { BucketName = Bucket, Key = key, ByteRange = new(from, size - 1) };
            return (await CallAsync(idle => _client.GetObjectAsync(request, idle.Token), cancellation)).ResponseStream;
        },
        (body, buffer, cancellation) => CallAsync(idle => body.ReadAsync(buffer, idle.Token).AsTask(), cancellation));

    public async IAsyncEnumerable<BlobEntry> ListAsync(string folder, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var request = new ListObjectsV2Request { BucketName = Bucket, Prefix = folder };
        do
        {
            ListObjectsV2Response page = await CallAsync(idle => _client.ListObjectsV2Async(request, idle.Token), cancellation);
            foreach (S3Object blob in page.S3Objects ?? [])
            {
                yield return new(blob.Key, blob.LastModified?.ToUniversalTime() ?? DateTime.UtcNow);
            }

            request.ContinuationToken = page.IsTruncated == true ? page.NextContinuationToken : null;
        }
        while (request.ContinuationToken is not null);
    }

    public Task DeleteAsync(string key, CancellationToken cancellation) =>
        CallAsync(idle => _client.DeleteObjectAsync(Bucket, key, idle.Token), cancellation);

    public void Dispose() => _client.Dispose();

    // Wrong or expired keys, a wrong region and a missing bucket count too: they pass once put right, and no job should fail meanwhile.
    private static bool MayPass(Exception error) => error switch
    {
        AmazonServiceException refusal => refusal.StatusCode != HttpStatusCode.BadRequest || IsWrongRegion(refusal)
            || refusal.ErrorCode is "RequestTimeout" or "ExpiredToken" or "InvalidToken" or "TokenRefreshRequired",
        FileNotFoundException or DirectoryNotFoundException => false,
        AmazonClientException or HttpRequestException or IOException or TimeoutException or OperationCanceledException => true,
        _ => false,
    };

    private static bool IsWrongRegion(AmazonServiceException refusal) =>
        refusal.ErrorCode is "AuthorizationHeaderMalformed" or "PermanentRedirect" or "IllegalLocationConstraintException"
            or "InvalidRegion" or "InvalidRegionName" or "IncorrectRegion";

    [GeneratedRegex("expecting '([a-z0-9-]+)'")]
    private static partial Regex ExpectedRegion();

    private async Task<T> CallAsync<T>(Func<IdleLimit, Task<T>> call, CancellationToken cancellation, double? idleSeconds = null)
    {
        double patience = idleSeconds ?? settings.IdleSeconds;
        using var idle = new IdleLimit(TimeSpan.FromSeconds(patience), cancellation);
        try
        {
            // The SDK reads a listing or an error without the token, so the wait for the call has it too.
            return await call(idle).WaitAsync(idle.Token);
        }
        catch (AmazonS3Exception error) when (error.ErrorCode == "NoSuchKey")
        {
            throw new FileNotFoundException("The blob is missing.", error);
        }
        catch (Exception) when (idle.Token.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            throw new OutageException($"The S3 store was silent for {patience} s.");
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && !Faults.IsDiskFull(error) && MayPass(error))
        {
            throw new OutageException($"The S3 store failed: {error.Message}", error);
        }
    }

    private Task<PutObjectResponse> PutWholeAsync(string key, string path, CancellationToken cancellation) => CallAsync(
        idle => _client.PutObjectAsync(
            new()
            {
                BucketName = Bucket,
                Key = key,
                FilePath = path,
                UseChunkEncoding = false,
                StreamTransferProgress = (_, _) => idle.Restart(),
            },
            idle.Token),
        cancellation);

    private async Task PutInPartsAsync(string key, string path, CancellationToken cancellation)
    {
        string upload = (await CallAsync(idle => _client.InitiateMultipartUploadAsync(Bucket, key, idle.Token), cancellation)).UploadId;
        try
        {
            var parts = new List<PartETag>();
            for (long from = 0, size = new FileInfo(path).Length; from < size; from += _partSize)
            {
                var part = new UploadPartRequest
                {
                    BucketName = Bucket,
                    Key = key,
                    UploadId = upload,
                    PartNumber = parts.Count + 1,
                    FilePath = path,
                    FilePosition = from,
                    PartSize = Math.Min(_partSize, size - from),
                    UseChunkEncoding = false,
                };
                parts.Add(new(parts.Count + 1, (await PutPartAsync(part, cancellation)).ETag));
            }

            await JoinAsync(new() { BucketName = Bucket, Key = key, UploadId = upload, PartETags = parts }, cancellation);
        }
        catch
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(5));
            Task abort = _client.AbortMultipartUploadAsync(Bucket, key, upload, patience.Token);
            await abort.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }
    }

    private Task<UploadPartResponse> PutPartAsync(UploadPartRequest part, CancellationToken cancellation) => CallAsync(
        idle =>
        {
            part.StreamTransferProgress = (_, _) => idle.Restart();
            return _client.UploadPartAsync(part, idle.Token);
        },
        cancellation);

    private async Task JoinAsync(CompleteMultipartUploadRequest request, CancellationToken cancellation)
    {
        try
        {
            double patience = Math.Max(settings.IdleSeconds, JoinPatience.TotalSeconds);
            await CallAsync(idle => _client.CompleteMultipartUploadAsync(request, idle.Token), cancellation, patience);
        }
        catch (OutageException)
        {
            // Only the answer may have been lost. A key is written once, so a blob that is there is this one.
            if (!await ListAsync(BlobFolders.FolderOf(request.Key), cancellation).AnyAsync(blob => blob.Key == request.Key, cancellation))
            {
                throw;
            }
        }
    }
}
