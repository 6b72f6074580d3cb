using System.Globalization;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Guided;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;

namespace Likewise.Cli.Ebsynth;

/// <summary>ebsynth's command line, as the fields of the guided method. As in ebsynth, a repeated flag's last value holds.</summary>
internal sealed class EbsynthArguments
{
    public const string StyleFlag = "-style", GuideFlag = "-guide", WeightFlag = "-weight", OutputFlag = "-output";
    public const string ErrorFlag = "-errorbin";

    private readonly Queue<string> _words;
    private readonly List<(string Source, string Target, string? Weight)> _guides = [];
    private readonly Dictionary<string, string> _options = [];
    private string? _style;
    private string? _weighed;

    public EbsynthArguments(IEnumerable<string> words)
    {
        _words = new(words);
        while (_words.TryDequeue(out string? flag))
        {
            Read(flag);
        }

        if (_style is null || _guides.Count == 0)
        {
            throw new BadInputException(_style is null ? StyleFlag : GuideFlag, "is required");
        }
    }

    /// <summary>The flags that set one option each.</summary>
    public static IReadOnlyList<(string Flag, OptionSpec Option)> OptionFlags { get; } =
    [
        ("-uniformity", GuidedFields.Uniformity), ("-patchsize", GuidedFields.PatchSize), ("-pyramidlevels", GuidedFields.PyramidLevels),
        ("-searchvoteiters", GuidedFields.Votes), ("-patchmatchiters", GuidedFields.Passes), ("-stopthreshold", GuidedFields.StopThreshold),
        ("-extrapass3x3", GuidedFields.ExtraPass),
    ];

    public string Output { get; private set; } = "output.png";

    /// <summary>The flag that a user would have typed for one of the method's fields.</summary>
    public static string FlagFor(string field) => field switch
    {
        "style" => StyleFlag,
        "source" or "target" => GuideFlag,
        "weight" or "styleWeight" => WeightFlag,
        Flags.Output => OutputFlag,
        _ => OptionFlags.FirstOrDefault(entry => entry.Option.Name == field).Flag ?? field,
    };

    public Form ToForm(Func<string, string, FormFile> open)
    {
        string evenWeight = (1.0 / _guides.Count).ToString(CultureInfo.InvariantCulture);
        return new(
            [
                .. _options.Select(option => new FormValue(option.Key, option.Value)),
                .. _guides.Select(guide => new FormValue(GuidedFields.Weight.Name, guide.Weight ?? evenWeight)),
            ],
            [
                open(GuidedFields.Style.Name, _style!),
                .. _guides.Select(guide => open(GuidedFields.Source.Name, guide.Source)),
                .. _guides.Select(guide => open(GuidedFields.Target.Name, guide.Target)),
            ]);
    }

    private void Read(string flag)
    {
        switch (flag)
        {
            case StyleFlag:
                (_style, _weighed) = (Value(flag), flag);
                _options.Remove(GuidedFields.StyleWeight.Name);
                break;
            case GuideFlag:
                _guides.Add((Value(flag), Value(flag), null));
                _weighed = flag;
                break;
            case WeightFlag when _weighed == StyleFlag:
                _options[GuidedFields.StyleWeight.Name] = Value(flag);
                break;
            case WeightFlag when _weighed == GuideFlag:
                _guides[^1] = _guides[^1] with { Weight = Value(flag) };
                break;
            case WeightFlag:
                throw new BadInputException(flag, $"must follow {StyleFlag} or {GuideFlag}");
            case OutputFlag:
                Output = Value(flag);
                break;
            case ErrorFlag:
                _options[CommonOptions.OutputsName] = GuidedFields.CostsOutput;
                break;
            case "-backend":
                RequireCpu(flag, Value(flag));
                break;
            default:
                OptionSpec option = OptionFlags.FirstOrDefault(entry => entry.Flag == flag).Option
                    ?? throw new BadInputException(UserText.Printable(flag), "is not one of ebsynth's flags");
                _options[option.Name] = option is BooleanOption ? "true" : Value(flag);
                break;
        }
    }

    private static void RequireCpu(string flag, string backend)
    {
        if (backend != "cpu")
        {
            throw new BadInputException(
                flag, $"{UserText.Quote(backend)} is not available; Likewise runs on the CPU, so give cpu or leave the flag out");
        }
    }

    private string Value(string flag)
    {
        if (!_words.TryDequeue(out string? value) || value.Length == 0)
        {
            throw new BadInputException(flag, "is missing a value");
        }

        return value;
    }
}
