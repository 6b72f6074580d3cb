using System.Globalization;
using System.Text.Json.Nodes;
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

    /// <summary>The frame of a zip that has a key's name, extension aside.</summary>
    public int? Namesake(string name) => _byStem.GetValueOrDefault(Stem(name));

    /// <summary>Whether a name is the padded number 0 alone, or as <see cref="KeyName"/> writes it.</summary>
    public static bool IsPlainZero(string name) =>
        Stem(name).EndsWith("000", StringComparison.Ordinal) && Stem(name).TrimEnd('0') is "" or "key";

    /// <summary>The frame of a zip that has this number in its name.</summary>
    public int? FrameNumbered(int number) => _byNumber.TryGetValue(number, out int frame) ? frame : null;

    /// <summary>The numbers in a name that look most like a frame's. Each test narrows them down, unless none would be left.</summary>
    public int[] NumbersOf(string name)
    {
        List<string> numbers = NumbersIn(Stem(name)).FindAll(digits => digits.TrimStart('0').Length <= MostDigits);
        Prefer(digits => digits.Length > 1 && FrameNumbered(Value(digits)) is { } frame && _numbers[frame] == digits);
        Prefer(digits => digits.Length > 2 && digits[0] == '0');
        Prefer(digits => FrameNumbered(Value(digits)) is not null);
        return [.. numbers.Select(Value).Reverse().Distinct().Reverse()];

        void Prefer(Predicate<string> test)
        {
            if (numbers.Exists(test))
            {
                numbers = numbers.FindAll(test);
            }
        }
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
}
