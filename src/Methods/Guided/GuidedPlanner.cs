using Likewise.Contracts;
using Likewise.Engine;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using static Likewise.Methods.Guided.GuidedFields;

namespace Likewise.Methods.Guided;

internal static class GuidedPlanner
{
    private const double SecondsPerPixelSweep = 25e-9;

    public static JobPlan Plan(MethodRequest request, InputReader reader)
    {
        IReadOnlyList<FormFile> sources = request.Files(Source), targets = request.Files(Target);
        SettleWeights(request, sources.Count);
        request.SettleStillFormat();
        int patchSize = request.Get(PatchSize);
        if (patchSize % 2 == 0)
        {
            throw new BadInputException(PatchSize.Name, $"{patchSize} is not odd");
        }

        StillHeader style = reader.Inspect(request.File(Style));
        Size target = reader.Inspect(targets[0]).Size;
        Cost decoding = style.Decoding + MeasureGuides(reader, sources, "the style", style.Size)
            + MeasureGuides(reader, targets, "the first target", target);
        InputReader.RequireSearchable(request.File(Style), style.Size, patchSize);
        InputReader.RequireSearchable(targets[0], target);
        int pictures = 1 + sources.Count;
        if (Math.Max(style.Size.Area, target.Area) * Image.Rgba * pictures > FeatureLayout.MaxMapBytes)
        {
            throw new BadInputException(Source.Name, $"{sources.Count} guide pairs are too many at this size; use fewer or smaller ones");
        }

        // A vote costs about a fifth of a search pass.
        double sweeps = (request.Optional(Votes) ?? (request.Quality == Quality.Best ? 10 : 4)) * (0.2 + (request.Optional(Passes) ?? 1));
        var synthesis = new Cost(
            SecondsPerPixelSweep * sweeps * target.Area * pictures, Synthesizer.EstimateMemory(style.Size, target, Image.Rgba * pictures));
        string? slowField = Array.Find<OptionSpec>([Votes, Passes], request.IsGiven)?.Name;
        return new(new Estimate(Target.Name, decoding + synthesis, decoding) { SlowField = slowField });
    }

    private static void SettleWeights(MethodRequest request, int pairs)
    {
        if (!request.IsGiven(Weight))
        {
            request.Settle(Weight, Enumerable.Repeat<object>(1.0 / pairs, pairs).ToArray());
        }

        double[] weights = [.. request.List<double>(Weight)];
        if (request.Get(StyleWeight) == 0 && !Array.Exists(weights, weight => weight > 0))
        {
            throw new BadInputException(Weight.Name, "every weight is 0, and so is the style's; nothing is left to match");
        }
    }

    /// <summary>Holds guides to the shape of another picture, and returns the cost of having them at its size.</summary>
    private static Cost MeasureGuides(InputReader reader, IReadOnlyList<FormFile> guides, string otherName, Size other)
    {
        Cost cost = default;
        foreach (FormFile file in guides)
        {
            StillHeader guide = reader.Inspect(file);
            InputReader.RequireShape(file, guide.Size, otherName, other);
            cost += guide.Decoding + new Cost(0, guide.Size == other ? 0 : Image.Rgba * other.Area);
        }

        return cost;
    }
}
