using Likewise.Contracts;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using Likewise.StyleBlit;
using static Likewise.Methods.Portrait.PortraitFields;

namespace Likewise.Methods.Portrait;

/// <summary>A portrait's fields without a target, made into what paints a camera's frames as a job would paint a photo.</summary>
public sealed class LivePortrait
{
    private const int UsualFaces = 2, MostFaces = 8;

    // A frame has no file format and no time for the patch search.
    private static readonly string[] OnlyForJobs =
        [CommonOptions.Quality.Name, ClipOptions.Fps.Name, CommonOptions.FormatName, CommonOptions.OutputsName];

    private readonly MethodRequest _request;
    private readonly InputReader _reader;

    /// <summary>Reads only headers. A stored style may hold options that only a job uses, and these are passed over.</summary>
    /// <exception cref="BadInputException">A field is wrong.</exception>
    public LivePortrait(Form form, Limits limits, CancellationToken cancellation)
    {
        _request = MethodRequest.ForStyle(Method, form with { Values = [.. form.Values.Where(value => !IsOnlyForJobs(value.Field))] });
        _reader = new(limits, new() { Cancellation = cancellation }, new(), _request.Warn);
        _request.EnforceRules();
        PortraitSettings.Settle(_request);
        Options = PortraitSettings.Of(_request) with { MaxFaces = _request.Optional(Faces) ?? UsualFaces };
        if (Options.MaxFaces > MostFaces)
        {
            throw new BadInputException(Faces.Name, $"may be at most {MostFaces} in live frames");
        }

        Cost = PortraitPlanner.MeasureExample(_request, _reader);
    }

    public static Method Method { get; } = new PortraitMethod();

    public PortraitOptions Options { get; }

    /// <summary>What <see cref="PrepareStyle"/> takes.</summary>
    public Cost Cost { get; }

    public static bool IsOnlyForJobs(string field) =>
        OnlyForJobs.Contains(field) || Method.Inputs.Any(input => input.Name == field && !input.PartOfStyle);

    /// <exception cref="BadInputException">The painting is damaged, or has no face.</exception>
    public PortraitStyle PrepareStyle() => PortraitExample.Read(_request, _reader).Prepare(_reader.Compute);
}
