using Likewise.Media.Video;
using Likewise.Methods.Requests;
using static Likewise.Methods.Video.VideoFields;

namespace Likewise.Methods.Video;

/// <summary>One way to read the numbers in the keys' names.</summary>
/// <param name="Frames">Each key's frame, which may lie outside the clip.</param>
/// <param name="Choice">Which of a name's several numbers it takes, from the last.</param>
/// <param name="Manner">How it counts, for users. It is null for the way that the request states.</param>
internal sealed record Reading(int[] Frames, int Choice, string? Manner);

/// <summary>The ways in which people's tools number the frames that they export.</summary>
internal static class KeyReadings
{
    /// <summary>The frame of a key whose name gives none.</summary>
    public const int None = int.MinValue;

    private const int MostChoices = 4;

    /// <summary>Every reading that gives other frames than those before it. The first is the stated one.</summary>
    public static List<Reading> Of(Keyframe[] keys, MethodRequest request, FrameNames names, Timeline timeline)
    {
        int? stated = request.Optional(FirstFrame);
        int[][] numbers = Array.ConvertAll(keys, key => names.NumbersOf(key.Name));
        int[] firsts = stated is { } given ? [given] : [0, 1];
        double[] rates = ConstantRates(timeline);
        List<Reading> readings = [];
        for (int choice = 0; choice < Math.Clamp(numbers.Max(all => all.Length), 1, MostChoices); choice++)
        {
            if (stated is null)
            {
                Add(null, (key, number) => names.Namesake(keys[key].Name) ?? names.FrameNumbered(number) ?? number);
            }

            foreach (int first in firsts)
            {
                Add(stated is null ? $"counted from {first}" : null, (_, number) => number - first);
                foreach (double rate in rates)
                {
                    Add("counted at a constant rate, while the clip's varies", (_, number) => FrameAt(timeline, number - first, rate));
                }
            }

            void Add(string? manner, Func<int, int, int> frameOf)
            {
                int[] frames = new int[keys.Length];
                for (int i = 0; i < frames.Length; i++)
                {
                    frames[i] = numbers[i] is { Length: > 0 } all
                        ? frameOf(i, all[Math.Max(0, all.Length - 1 - choice)])
                        : names.Namesake(keys[i].Name) ?? (keys.Length == 1 ? 0 : None);
                }

                if (!readings.Exists(reading => reading.Frames.SequenceEqual(frames)))
                {
                    readings.Add(new(frames, choice, manner));
                }
            }
        }

        return readings;
    }

    /// <summary>The rates at which a tool may have filled a clip's uneven frames out: its usual one, its full one and its mean.</summary>
    private static double[] ConstantRates(Timeline timeline)
    {
        double[] lengths = new double[timeline.FrameCount];
        for (int i = 0; i < lengths.Length; i++)
        {
            lengths[i] = timeline.StartOf(i + 1) - timeline.StartOf(i);
        }

        Array.Sort(lengths);
        if (lengths[^1] < 1.01 * lengths[0])
        {
            return [];
        }

        double usual = Math.Round(1 / lengths[lengths.Length / 2]), full = Math.Round(1 / lengths[lengths.Length / 20]);
        return [Math.Max(1, usual), Math.Max(1, full), timeline.FrameCount / timeline.Seconds];
    }

    private static int FrameAt(Timeline timeline, int number, double rate)
    {
        double seconds = (number + 0.5) / rate;
        return seconds > 0 && seconds < timeline.Seconds ? timeline.FrameAt(seconds) : None;
    }
}
