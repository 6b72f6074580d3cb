using Likewise.Engine.Pixels;

namespace Likewise.Media;

/// <summary>The largest inputs accepted. Sizes are checked from headers, before decoding.</summary>
public record MediaLimits
{
    public double MaxMegapixels { get; init; } = 50;

    public double MaxVideoSeconds { get; init; } = 600;

    public int MaxZipEntries { get; init; } = 20_000;

    /// <summary>The size of a zip's entries together, unpacked.</summary>
    public long MaxZipBytes { get; init; } = 8L << 30;

    /// <summary>The processor time for decoding one still. A file whose header promises less work gets less, down to a tenth.</summary>
    public double MaxDecodingSeconds { get; init; } = 60;

    internal void Check(Size size)
    {
        // Whatever the setting, an image's bytes must fit in one array.
        double limit = Math.Min(MaxMegapixels, 500);
        if (size.Area > limit * 1e6)
        {
            throw new MediaException(
                FormattableString.Invariant($"is {size}, or {size.Area / 1e6:0.###} megapixels; the limit is {limit}"));
        }
    }

    internal void CheckDuration(double seconds)
    {
        if (Math.Round(seconds, 1) > MaxVideoSeconds)
        {
            throw new MediaException(FormattableString.Invariant($"lasts {seconds:0.#} seconds; the limit is {MaxVideoSeconds}"));
        }
    }
}
