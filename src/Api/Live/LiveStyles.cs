using Likewise.Api.Access;
using Likewise.Api.Files;
using Likewise.Api.Forms;
using Likewise.Api.Jobs;
using Likewise.Api.Styles;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Portrait;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using Likewise.Service.Blobs;
using Likewise.StyleBlit;

namespace Likewise.Api.Live;

/// <summary>
/// Turns a session's settings into a painter. They are a portrait job's fields without a target, and the method itself checks them and
/// prepares the style, so that the camera paints what a job would.
/// </summary>
internal sealed class LiveStyles(
    IReadOnlyList<Method> methods, StyleLibrary styles, FileReferences references, InputChecks checks, Scratch scratch, Limits limits,
    ApiSettings settings)
{
    private const string MethodName = "portrait", StyleFile = "styleFile";
    private const int UsualFaces = 2, MostFaces = 8;

    // A frame has no file format and no time for the patch search.
    private static readonly string[] OnlyForJobs = ["quality", "fps", CommonOptions.FormatName, CommonOptions.OutputsName];

    public async Task<LivePainter> PrepareAsync(byte[] json, HttpRequest request, CancellationToken cancellation)
    {
        (Method method, string owner) = (methods.Named(MethodName), Gate.OwnerOf(request));
        using TemporaryFolder folder = scratch.NewFolder();
        var sent = new SentForm(folder.Path, [method]);
        JsonBody.Read(json, sent);
        if (sent.Form.Values.Select(value => value.Field).Concat(sent.Form.Files.Select(file => file.Field)).FirstOrDefault(field =>
            OnlyForJobs.Contains(field) || method.Inputs.Any(input => input.Name == field && !input.PartOfStyle)) is { } idle)
        {
            throw new BadInputException(idle, "applies to a job, not to live frames");
        }

        Form form = (await references.ResolveAsync(sent, request)).Without(JobFields.StyleId);
        if (sent.Form.Single(JobFields.StyleId) is { } id)
        {
            form = await styles.ApplyAsync(owner, id.Trim(), method, form, folder.Path, cancellation);
        }

        return await checks.RunAsync(owner, reserve => Prepare(method, form, folder["made"], reserve, cancellation), cancellation);
    }

    private LivePainter Prepare(Method method, Form form, string folder, Func<long, bool> reserve, CancellationToken cancellation)
    {
        FormValue[] values = [.. form.Values.Where(value => !OnlyForJobs.Contains(value.Field))];

        // The method needs someone to paint, and a preset's sitter is always at hand.
        FormFile sitter = Presets.Files(MethodName, Presets.Names(MethodName)[0]).First(file => file.Field == "style");
        var request = new MethodRequest(
            method, new([.. values, new(CommonOptions.OutputsName, StyleFile)], [.. form.Files, sitter with { Field = "target" }]));
        int faces = request.Options["faces"] as int? ?? UsualFaces;
        if (faces > MostFaces)
        {
            throw new BadInputException("faces", $"may be at most {MostFaces} in live frames");
        }

        var runner =
            new MethodRunner(request, limits, new() { Cancellation = cancellation }, new Allowance(reserve), alreadyChecked: false);
        using FileStream prepared = File.OpenRead(runner.RunAll(folder)[^1].Path);
        var options = new PortraitOptions
        {
            Mode = Choice<PortraitMode>("mode"),
            Colors = Choice<PortraitColors>("colors"),
            MaxFaces = faces,
            Chunks = new()
            {
                Threshold = Number("threshold"),
                Growth = Choice<ChunkGrowth>("growth"),
                BoxSize = Number("boxSize"),
                VoteRadius = Number("voteRadius"),
                Seed = request.Seed,
            },
        };
        var tracker = new FaceTracker(FaceModel.Default, new() { MaxFaces = faces });
        return new(tracker, new(PortraitStyle.Load(prepared), options), settings.MaxLivePixels);

        int Number(string name) => (int)request.Options[name]!;

        T Choice<T>(string name)
            where T : struct, Enum => request.Choice<T>(method.Options.OfType<ChoiceOption>().First(option => option.Name == name));
    }

    private sealed class Allowance(Func<long, bool> reserve) : IAllowance
    {
        public void AllowWork(string field, double coreSeconds)
        {
            // The sitter is always the same, and a style's time is bounded by its memory.
        }

        public void AllowMemory(long jobBytes, long preparingBytes)
        {
            if (!reserve(preparingBytes))
            {
                throw new BadInputException("style", "has more pixels than the API may decode; shrink it for live frames");
            }
        }
    }
}
