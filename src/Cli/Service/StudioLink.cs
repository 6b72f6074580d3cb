using Likewise.Api;
using Likewise.Service;

namespace Likewise.Cli.Service;

/// <summary>The link that opens the studio with a key. The key is in the fragment, which no request, log or referrer carries.</summary>
internal static class StudioLink
{
    // `serve` notes its address in the data folder, for `keys show`.
    private const string FileName = "studio-url";

    public static string Address(StorageSettings storage) =>
        File.Exists(storage.PathOf(FileName)) ? File.ReadAllText(storage.PathOf(FileName)) : $"{ApiHost.DefaultUrl}/";

    public static string With(string address, string key) => $"{address}#key={key}";

    /// <summary>Where a browser finds a host that listens on <paramref name="urls"/>.</summary>
    public static string AddressOf(IEnumerable<string> urls, ApiSettings settings)
    {
        if (settings.PublicUrl is { } published)
        {
            return $"{published.TrimEnd('/')}/";
        }

        string first = urls.First().Replace("//0.0.0.0:", "//localhost:").Replace("//[::]:", "//localhost:");
        return $"{first.TrimEnd('/')}/";
    }

    public static void Note(string address, StorageSettings storage)
    {
        if (storage.IsEmbedded && Address(storage) != address)
        {
            File.WriteAllText(storage.PathOf(FileName), address);
        }
    }
}
