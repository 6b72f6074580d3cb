namespace Likewise.StyleBlit;

/// <summary>
/// The threads that a host lends for a photo. They change no pixel. Handing them work allocates, so a live frame never does.
/// </summary>
/// <param name="Threads">How many there are.</param>
/// <param name="For">Runs so many independent tasks, and waits for them.</param>
internal sealed record Crew(int Threads, Action<int, Action<int>> For)
{
    private const int BandsPerThread = 4;

    /// <summary>The calling thread.</summary>
    public static Crew Alone { get; } = new(1, (count, task) =>
    {
        for (int i = 0; i < count; i++)
        {
            task(i);
        }
    });

    public void Both(Action first, Action second) => For(2, i => (i == 0 ? first : second)());

    /// <summary>Runs <paramref name="rows"/>(first, end) over bands, or on one thread over all rows at once.</summary>
    public void ForRows(int height, Action<int, int> rows)
    {
        int bands = Threads == 1 ? 1 : BandsPerThread * Threads;
        For(bands, band => rows(height * band / bands, height * (band + 1) / bands));
    }
}
