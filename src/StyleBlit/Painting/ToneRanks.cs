namespace Likewise.StyleBlit;

/// <summary>The histogram of a face's tones, as the tones below which some shares of it lie.</summary>
internal sealed class ToneRanks
{
    public const int Count = 7;
    public const int Median = Count / 2;

    private readonly float[] _tones = new float[Count];

    public ReadOnlySpan<float> Tones => _tones;

    private static ReadOnlySpan<float> Shares => [0.02f, 0.1f, 0.25f, 0.5f, 0.75f, 0.9f, 0.98f];

    /// <summary>Moves a share of the way to the histogram of some dots.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Measure(float[] dots, float[] face, int columns, int rows, float share)
    {
        const int Step = 2;
        Span<float> histogram = stackalloc float[256];
        float total = 0;
        for (int y = 0; y < rows; y++)
        {
            for (int x = y % Step; x < columns; x += Step)
            {
                float weight = face[(y * columns) + x];
                histogram[Math.Clamp(Kernel.Truncate(dots[(4 * y * columns) + (2 * x)]), 0, 255)] += weight;
                total += weight;
            }
        }

        float below = 0;
        for (int rank = 0, level = 0; rank < Count; rank++)
        {
            for (; level < 255 && below + histogram[level] < Shares[rank] * total; level++)
            {
                below += histogram[level];
            }

            float tone = level + Kernel.Ramp((Shares[rank] * total) - below, 0, histogram[level] + 1e-6f);
            _tones[rank] = (_tones[rank] * (1 - share)) + (tone * share);
        }
    }

    public void CopyFrom(ToneRanks other) => other._tones.CopyTo(_tones, 0);

    public void Clear() => _tones.AsSpan().Clear();
}
