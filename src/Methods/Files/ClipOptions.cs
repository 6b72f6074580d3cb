using Likewise.Contracts;
using Likewise.Media.Video;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Files;

/// <summary>The options of every method that reads or writes clips.</summary>
internal static class ClipOptions
{
    /// <summary>The one format of clips that has no transparency.</summary>
    public const string Opaque = "mp4";

    private const string ClipFormats =
        "`zip` is lossless PNG frames, and `mov` is ProRes 4444. MP4 has no transparency, and GIF and zip have no sound. "
        + "By default it follows the input.";

    /// <summary>For a method whose result is always a clip.</summary>
    public static ChoiceOption Format { get; } = new(
        CommonOptions.FormatName, null, ClipWriter.Formats, $"The result's file format. {ClipFormats}");

    /// <summary>For a method whose result is a still or a clip, as its target is.</summary>
    public static ChoiceOption StillOrClipFormat { get; } = new(
        CommonOptions.FormatName, null, [.. CommonOptions.ImageFormat.Choices, .. ClipWriter.Formats],
        "The result's file format: `mp4`, `webm`, `gif`, `zip` or `mov` for a clip, and the others for a photo, `png` by default. "
        + ClipFormats);

    public static NumberOption Fps { get; } =
        new("fps", null, 0.1, 240,
            $"Frames per second of a zip of frames, {Clip.DefaultZipRate} by default. Other clips keep their own timing.");

    public static IntegerOption Start { get; } =
        new("start", null, 0, int.MaxValue, "The first frame of the result, counted from 0, to try a stretch of the clip.");

    public static IntegerOption End { get; } =
        new("end", null, 0, int.MaxValue, "The last frame of the result, counted from 0. By default the clip's last.");

    /// <summary>The frames from <see cref="Start"/> to <see cref="End"/>. <see cref="ClipLayout.Cut"/> gives their layout.</summary>
    public static Stretch Stretch(this MethodRequest request, Clip clip)
    {
        int last = clip.FrameCount - 1, start = request.Optional(Start) ?? 0, end = request.Optional(End) ?? last;
        if (Math.Max(start, end) > last)
        {
            (string field, int frame) = start > last ? (Start.Name, start) : (End.Name, end);
            throw new BadInputException(field, $"{frame} is past the end: the clip has frames 0 to {last}");
        }

        if (start <= end)
        {
            return new(start, end + 1);
        }

        throw new BadInputException(End.Name, $"{end} is before {Start.Name}, which is {start}");
    }

    /// <summary>Settles the format of a result that is a clip. The usual one suits <paramref name="input"/>.</summary>
    public static string SettleClipFormat(this MethodRequest request, Clip input, bool isTransparent = false)
    {
        string usual = ClipWriter.FormatFor(input);
        return request.SettleFormat(isTransparent && usual == Opaque ? "webm" : usual);
    }

    /// <summary>Settles the format of a result that is a still.</summary>
    public static void SettleStillFormat(this MethodRequest request) => request.SettleFormat(CommonOptions.ImageFormat.Default!);

    /// <summary>Refuses a result that is too large for its format.</summary>
    public static void RequireFit(string format, Engine.Pixels.Size size)
    {
        try
        {
            ClipWriter.CheckSize(format, size);
        }
        catch (Media.MediaException error)
        {
            throw new BadInputException(Format.Name, error.Message, error);
        }
    }

    /// <summary>For <see cref="StillOrClipFormat"/>: the result is a still for a still, and a clip for these kinds of target.</summary>
    public static FieldRule[] FormatRules(InputSpec target, string[] clips) =>
    [
        Rule.Barred(Format, ClipWriter.Formats, when: [target.Is(Rule.Still)], "the result is a still"),
        Rule.Barred(Format, CommonOptions.ImageFormat.Choices, when: [target.Is(clips)], "the result is a clip or a batch"),
    ];

    public static FieldRule FpsRule(InputSpec target) =>
        Rule.Idle([Fps], when: [target.IsNot(Rule.Zip)], "applies only to a zip of frames");

    /// <summary>Bars the formats that have no transparency where the result is to have some.</summary>
    public static FieldRule AlphaRule(FieldCondition isTransparent, params string[] opaque) =>
        Rule.Barred(Format, opaque, when: [isTransparent], "that has no transparency, which the result needs");
}
