using System.IO.Compression;
using Likewise.Engine.Pixels;
using Likewise.Engine.Text;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Text;

/// <summary>A glyph for each entry of a zip or each character of the text, as a zip or a font.</summary>
internal sealed class GlyphSetWork(GlyphPlan plan, MethodRequest request, InputReader reader) : Work
{
    private readonly Lazy<TextExample> _example = reader.Later(Stage.Decode, () => TextExample.Read(request, reader));
    private TypedSet? _measured;

    private bool IsFont => request.Format != TextFields.Zip;

    public override JobPlan Check()
    {
        if (IsFont)
        {
            FontOutput.SettleOptions(request);
        }

        using GlyphSet set = OpenSet();
        IReadOnlyList<Size> sizes = set.Sizes;
        Cost font = IsFont ? new FontOutput(request, Measure(set)).Check(sizes) : default;
        if (set.Largest.Area <= plan.CheckedPixels)
        {
            sizes = set.Check(EffectFor(set).Scale, reader.Compute);
        }

        Estimate estimate = TextPlanner.EstimateFor(request, set.Field, _example.Value.Style.Size, [.. sizes], plan.Estimate.Check);
        return plan with { Estimate = estimate with { Job = estimate.Job + font }, MatchedFontSize = set.Typed?[0].MatchedFontSize };
    }

    public override void Run(RunContext context)
    {
        using GlyphSet set = OpenSet();
        ScaledEffect effect = EffectFor(set);
        TextStyle analysed = effect.Analyse(context.Compute);
        if (IsFont)
        {
            var font = new FontOutput(request, Measure(set));
            set.Paint(effect, analysed, context, font.Trim, font.Add);
            font.Write(context);
        }
        else
        {
            WriteZip(set, effect, analysed, context);
        }

        effect.AddSourceMaps(analysed, context);
    }

    private void WriteZip(GlyphSet set, ScaledEffect effect, TextStyle analysed, RunContext context)
    {
        using var zip = new ZipArchive(File.Create(context.AddOutput(RunContext.Result, TextFields.Zip)), ZipArchiveMode.Create);
        set.Paint(effect, analysed, context, (_, picture, _) => picture, (index, _, png) =>
        {
            using Stream entry = zip.CreateEntry(set.Names[index], CompressionLevel.NoCompression).Open();
            entry.Write(png);
        });
        if (set.Typed is not null)
        {
            using Stream entry = zip.CreateEntry(TypedSet.MetricsName).Open();
            Measure(set).WriteMetrics(entry, set.Names);
        }
    }

    private TypedSet Measure(GlyphSet set) =>
        _measured ??= new(set.Typed!, TypedText.Measure(request, reader.Compute.Cancellation));

    private GlyphSet OpenSet()
    {
        using StageClock.Scope decoding = reader.Clock.Enter(Stage.Decode);
        return request.OptionalFile(TextFields.Target) is { } file
            ? new(new TargetFile(request, reader, file, new(_example.Value.Source)), reader.Limits)
            : new(TypedText.ReadEachCharacter(request, reader, _example.Value.Source, plan));
    }

    private ScaledEffect EffectFor(GlyphSet set)
    {
        using StageClock.Scope synthesis = reader.Clock.Enter(Stage.Synthesis);
        return new(request, reader, _example.Value, () => set.FittingScale(_example.Value.Source, reader.Compute));
    }
}
