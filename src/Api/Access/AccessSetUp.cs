using Likewise.Contracts;
using Likewise.Service;
using Likewise.Service.Keys;
using Microsoft.Extensions.Hosting;

namespace Likewise.Api.Access;

/// <summary>Sees to it, before the API listens, that someone can get in and that nobody else can.</summary>
internal sealed class AccessSetUp(KeyStore keys, FirstKey first, ApiSettings settings, StorageSettings storage) : IHostedService
{
    public async Task StartAsync(CancellationToken cancellationToken)
    {
        if (settings.NoAuth)
        {
            await CheckKeylessAsync();
            return;
        }

        if (await keys.ListAsync() is not [])
        {
            return;
        }

        // Hosts on PostgreSQL have no one folder to keep a key in.
        if (!storage.IsEmbedded)
        {
            throw new BadInputException(
                "Storage__Postgres",
                "the database has no API key yet; run: likewise keys create --name NAME --adopt, where --adopt gives the key whatever "
                + "was stored without one");
        }

        await first.GetOrMakeAsync();
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private async Task CheckKeylessAsync()
    {
        if (await keys.HasCreatedKeysAsync())
        {
            throw new BadInputException("noAuth", "cannot apply, because this service has had a key from `likewise keys create`");
        }

        if (settings.PublicUrl is { } url && !KeylessRules.IsLocalUrl(url))
        {
            throw new BadInputException("Api__PublicUrl", $"publishes the service to other machines; {KeylessRules.Remedy}");
        }
    }
}
