using System.Diagnostics.CodeAnalysis;
using Likewise.Contracts;
using Likewise.Media;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Requests;

/// <summary>A form checked against one method's fields, with the defaults filled in.</summary>
public sealed class MethodRequest
{
    private readonly OrderedDictionary<string, object?> _options = [];
    private readonly List<JobWarning> _warnings = [];

    /// <exception cref="BadInputException">A field is unknown, missing, repeated or out of range.</exception>
    public MethodRequest(Method method, Form form)
        : this(method, form, isNeeded: _ => true)
    {
    }

    private MethodRequest(Method method, Form form, Predicate<InputSpec> isNeeded)
    {
        (Method, Sent) = (method, form);

        // Browsers and Swagger UI send the fields that nobody filled in as empty strings.
        Form = form with { Values = [.. form.Values.Where(value => value.Text.Length > 0)] };
        Refusals refusals = FindMisplacedFields(method, Form);
        foreach (OptionSpec option in method.Options)
        {
            _options[option.Name] = refusals.Try(() => Resolve(option));
        }

        if (_options.GetValueOrDefault(Presets.Field) is string preset)
        {
            Form = refusals.Try(() => Presets.Apply(method, preset, Form)) ?? Form;
        }

        foreach (InputSpec input in method.Inputs)
        {
            int count = Files(input).Count + Form.Values.Count(value => value.Field == input.Name);
            bool presetServes = input.PartOfStyle && _options.ContainsKey(Presets.Field);
            if (count > 1 && !input.Repeats)
            {
                refusals.Add(BadInputException.Repeated(input.Name, count));
            }
            else if (count == 0 && input.Required && isNeeded(input) && !(presetServes && refusals.Has(Presets.Field)))
            {
                refusals.Add(new(input.Name, presetServes ? "a file is required, unless a preset is named" : "a file is required"));
            }
        }

        refusals.ThrowIfAny();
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

    /// <summary>The form that counts: with a preset's files and a preferred format, and without blanks.</summary>
    internal Form Form { get; private set; }

    /// <summary>A request for an example alone, such as a stored style, which need not have the files that each job brings.</summary>
    /// <exception cref="BadInputException">A field is unknown, missing, repeated or out of range.</exception>
    public static MethodRequest ForStyle(Method method, Form form) => new(method, form, input => input.PartOfStyle);

    /// <summary>A job's request, to which a stored style may yet add the example's files.</summary>
    /// <exception cref="BadInputException">A field is unknown, missing, repeated or out of range.</exception>
    public static MethodRequest BeforeStyle(Method method, Form form, bool hasStyle) =>
        new(method, form, input => !(hasStyle && input.PartOfStyle));

    public IReadOnlyList<FormFile> Files(InputSpec input) => [.. Form.Files.Where(file => file.Field == input.Name)];

    public FormFile File(InputSpec input) => Files(input)[0];

    public FormFile? OptionalFile(InputSpec input) => Files(input) is [var file, ..] ? file : null;

    /// <summary>The one of <see cref="InputSpec.Words"/> that was given in place of a file, if any.</summary>
    public string? Word(InputSpec input) => Form.Values.FirstOrDefault(value => value.Field == input.Name)?.Text;

    /// <summary>Whether the user set the option, so that one that cannot apply is refused instead of ignored.</summary>
    public bool IsGiven(OptionSpec option) => Form.Values.Any(value => value.Field == option.Name);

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

    /// <summary>Settles the format on the usual one, unless the caller gave or preferred another.</summary>
    public string SettleFormat(string usual)
    {
        string format = IsGiven(CommonOptions.ImageFormat) ? Format! : usual;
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
    public static void RefuseMisplacedFields(Method method, Form form) => FindMisplacedFields(method, form).ThrowIfAny();

    /// <summary>Holds the fields to the method's rules. A planner calls it again after settling one that they depend on.</summary>
    internal void EnforceRules() => new RuleCheck(this).Enforce();

    /// <summary>Unless the form names a format, takes the first of <see cref="PreferredFormats"/> that the rules allow.</summary>
    internal void TakePreferredFormat()
    {
        if (PreferredFormats.Count == 0 || IsGiven(CommonOptions.ImageFormat))
        {
            return;
        }

        var option = (ChoiceOption)Method.Options.First(option => option.Name == CommonOptions.FormatName);
        if (PreferredFormats.FirstOrDefault(new RuleCheck(this).OpenChoices(option).Contains) is { } format)
        {
            Form = Form with { Values = [.. Form.Values, new(option.Name, format)] };
            _options[option.Name] = format;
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

    private static Refusals FindMisplacedFields(Method method, Form form)
    {
        var refusals = new Refusals();
        foreach (FormValue value in form.Values)
        {
            Check(value.Field, value.Text);
        }

        foreach (FormFile file in form.Files)
        {
            Check(file.Field, text: null);
        }

        return refusals;

        void Check(string field, string? text)
        {
            InputSpec? spec = method.Inputs.FirstOrDefault(input => input.Name == field);
            if (spec is null && !method.Options.Any(option => option.Name == field))
            {
                var known = method.Inputs.Select(input => input.Name).Concat(method.Options.Select(option => option.Name));
                refusals.Add(new(UserText.Printable(field), $"is not a field of {method.Name}, which takes {string.Join(", ", known)}"));
            }
            else if (spec is null && text is null)
            {
                refusals.Add(new(field, "must be text, not a file"));
            }
            else if (spec is not null && text is not null && !spec.Words.Contains(text))
            {
                refusals.Add(new(
                    field,
                    spec.Words.Count == 0
                        ? "must be a file, not text"
                        : $"must be {string.Join(", ", spec.Words)} or a file, not {UserText.Quote(text)}"));
            }
        }
    }

    private object? Resolve(OptionSpec option)
    {
        object[] values =
        [
            .. Form.Values.Where(value => value.Field == option.Name)
                .SelectMany(value => option.SplitsAtCommas ? value.Text.Split(',') : [value.Text])
                .Select(option.Parse),
        ];
        if (values.Length > 1 && !option.Repeats)
        {
            throw BadInputException.Repeated(option.Name, values.Length);
        }

        return option.Repeats ? values : values.SingleOrDefault() ?? option.DefaultValue;
    }
}
