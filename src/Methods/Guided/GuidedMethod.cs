using Likewise.Contracts;
using Likewise.Engine;
using Likewise.Engine.Filters;
using Likewise.Engine.Guided;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using static Likewise.Methods.Guided.GuidedFields;

namespace Likewise.Methods.Guided;

public sealed class GuidedMethod : Method
{
    /// <summary>The work, in pixels times guide pairs at normal quality, that takes a few seconds.</summary>
    private const long LongWork = 24_000_000;

    private const double SecondsPerPixelSweep = 25e-9;

    public override string Name => "guided";

    public override string Summary => "Paints a target from a style under any number of weighted guide pairs, as ebsynth does.";

    public override IReadOnlyList<InputSpec> Inputs { get; } = [Source, Style, Target];

    public override IReadOnlyList<OptionSpec> Options { get; } =
    [
        Weight, StyleWeight, Uniformity, PatchSize, CommonOptions.Quality, CommonOptions.Seed,
        PyramidLevels, Votes, Passes, StopThreshold, ExtraPass, CommonOptions.ImageFormat, Outputs,
    ];

    public override Work Prepare(MethodRequest request, InputReader reader)
    {
        IReadOnlyList<FormFile> sources = request.Files(Source), targets = request.Files(Target);
        double[] weights = Weights(request, sources.Count, targets.Count);
        SynthesisSettings settings = Settings(request);
        Size styleSize = reader.Measure(request.File(Style)), targetSize = reader.Measure(targets[0]);
        CheckSizes(request, reader, styleSize, targetSize);

        Image[] images = reader.Images([request.File(Style)], [.. sources, .. targets]), guides = images[1..];
        double sweeps = Math.Max(1, (settings.Votes ?? 1) * (settings.Passes ?? 1) / 2.0);
        double effort = (settings.Quality == Quality.Best ? 4 : 1) * sweeps * settings.PatchSize / 5;
        return new(context =>
        {
            var pairs = new Guide[weights.Length];
            for (int i = 0; i < pairs.Length; i++)
            {
                Image source = Resampler.Resize(guides[i], styleSize, context.Compute);
                pairs[i] = new(source, Resampler.Resize(guides[pairs.Length + i], targetSize, context.Compute), weights[i]);
            }

            var analogy = new Analogy(images[0], pairs) { StyleWeight = request.Get(StyleWeight) };
            AddOutputs(request, context, analogy, Synthesizer.Run(analogy, settings, context.Compute));
        })
        {
            IsLong = effort * targetSize.Area * (1 + weights.Length) > LongWork,
        };
    }

    public override void WarmUp() => WarmUps.Guided();

    private static double[] Weights(MethodRequest request, int pairs, int targets)
    {
        if (targets != pairs)
        {
            throw new BadInputException(
                Target.Name, $"each source needs one target, but there are {pairs} of source and {targets} of target");
        }

        double[] weights = [.. request.List<double>(Weight)];
        if (weights.Length == 0)
        {
            weights = new double[pairs];
            Array.Fill(weights, 1.0 / pairs);
            request.Settle(Weight, weights.Cast<object>().ToArray());
        }

        if (weights.Length != pairs)
        {
            throw new BadInputException(
                Weight.Name, $"give one for each guide pair or none, but there are {pairs} of source and {weights.Length} of weight");
        }

        return request.Get(StyleWeight) > 0 || Array.Exists(weights, weight => weight > 0)
            ? weights
            : throw new BadInputException(Weight.Name, "every weight is 0, and so is the style's; nothing is left to match");
    }

    private static SynthesisSettings Settings(MethodRequest request) => new()
    {
        Seed = request.Seed,
        Quality = request.Quality,
        PatchSize = request.Get(PatchSize) is var size && size % 2 == 1
            ? size
            : throw new BadInputException(PatchSize.Name, $"{size} is not odd"),
        Uniformity = request.Get(Uniformity),
        Levels = request.Optional(PyramidLevels),
        Votes = request.Optional(Votes),
        Passes = request.Optional(Passes),
        StopThreshold = request.Optional(StopThreshold),
        ExtraPass = request.Get(ExtraPass),
    };

    private static void CheckSizes(MethodRequest request, InputReader reader, Size styleSize, Size targetSize)
    {
        long decoded = styleSize.Area;
        foreach (var (input, other, otherSize) in new[] { (Source, "the style", styleSize), (Target, "the first target", targetSize) })
        {
            foreach (FormFile file in request.Files(input))
            {
                Size size = reader.Measure(file);
                InputReader.RequireShape(file, size, other, otherSize);
                decoded += size.Area + (size == otherSize ? 0 : otherSize.Area);
            }
        }

        InputReader.RequireSearchable(request.File(Style), styleSize, request.Get(PatchSize));
        InputReader.RequireSearchable(request.File(Target), targetSize);
        int pairs = request.Files(Source).Count;
        if (Math.Max(styleSize.Area, targetSize.Area) * Image.Rgba * (1 + pairs) > FeatureLayout.MaxMapBytes)
        {
            throw new BadInputException(Source.Name, $"{pairs} guide pairs are too many at this size; use fewer or smaller ones");
        }

        // A vote costs about a fifth of a search pass.
        double sweeps = (request.Optional(Votes) ?? (request.Quality == Quality.Best ? 10 : 4)) * (0.2 + (request.Optional(Passes) ?? 1));
        OptionSpec? costly = Array.Find<OptionSpec>([Votes, Passes], request.IsGiven);
        reader.RequireTime(costly?.Name ?? Target.Name, SecondsPerPixelSweep * sweeps * targetSize.Area * (1 + pairs));
        reader.RequireMemory(
            Target.Name, (decoded * Image.Rgba) + Synthesizer.EstimateMemory(styleSize, targetSize, Image.Rgba * (1 + pairs)),
            preparingBytes: decoded * InputReader.BytesPerDecodedPixel);
    }

    private static void AddOutputs(MethodRequest request, RunContext context, Analogy analogy, Synthesis synthesis)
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
            context.AddImage(ErrorOutput, (costs = new(analogy, synthesis, context.Compute)).ToPicture());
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
