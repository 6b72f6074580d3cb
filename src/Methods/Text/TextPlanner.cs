using Likewise.Contracts;
using Likewise.Engine;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Text;
using Likewise.Media;
using Likewise.Media.Zips;
using Likewise.Methods.Files;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.Text.TextFields;

namespace Likewise.Methods.Text;

internal static class TextPlanner
{
    private const double SecondsPerPixel = 0.5e-6, SecondsPerEnlargedPixel = 0.05e-6, BestFactor = 3;

    /// <summary>The face is searched for at one size, whatever the style's.</summary>
    private static readonly Cost FindingFace = new(0.6, 40_000_000);

    public static GlyphPlan Plan(MethodRequest request, InputReader reader)
    {
        FormFile? file = request.OptionalFile(Target);
        bool isZip = file is not null && InputReader.Read(file, FileTypes.Of) == FileType.Zip;
        bool isSet = IsSet(request.SettleFormat(isZip ? Zip : "png"));
        StillHeader style = reader.Inspect(request.File(Style));
        Cost source = FindingFace;
        if (request.OptionalFile(Source) is { } given)
        {
            source = reader.Inspect(given, style.Size).Decoding;
            InputReader.RequireShape(given, reader.Inspect(given).Size, "the style", style.Size);
        }

        RequireSearchable(Style.Name, style.Size);
        StillHeader[] targets =
            isSet && file is not null ? InspectZip(request, reader, file) : [TargetGlyph.Inspect(request, reader, file)];
        var sizes = new Size[targets.Length];
        (Cost checkingTargets, long mostPixels) = (default, 0);
        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = targets[i].Size;
            checkingTargets = checkingTargets.Then(targets[i].Decoding);
            mostPixels = Math.Max(mostPixels, sizes[i].Area);
        }

        Cost check = style.Decoding + source + TargetGlyph.CostOfShape(style.Size) + checkingTargets;
        Estimate estimate = EstimateFor(request, file?.Field ?? TypedText.Text.Name, style.Size, file is null ? [] : sizes, check);
        int? frames = null;
        if (isSet)
        {
            frames = file is null ? TypedText.Characters(request).Count : targets.Length;
        }

        return new(estimate, CheckedPixels: mostPixels) { Frames = frames };
    }

    /// <summary>The estimate for targets of these sizes, which are painted one after another.</summary>
    public static Estimate EstimateFor(MethodRequest request, string field, Size style, ReadOnlySpan<Size> targets, Cost check)
    {
        (long pixels, Size largest) = (0, default);
        foreach (Size target in targets)
        {
            RequireSearchable(field, target);
            pixels += target.Area;
            largest = target.Area > largest.Area ? target : largest;
        }

        // A magnified effect is synthesized small, and enlarged.
        double magnified = Math.Pow(Math.Max(1, request.Optional(EffectScale) ?? 1), 2);
        double effort = request.Quality == Quality.Best ? BestFactor : 1;
        var synthesis = new Cost(
            (SecondsPerPixel * effort * (style.Area + (pixels / magnified))) + (SecondsPerEnlargedPixel * pixels),
            TextStyle.EstimateMemory(style, largest));
        Cost job = request.IsGiven(TypedText.Text) ? synthesis : check.Then(synthesis);
        return new(style.Area > largest.Area ? Style.Name : field, job, check);
    }

    private static StillHeader[] InspectZip(MethodRequest request, InputReader reader, FormFile file) => InputReader.Read(file, path =>
    {
        using var zip = new ZipReader(path, reader.Limits);
        if (zip.HasGuessedNames)
        {
            reader.Warn(file, new("names_guessed", "has names that are not UTF-8, so they were read as code page 437"));
        }

        var headers = new StillHeader[zip.Names.Count];
        for (int i = 0; i < headers.Length; i++)
        {
            reader.Compute.Cancellation.ThrowIfCancellationRequested();
            headers[i] = zip.Read(i, content => TargetGlyph.Inspect(request, reader, content));
        }

        return headers;
    });

    private static void RequireSearchable(string field, Size size)
    {
        if (size.LongSide > FeatureMap.MaxSide)
        {
            string remedy = field == TypedText.Text.Name ? "; break it into lines or lower fontSize" : "";
            throw new BadInputException(field, $"is {size}, but no side may exceed {FeatureMap.MaxSide} pixels{remedy}");
        }
    }
}
