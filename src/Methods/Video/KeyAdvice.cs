namespace Likewise.Methods.Video;

/// <summary>Finds where one more key would lower a clip's match error most.</summary>
internal static class KeyAdvice
{
    private const int MostKeys = 3;

    /// <summary>No key is counted on for frames further away, which also bounds the work.</summary>
    private const int Reach = 500;

    /// <summary>The error of a frame that no key reaches: about that between two unrelated pictures.</summary>
    private const double Unpainted = 64;

    /// <summary>A key that takes away less of the clip's squared error is not worth painting.</summary>
    private const double LeastGain = 0.02;

    /// <summary>Up to three frames, the best first, each with the share of the squared error that it removes after those before.</summary>
    /// <param name="errors">Each frame's match error, or null where no key reaches.</param>
    /// <param name="first">The number of the first of these frames.</param>
    /// <param name="keys">The frames of all keys, in order.</param>
    public static List<(int Frame, double Gain)> NextKeys(IReadOnlyList<double?> errors, int first, int[] keys)
    {
        double[] squares = [.. errors.Select(error => Math.Pow(error ?? Unpainted, 2))];
        double[] growth = Growth(errors, first, keys);
        bool[] isKey = [.. errors.Select((_, i) => Array.BinarySearch(keys, first + i) >= 0)];
        double total = squares.Sum();
        List<(int Frame, double Gain)> next = [];
        while (next.Count < MostKeys && total > 0)
        {
            double[] gains = [.. squares.Select((_, i) => isKey[i] ? 0 : Gain(i, isAdded: false))];
            int best = Array.IndexOf(gains, gains.Max());
            if (gains[best] < LeastGain * total)
            {
                break;
            }

            next.Add((first + best, Gain(best, isAdded: true) / total));
            isKey[best] = true;
        }

        return next;

        // A new key paints as far as the next key, or to where paint starts or stops at a cut.
        double Gain(int key, bool isAdded)
        {
            double gain = 0;
            for (int step = -1; step <= 1; step += 2)
            {
                for (int i = step < 0 ? key : key + 1; i >= 0 && i < squares.Length && Math.Abs(i - key) < Reach
                    && !isKey[i] && errors[i].HasValue == errors[key].HasValue; i += step)
                {
                    double saved = Math.Max(0, squares[i] - growth[Math.Abs(i - key)]);
                    (gain, squares[i]) = (gain + saved, isAdded ? squares[i] - saved : squares[i]);
                }
            }

            return gain;
        }
    }

    /// <summary>
    /// The squared error to expect at each distance from a key. It is this clip's own mean, made never to fall, and beyond the distances
    /// that the clip has it rises a little, so that a key goes to the middle of what it paints.
    /// </summary>
    private static double[] Growth(IReadOnlyList<double?> errors, int first, int[] keys)
    {
        (double[] growth, int[] counts) = (new double[Reach], new int[Reach]);
        for (int i = 0; i < errors.Count; i++)
        {
            int found = Array.BinarySearch(keys, first + i), after = found >= 0 ? found : ~found;
            int distance = Math.Min(
                after < keys.Length ? keys[after] - first - i : Reach, after > 0 ? first + i - keys[after - 1] : Reach);
            if (errors[i] is { } error && distance < Reach)
            {
                (growth[distance], counts[distance]) = (growth[distance] + (error * error), counts[distance] + 1);
            }
        }

        // A stretch may lie far from every key, and then the error is taken to have grown evenly up to it.
        int nearest = Array.FindIndex(counts, 1, count => count > 0);
        double slope = nearest > 0 ? growth[nearest] / counts[nearest] / nearest : 0;
        for (int distance = 1; distance < Reach; distance++)
        {
            double seen = counts[distance] > 0 ? growth[distance] / counts[distance] : distance < nearest ? slope * distance : 0;
            growth[distance] = Math.Max(growth[distance - 1] + 0.01, seen);
        }

        return growth;
    }
}
