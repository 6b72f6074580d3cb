using System.Globalization;
using System.Text.Json.Nodes;
using Likewise.Contracts;
using Likewise.Media.Video;

namespace Likewise.Methods.Video;

/// <summary>Which frame of a clip a file name stands for. A zip's frames go by their own names and numbers.</summary>
internal sealed class FrameNames
{
    // A longer number is a seed or a date.
    private const int MostDigits = 7;

    /// <summary>A zip's frames by their names. A name that several have stands for none.</summary>
    private readonly Dictionary<string, int?> _byStem = [];

    private readonly Dictionary<int, int> _byNumber = [];

    // The digits that number each of a zip's frames, or none if they do not tell all of them apart.
    private readonly string[] _numbers;

    public FrameNames(Clip clip)
    {
        string[] stems = [.. (clip.Layout.FrameNames ?? []).Select(Stem)];
        string[] numbers = [.. stems.Select(stem => NumbersIn(stem).FindLast(digits => digits.Length <= MostDigits)).OfType<string>()];
        _numbers = numbers.DistinctBy(Value).Count() == stems.Length ? numbers : [];
        for (int frame = 0; frame < stems.Length; frame++)
        {
            _byStem[stems[frame]] = _byStem.ContainsKey(stems[frame]) ? null : frame;
        }

        for (int frame = 0; frame < _numbers.Length; frame++)
        {
            _byNumber[Value(_numbers[frame])] = frame;
        }
    }

    public bool HasOwnNumbers => _numbers.Length > 0;

    /// <summary>A file name, without its extension, that stands for a frame.</summary>
    public string KeyName(int frame) => FormattableString.Invariant($"key{(HasOwnNumbers ? Value(_numbers[frame]) : frame):00000}");

    /// <summary>A frame to paint, as reports list it.</summary>
    public JsonObject Describe(int frame) => new() { ["frame"] = frame, ["name"] = $"{KeyName(frame)}.png" };

    /// <summary>The frame, counted from 0, of a key's name, or null if it has no number. It may lie outside the clip.</summary>
    /// <param name="name">The key's file name.</param>
    /// <param name="firstFrame">The number that names give the first frame, if it is not to be worked out.</param>
    /// <param name="warn">Is told when one of several numbers had to be picked.</param>
    public int? FrameOf(string name, int? firstFrame, Action<string> warn)
    {
        if (firstFrame is null && _byStem.GetValueOrDefault(Stem(name)) is { } namesake)
        {
            return namesake;
        }

        if (Likeliest(name) is not [.., var number] numbers)
        {
            return null;
        }

        if (numbers.Length > 1)
        {
            string doubt = $"the name of the key {UserText.Quote(name)} could mean frame {string.Join(" or ", numbers)}";
            if (EntryWith(number) >= 0)
            {
                throw new BadInputException(VideoFields.Frame.Name, $"is needed, as {doubt}");
            }

            warn($"{doubt}; the last was taken");
        }

        return firstFrame is null && EntryWith(number) is var entry and >= 0 ? entry : number - (firstFrame ?? 0);
    }

    private static string Stem(string name) => Path.GetFileNameWithoutExtension(name.Replace('\\', '/'));

    private static int Value(string digits) => int.Parse(digits, NumberStyles.None, CultureInfo.InvariantCulture);

    private static List<string> NumbersIn(ReadOnlySpan<char> stem)
    {
        var numbers = new List<string>();
        while (stem.IndexOfAnyInRange('0', '9') is var start and >= 0)
        {
            stem = stem[start..];
            int length = stem.IndexOfAnyExceptInRange('0', '9') is var end and >= 0 ? end : stem.Length;
            numbers.Add(stem[..length].ToString());
            stem = stem[length..];
        }

        return numbers;
    }

    private int EntryWith(int number) => _byNumber.GetValueOrDefault(number, -1);

    /// <summary>The numbers in a name that look most like a frame's. Each test narrows them down, unless none would be left.</summary>
    private int[] Likeliest(string name)
    {
        List<string> numbers = NumbersIn(Stem(name));
        if (numbers.RemoveAll(digits => digits.TrimStart('0').Length > MostDigits) > 0 && numbers.Count == 0)
        {
            throw new BadInputException(
                VideoFields.Frame.Name,
                $"is needed, as the number in the name of the key {UserText.Quote(name)} is past the end of any clip");
        }

        void Prefer(Predicate<string> test) => numbers = numbers.Exists(test) ? numbers.FindAll(test) : numbers;
        Prefer(digits => digits.Length > 1 && EntryWith(Value(digits)) is >= 0 and var entry && _numbers[entry] == digits);
        Prefer(digits => digits.Length > 2 && digits[0] == '0');
        Prefer(digits => EntryWith(Value(digits)) >= 0);
        return [.. numbers.Select(Value).Reverse().Distinct().Reverse()];
    }
}
