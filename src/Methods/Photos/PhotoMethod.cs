using Likewise.Contracts;
using Likewise.Media;
using Likewise.Media.Metadata;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Photos;

/// <summary>
/// What every method that restyles a photo does beside its own work: it takes a zip of photos as a batch, and a photo's credit and
/// resolution go into its result.
/// </summary>
internal sealed class PhotoMethod(Method method) : Method
{
    public const string TargetField = "target", Zip = "zip";

    public static BooleanOption Batch { get; } = new(
        "batch", null,
        "Whether a zip or a folder holds separate photos, each painted by itself, or a clip's frames. By default its files decide.");

    public override string Name => method.Name;

    public override string Summary => method.Summary;

    public override IReadOnlyList<InputSpec> Inputs => field ??= [.. method.Inputs.Select(TakingZips)];

    public override IReadOnlyList<OptionSpec> Options => field ??=
        [.. method.Options.Select(GivingZips), .. TakesClips(method) ? [Batch] : Array.Empty<OptionSpec>()];

    public override IReadOnlyList<FieldRule> Rules => field ??= [.. BatchRules.Of(this), .. method.Rules];

    public static bool TakesClips(Method method) => TargetOf(method).Kinds.HasFlag(FileKinds.Video);

    public static InputSpec TargetOf(Method method) => method.Inputs.First(input => input.Name == TargetField);

    public override JobPlan Plan(MethodRequest request, InputReader reader) =>
        BatchPlanner.IsBatch(request, reader) ? BatchPlanner.Plan(request, reader) : method.Plan(request, reader);

    public override Work Open(JobPlan plan, MethodRequest request, InputReader reader)
    {
        if (plan is BatchPlan batch)
        {
            return new BatchWork(batch, request, reader with { Batch = [] });
        }

        Work work = method.Open(plan, request, reader);
        return plan.Clips.ContainsKey(TargetField) ? work : new PhotoWork(work, request.File(TargetOf(this)));
    }

    public override void WarmUp() => method.WarmUp();

    private static InputSpec TakingZips(InputSpec input) => input.Name == TargetField
        ? input with { Kinds = input.Kinds | FileKinds.Zip, Description = $"{input.Description} A zip of photos is a batch." }
        : input;

    private static OptionSpec GivingZips(OptionSpec option) =>
        option is ChoiceOption { Name: CommonOptions.FormatName } format && !format.Choices.Contains(Zip)
            ? format with { Choices = [.. format.Choices, Zip], Description = $"{format.Description} A batch gives a `zip`." }
            : option;

    private sealed class PhotoWork(Work work, FormFile photo) : Work
    {
        public override JobPlan Check() => work.Check();

        public override void Run(RunContext context)
        {
            // Loading the library takes longer than reading, so that goes on beside the painting.
            context.ResultMetadata = Task.Run(() =>
            {
                using FileStream content = File.OpenRead(photo.Path);
                return MetadataReader.Read(content);
            });
            work.Run(context);
        }
    }
}
