namespace Likewise.Quality;

/// <summary>The checkout in which this program was built.</summary>
internal static class Checkout
{
    /// <summary>Programs are built in artifacts/bin/PROJECT/CONFIGURATION.</summary>
    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../..", relative));
}
