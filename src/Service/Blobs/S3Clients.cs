using Amazon;
using Amazon.Runtime;
using Amazon.Runtime.Credentials;
using Amazon.S3;
using Likewise.Contracts;

namespace Likewise.Service.Blobs;

internal static class S3Clients
{
    /// <exception cref="BadInputException">There are no keys in the settings, nor anywhere that the AWS SDK looks.</exception>
    public static AmazonS3Client Create(S3Settings settings)
    {
        if (settings.AccessKey is not null)
        {
            // Whoever gives keys gives all that is needed; the SDK must then never ask a metadata service for anything.
            Environment.SetEnvironmentVariable("AWS_EC2_METADATA_DISABLED", "true");
        }

        var config = new AmazonS3Config
        {
            RegionEndpoint = RegionEndpoint.GetBySystemName(settings.EffectiveRegion),
            MaxErrorRetry = 2,

            // Many other stores refuse the checksums that the SDK adds by default.
            RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED,
            ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED,
            ConnectTimeout = TimeSpan.FromSeconds(5),
            Timeout = TimeSpan.FromMinutes(5),
        };
        if (settings.Endpoint is not null)
        {
            (config.ServiceURL, config.AuthenticationRegion, config.ForcePathStyle) = (settings.Endpoint, settings.EffectiveRegion, true);
        }

        return new(
            settings.AccessKey is null ? FromChain(config) : new BasicAWSCredentials(settings.AccessKey, settings.SecretKey), config);
    }

    private static AWSCredentials FromChain(AmazonS3Config config)
    {
        try
        {
            return DefaultAWSCredentialsIdentityResolver.GetCredentials(config);
        }
        catch (Exception error) when (error is AmazonClientException or AmazonServiceException)
        {
            throw new BadInputException(
                "S3__AccessKey", "is not set, and no AWS credentials were found in variables, a profile or a role either", error);
        }
    }
}
