using System.Net;
using System.Runtime.CompilerServices;
using Amazon;
using Amazon.Runtime;
using Amazon.S3;
using Amazon.S3.Model;

namespace Likewise.Storage.Blobs;

internal sealed class S3BlobStore : IBlobStore, IDisposable
{
    private readonly AmazonS3Client _client;
    private readonly string _bucket;
    private readonly long _partSize;

    public S3BlobStore(S3Settings settings)
    {
        // Keys and region come from our settings alone; the SDK must never ask a metadata service for them.
        Environment.SetEnvironmentVariable("AWS_EC2_METADATA_DISABLED", "true");
        var config = new AmazonS3Config
        {
            RegionEndpoint = RegionEndpoint.GetBySystemName(settings.Region),
            MaxErrorRetry = 2,

            // Many other stores refuse the checksums that the SDK adds by default.
            RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED,
            ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED,
            ConnectTimeout = TimeSpan.FromSeconds(5),
            Timeout = TimeSpan.FromMinutes(5),
        };
        if (settings.Endpoint is not null)
        {
            (config.ServiceURL, config.AuthenticationRegion, config.ForcePathStyle) = (settings.Endpoint, settings.Region, true);
        }

        _client = new(new BasicAWSCredentials(settings.AccessKey, settings.SecretKey), config);
        (_bucket, _partSize) = (settings.Bucket, (long)settings.PartMegabytes << 20);
    }

    public Task PutAsync(string key, string path, CancellationToken cancellation)
    {
        var whole = new PutObjectRequest { BucketName = _bucket, Key = key, FilePath = path, UseChunkEncoding = false };
        return new FileInfo(path).Length > _partSize
            ? CallAsync(() => PutInPartsAsync(key, path, cancellation), cancellation)
            : CallAsync(() => _client.PutObjectAsync(whole, cancellation), cancellation);
    }

    public Task CopyToAsync(string key, string path, CancellationToken cancellation) => CallAsync(
        async () =>
        {
            using GetObjectResponse response = await _client.GetObjectAsync(_bucket, key, cancellation);
            await using FileStream copy = File.Create(path);
            await response.ResponseStream.CopyToAsync(copy, cancellation);
            return copy.Length == response.ContentLength ? copy.Length : throw new IOException("The download was cut short.");
        },
        cancellation);

    public string? LocalPath(string key) => null;

    public Stream OpenRead(string key, long size) => new RangedStream(size, async (from, cancellation) =>
    {
        var request = new GetObjectRequest { BucketName = _bucket, Key = key, ByteRange = new(from, size - 1) };
        return (await CallAsync(() => _client.GetObjectAsync(request, cancellation), cancellation)).ResponseStream;
    });

    public async IAsyncEnumerable<BlobEntry> ListAsync(string folder, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var request = new ListObjectsV2Request { BucketName = _bucket, Prefix = folder };
        do
        {
            ListObjectsV2Response page = await CallAsync(() => _client.ListObjectsV2Async(request, cancellation), cancellation);
            foreach (S3Object blob in page.S3Objects ?? [])
            {
                yield return new(blob.Key, blob.LastModified?.ToUniversalTime() ?? DateTime.UtcNow);
            }

            request.ContinuationToken = page.IsTruncated == true ? page.NextContinuationToken : null;
        }
        while (request.ContinuationToken is not null);
    }

    public Task DeleteAsync(string key, CancellationToken cancellation) =>
        CallAsync(() => _client.DeleteObjectAsync(_bucket, key, cancellation), cancellation);

    public void Dispose() => _client.Dispose();

    private static async Task<T> CallAsync<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        try
        {
            return await call();
        }
        catch (AmazonS3Exception error) when (error.ErrorCode == "NoSuchKey")
        {
            throw new FileNotFoundException("The blob is missing.", error);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && !Faults.IsDiskFull(error) && MayPass(error))
        {
            throw new OutageException($"The S3 store failed: {error.Message}", error);
        }
    }

    // Wrong keys and a missing bucket count too: they pass once they are put right, and no job should fail meanwhile.
    private static bool MayPass(Exception error) => error switch
    {
        AmazonServiceException refusal => refusal.StatusCode != HttpStatusCode.BadRequest || refusal.ErrorCode == "RequestTimeout",
        FileNotFoundException or DirectoryNotFoundException => false,
        AmazonClientException or HttpRequestException or IOException or TimeoutException or OperationCanceledException => true,
        _ => false,
    };

    private async Task<CompleteMultipartUploadResponse> PutInPartsAsync(string key, string path, CancellationToken cancellation)
    {
        string upload = (await _client.InitiateMultipartUploadAsync(_bucket, key, cancellation)).UploadId;
        try
        {
            var parts = new List<PartETag>();
            for (long from = 0, size = new FileInfo(path).Length; from < size; from += _partSize)
            {
                var part = new UploadPartRequest
                {
                    BucketName = _bucket,
                    Key = key,
                    UploadId = upload,
                    PartNumber = parts.Count + 1,
                    FilePath = path,
                    FilePosition = from,
                    PartSize = Math.Min(_partSize, size - from),
                    UseChunkEncoding = false,
                };
                parts.Add(new(parts.Count + 1, (await _client.UploadPartAsync(part, cancellation)).ETag));
            }

            return await _client.CompleteMultipartUploadAsync(
                new() { BucketName = _bucket, Key = key, UploadId = upload, PartETags = parts }, cancellation);
        }
        catch
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(5));
            Task abort = _client.AbortMultipartUploadAsync(_bucket, key, upload, patience.Token);
            await abort.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }
    }
}
