using Likewise.Engine.Filters;
using Likewise.Engine.Guided;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.Guided.GuidedFields;

namespace Likewise.Methods.Guided;

internal sealed class GuidedWork(JobPlan plan, MethodRequest request, InputReader reader) : Work
{
    /// <summary>The style, the sources and the targets.</summary>
    private readonly Lazy<Image[]> _images = reader.Later(
        Stage.Decode, () => reader.Images([request.File(Style)], [.. request.Files(Source), .. request.Files(Target)]));

    public override JobPlan Check()
    {
        _ = _images.Value;
        return plan;
    }

    public override void Run(RunContext context)
    {
        IReadOnlyList<double> weights = request.List<double>(Weight);
        Image style = _images.Value[0];
        Image[] sources = _images.Value[1..^weights.Count], targets = _images.Value[^weights.Count..];
        var pairs = new Guide[weights.Count];
        for (int i = 0; i < pairs.Length; i++)
        {
            Image source = Resampler.Resize(sources[i], style.Size, context.Compute);
            pairs[i] = new(source, Resampler.Resize(targets[i], targets[0].Size, context.Compute), weights[i]);
        }

        var analogy = new Analogy(style, pairs) { StyleWeight = request.Get(StyleWeight) };
        AddOutputs(context, analogy, Synthesizer.Run(analogy, Settings(), context.Compute));
    }

    private SynthesisSettings Settings() => new()
    {
        Seed = request.Seed,
        Quality = request.Quality,
        PatchSize = request.Get(PatchSize),
        Uniformity = request.Get(Uniformity),
        Levels = request.Optional(PyramidLevels),
        Votes = request.Optional(Votes),
        Passes = request.Optional(Passes),
        StopThreshold = request.Optional(StopThreshold),
        ExtraPass = request.Get(ExtraPass),
    };

    private void AddOutputs(RunContext context, Analogy analogy, Synthesis synthesis)
    {
        context.AddImage(RunContext.Result, synthesis.Result, request.Format!);
        if (request.WantsOutput(MatchesOutput))
        {
            context.AddImage(MatchesOutput, MatchMap.Preview(synthesis.Matches, context.Compute));
        }

        if (request.WantsOutput(CoordinatesOutput))
        {
            context.AddImage(CoordinatesOutput, MatchMap.Exact(synthesis.Matches, context.Compute));
        }

        MatchCosts? costs = null;
        if (request.WantsOutput(ErrorOutput))
        {
            costs = new(analogy, synthesis, context.Compute);
            context.AddImage(ErrorOutput, costs.ToPicture());
        }

        if (request.WantsOutput(CostsOutput))
        {
            float[] values = (costs ?? new(analogy, synthesis, context.Compute)).Values;
            using var file = new BinaryWriter(File.Create(context.AddOutput(CostsOutput, "bin")));
            file.Write(values.LongLength);
            Array.ForEach(values, file.Write);
        }
    }
}
