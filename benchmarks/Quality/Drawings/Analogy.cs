namespace Likewise.Quality.Drawings;

/// <summary>One rule applied to two subjects, which makes the second's answer known.</summary>
internal static class Analogy
{
    /// <param name="styled">Takes a subject, and the seed of the grain, which no method can know.</param>
    public static void Write<TSubject>(
        string folder, TSubject example, TSubject other, Func<TSubject, Picture> plain, Func<TSubject, int, Picture> styled)
    {
        plain(example).Write(folder, "source");
        styled(example, 100).Write(folder, "style");
        plain(other).Write(folder, "target");
        styled(other, 200).Write(folder, "truth1");
        styled(other, 300).Write(folder, "truth2");
    }
}
