namespace Likewise.Engine.Filters;

/// <summary>The threshold that splits values into two classes of least variance (Otsu 1979).</summary>
internal static class Otsu
{
    private const int Bins = 256;

    /// <summary>Values above the threshold are the upper class, which is empty when all values are equal.</summary>
    public static float Threshold(ReadOnlySpan<float> values)
    {
        float low = float.MaxValue, high = float.MinValue;
        foreach (float value in values)
        {
            (low, high) = (value < low ? value : low, value > high ? value : high);
        }

        if (high <= low)
        {
            return high;
        }

        Span<int> histogram = stackalloc int[Bins];
        double scale = Bins / ((double)high - low);
        foreach (float value in values)
        {
            histogram[Math.Min(Bins - 1, (int)((value - low) * scale))]++;
        }

        return (float)(low + ((LastLowerBin(histogram) + 1) / scale));
    }

    /// <summary>The last bin of the lower class. Where empty bins part the classes, it is the middle one.</summary>
    public static int LastLowerBin(ReadOnlySpan<int> histogram)
    {
        double count = 0, sum = 0;
        for (int bin = 0; bin < histogram.Length; bin++)
        {
            count += histogram[bin];
            sum += (double)bin * histogram[bin];
        }

        double lowerCount = 0, lowerSum = 0, best = 0;
        int firstBest = histogram.Length - 1, lastBest = firstBest;
        for (int bin = 0; bin < histogram.Length; bin++)
        {
            lowerCount += histogram[bin];
            lowerSum += (double)bin * histogram[bin];
            if (lowerCount == 0 || lowerCount == count)
            {
                continue;
            }

            double gap = (lowerSum / lowerCount) - ((sum - lowerSum) / (count - lowerCount));
            double between = lowerCount * (count - lowerCount) * gap * gap;
            if (between > best)
            {
                (best, firstBest, lastBest) = (between, bin, bin);
            }
            else if (histogram[bin] == 0 && lastBest == bin - 1)
            {
                lastBest = bin;
            }
        }

        return (firstBest + lastBest) / 2;
    }
}
