using System.Diagnostics.CodeAnalysis;
using Likewise.Contracts;
using Likewise.Media;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Requests;

/// <summary>A form checked against one method's fields, with the defaults filled in.</summary>
public sealed class MethodRequest
{
    private readonly Form _form;
    private readonly OrderedDictionary<string, object?> _options = [];
    private readonly List<JobWarning> _warnings = [];

    /// <exception cref="BadInputException">A field is unknown, missing, repeated or out of range.</exception>
    public MethodRequest(Method method, Form form)
        : this(method, form, needsTarget: true)
    {
    }

    private MethodRequest(Method method, Form form, bool needsTarget)
    {
        (Method, Sent) = (method, form);

        // Browsers and Swagger UI send the fields that nobody filled in as empty strings.
        _form = form with { Values = [.. form.Values.Where(value => value.Text.Length > 0)] };
        RefuseMisplacedFields(method, _form);
        foreach (OptionSpec option in method.Options)
        {
            _options[option.Name] = Resolve(option);
        }

        if (_options.GetValueOrDefault(Presets.Field) is string preset)
        {
            _form = Presets.Apply(method, preset, _form);
        }

        foreach (InputSpec input in method.Inputs)
        {
            int count = Files(input).Count + _form.Values.Count(value => value.Field == input.Name);
            RefuseRepeats(input.Name, input.Repeats, count);
            if (input.Required && count == 0 && (needsTarget || input.PartOfStyle))
            {
                bool presetServes = input.PartOfStyle && _options.ContainsKey(Presets.Field);
                throw new BadInputException(
                    input.Name, presetServes ? "a file is required, unless a preset is named" : "a file is required");
            }
        }
    }

    public Method Method { get; }

    /// <summary>The formats that the caller would like, the best first, for when the form names none.</summary>
    public IReadOnlyList<string> PreferredFormats { get; init; } = [];

    /// <summary>Every option by name: a bool, int, double, string, an array of these, or null.</summary>
    public IReadOnlyDictionary<string, object?> Options => _options;

    /// <summary>What the method has had to guess so far, in the order of the fields' names.</summary>
    public IReadOnlyList<JobWarning> Warnings
    {
        get
        {
            lock (_warnings)
            {
                return _warnings.Count == 0 ? [] : [.. _warnings.Distinct().OrderBy(warning => warning.Field, StringComparer.Ordinal)];
            }
        }
    }

    public int Seed => Get(CommonOptions.Seed);

    public Engine.Quality Quality => Choice<Engine.Quality>(CommonOptions.Quality);

    /// <summary>The result's file format. Until the job is planned, it is null where it follows from the inputs.</summary>
    public string? Format => (string?)_options.GetValueOrDefault(CommonOptions.FormatName);

    /// <summary>The form as it came, without a preset's files.</summary>
    internal Form Sent { get; }

    /// <summary>A request for an example alone, such as a stored style, which need not have the files that each job brings.</summary>
    /// <exception cref="BadInputException">A field is unknown, missing, repeated or out of range.</exception>
    public static MethodRequest ForStyle(Method method, Form form) => new(method, form, needsTarget: false);

    public IReadOnlyList<FormFile> Files(InputSpec input) => [.. _form.Files.Where(file => file.Field == input.Name)];

    public FormFile File(InputSpec input) => Files(input)[0];

    public FormFile? OptionalFile(InputSpec input) => Files(input) is [var file, ..] ? file : null;

    /// <summary>The one of <see cref="InputSpec.Words"/> that was given in place of a file, if any.</summary>
    public string? Word(InputSpec input) => _form.Values.FirstOrDefault(value => value.Field == input.Name)?.Text;

    /// <summary>Whether the user set the option, so that one that cannot apply is refused instead of ignored.</summary>
    public bool IsGiven(OptionSpec option) => _form.Values.Any(value => value.Field == option.Name);

    public double Get(NumberOption option) => (double)_options[option.Name]!;

    public int Get(IntegerOption option) => (int)_options[option.Name]!;

    public bool Get(BooleanOption option) => (bool)_options[option.Name]!;

    // A cast to a nullable type is not compiled ahead, so these three match a pattern.
    public double? Optional(NumberOption option) => _options[option.Name] is double value ? value : null;

    public int? Optional(IntegerOption option) => _options[option.Name] is int value ? value : null;

    public bool? Optional(BooleanOption option) => _options[option.Name] is bool value ? value : null;

    public string? Optional(TextOption option) => (string?)_options[option.Name];

    public string? Optional(ChoiceOption option) => (string?)_options[option.Name];

    /// <summary>The enum member that the choice names, hyphens and case aside.</summary>
    [SuppressMessage("Usage", "CA2263", Justification = "The generic form would be compiled in the middle of a job.")]
    public T Choice<T>(ChoiceOption option)
        where T : struct, Enum => (T)Enum.Parse(typeof(T), Optional(option)!.Replace("-", ""), ignoreCase: true);

    public IReadOnlyList<T> List<T>(OptionSpec option)
    {
        object[] values = (object[])_options[option.Name]!;
        var list = new T[values.Length];
        Array.Copy(values, list, list.Length);
        return list;
    }

    public bool WantsOutput(string name) => _options.GetValueOrDefault(CommonOptions.OutputsName) is object[] names && names.Contains(name);

    /// <summary>Records what the method chose for an option left open, so that the job shows it.</summary>
    public void Settle(OptionSpec option, object value) => _options[option.Name] = value;

    /// <summary>Settles the format on the one that was given, or else on the most preferred that suits, or else on the usual.</summary>
    public string SettleFormat(IReadOnlyList<string> suitable, string usual)
    {
        bool isGiven = _form.Values.Any(value => value.Field == CommonOptions.FormatName);
        string format = isGiven ? Format! : PreferredFormats.FirstOrDefault(suitable.Contains) ?? usual;
        _options[CommonOptions.FormatName] = format;
        return format;
    }

    /// <summary>Records a guess, so that the job shows it. Any thread may call this, at any step.</summary>
    public void Warn(string code, string field, string message)
    {
        lock (_warnings)
        {
            _warnings.Add(new(code, field, message));
        }
    }

    /// <summary>Records a guess about a file, which is named as in a refusal.</summary>
    public void Warn(FormFile file, MediaWarning warning) =>
        Warn(warning.Code, file.Field, InputReader.Refusal(file, warning.Message).Cause);

    /// <summary>Refuses a field that the method does not have, and text in place of a file or the reverse.</summary>
    public static void RefuseMisplacedFields(Method method, Form form)
    {
        foreach (FormValue value in form.Values)
        {
            Check(value.Field, value.Text);
        }

        foreach (FormFile file in form.Files)
        {
            Check(file.Field, text: null);
        }

        void Check(string field, string? text)
        {
            InputSpec? spec = method.Inputs.FirstOrDefault(input => input.Name == field);
            if (spec is null && !method.Options.Any(option => option.Name == field))
            {
                var known = method.Inputs.Select(input => input.Name).Concat(method.Options.Select(option => option.Name));
                throw new BadInputException(
                    UserText.Printable(field), $"is not a field of {method.Name}, which takes {string.Join(", ", known)}");
            }

            if (spec is null && text is null)
            {
                throw new BadInputException(field, "must be text, not a file");
            }

            if (spec is not null && text is not null && !spec.Words.Contains(text))
            {
                throw new BadInputException(
                    field,
                    spec.Words.Count == 0
                        ? "must be a file, not text"
                        : $"must be {string.Join(", ", spec.Words)} or a file, not {UserText.Quote(text)}");
            }
        }
    }

    /// <summary>Takes over the options that a plan settled, perhaps in another process.</summary>
    internal void Adopt(IReadOnlyDictionary<string, object?> settled)
    {
        foreach (string name in settled.Keys)
        {
            _options[name] = settled[name];
        }
    }

    private static void RefuseRepeats(string field, bool repeats, int count)
    {
        if (!repeats && count > 1)
        {
            throw BadInputException.Repeated(field, count);
        }
    }

    private object? Resolve(OptionSpec option)
    {
        object[] values =
        [
            .. _form.Values.Where(value => value.Field == option.Name)
                .SelectMany(value => option.SplitsAtCommas ? value.Text.Split(',') : [value.Text])
                .Select(option.Parse),
        ];
        RefuseRepeats(option.Name, option.Repeats, values.Length);
        return option.Repeats ? values : values.SingleOrDefault() ?? option.DefaultValue;
    }
}
