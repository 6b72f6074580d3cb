namespace Likewise.Methods.Video;

/// <summary>
/// Finds where one more key would lower a clip's match error most. A frame's squared error is taken to go with the root of its distance
/// from the nearest key, which fits real footage better than the distance itself.
/// </summary>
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
        int[] distances = [.. errors.Select((error, i) => error is null ? Reach : DistanceToNearest(keys, first + i))];
        double total = squares.Sum();
        List<(int Frame, double Gain)> next = [];
        while (next.Count < MostKeys && total > 0)
        {
            double[] gains = [.. squares.Select((_, i) => Gain(i, isAdded: false))];
            int best = Array.IndexOf(gains, gains.Max());
            if (gains[best] < LeastGain * total)
            {
                break;
            }

            next.Add((first + best, Gain(best, isAdded: true) / total));
        }

        return next;

        // A new key serves the frames that it is nearest to, but none beyond a cut at which paint starts or stops.
        double Gain(int key, bool isAdded)
        {
            double gain = 0;
            for (int step = -1; step <= 1; step += 2)
            {
                for (int i = step < 0 ? key : key + 1; i >= 0 && i < squares.Length && errors[i].HasValue == errors[key].HasValue
                    && Math.Abs(i - key) is var distance && distance < Math.Min(distances[i], Reach); i += step)
                {
                    double left = squares[i] * Math.Sqrt((double)distance / distances[i]);
                    gain += squares[i] - left;
                    if (isAdded)
                    {
                        (squares[i], distances[i]) = (left, distance);
                    }
                }
            }

            return gain;
        }
    }

    private static int DistanceToNearest(int[] keys, int frame)
    {
        int found = Array.BinarySearch(keys, frame), next = found >= 0 ? found : ~found;
        return Math.Min(Math.Abs(frame - keys[Math.Max(0, next - 1)]), Math.Abs(keys[Math.Min(keys.Length - 1, next)] - frame));
    }
}
