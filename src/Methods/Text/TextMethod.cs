using Likewise.Contracts;
using Likewise.Engine;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Text;
using Likewise.Media;
using Likewise.Methods.Files;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using static Likewise.Methods.Text.TextFields;

namespace Likewise.Methods.Text;

public sealed class TextMethod : Method
{
    /// <summary>The pixels that take a few seconds at normal quality.</summary>
    private const long LongWork = 3_000_000;

    private const double SecondsPerPixel = 1e-6;

    /// <summary>What a picture, its mask and its shape take together.</summary>
    private const long BytesPerGlyphPixel = 40;

    /// <summary>The largest word whose shape is found while its job is being stored: about 20 ms and 10 MB.</summary>
    private const long SmallWord = 500_000;

    private volatile RecentCache? _cache;

    public override string Name => "text";

    public override string Summary => "Draws any word or glyph in the style of one designed glyph.";

    public override IReadOnlyList<InputSpec> Inputs { get; } = [Source, Style, Target, TypedText.Font];

    public override IReadOnlyList<OptionSpec> Options { get; } =
    [
        CommonOptions.Preset("text"), .. GlyphFields.Options, .. EffectOptions,
    ];

    public override Work Prepare(MethodRequest request, InputReader reader)
    {
        bool isTyped = TypedText.IsRequested(request, Target);
        bool isSet = SettleFormat(request, isTyped) == Zip;
        RefuseIdleOptions(request);
        var kept = new KeptWork(_cache, request);
        Example example = ReadExample(request, reader, kept);
        return isSet ? PrepareSet(request, reader, kept, example, isTyped) : PrepareOne(request, reader, kept, example, isTyped);
    }

    public override void WarmUp() => WarmUps.Text();

    /// <summary>
    /// Keeps the examples that were used lately, and their analyses, in up to so many bytes. A target that submission has prepared
    /// is kept too, until it is run.
    /// </summary>
    public void KeepStyles(long bytes) => _cache = bytes > 0 ? new(bytes) : null;

    private static Work PrepareOne(MethodRequest request, InputReader reader, KeptWork kept, Example example, bool isTyped)
    {
        string field = isTyped ? TypedText.Text.Name : Target.Name;
        string? key = kept.Key(example.Key, [Target, TypedText.Font], [.. GlyphFields.Options, EffectScale]);
        bool isHandedOn = key is not null && !reader.AlreadyChecked;
        var (mask, shape, effect) = kept.Get(key, () => ReadTarget(request, reader, example, field, isHandedOn));
        kept.Forget(reader.AlreadyChecked ? key : null);

        // A target that was kept has not asked this host for its room.
        Size size = mask.Size;
        RequireRoom(reader, field, example.Style.Size, size);
        return new(context =>
        {
            TextStyle analysed = effect.Analyse(request, kept, context.Compute);
            GlyphShape target = shape.GetAwaiter().GetResult();
            context.AddImage(RunContext.Result, analysed.Apply(target, mask, context.Compute.Step(0.1, 1)), request.Format!);
            if (request.WantsOutput(DistanceOutput))
            {
                AddMap(context, DistanceOutput, analysed.DistanceMap(target, context.Compute), size);
            }

            if (request.WantsOutput(GlyphFields.TargetMaskOutput))
            {
                context.AddImage(GlyphFields.TargetMaskOutput, mask);
            }

            AddSourceMaps(request, context, analysed, effect, example.Style.Size);
        })
        {
            IsLong = IsLong(request, effect.Source.Size.Area + effect.Fitted(size).Area),
        };
    }

    private static FittedTarget ReadTarget(MethodRequest request, InputReader reader, Example example, string field, bool isHandedOn)
    {
        GlyphShape source = example.Source;
        TypedText? typed = field == Target.Name ? null : TypedText.Read(request, reader, source);
        TargetGlyphs? file = typed is null ? new(request, reader, request.File(Target), new(source)) : null;
        RequireRoom(reader, field, example.Style.Size, typed?.Size ?? file!.Measure());
        Image mask = typed?.Draw() ?? file!.Read();

        using StageClock.Scope synthesis = reader.Clock.Enter(Stage.Synthesis);
        var whole = new Lazy<GlyphShape>(() => new(mask, reader.Compute));
        double scale = SettleScale(request, () => typed?.Scale ?? TextStyle.FittingScale(source, whole.Value));
        var effect = new ScaledEffect(example, scale, reader.Compute);

        // Storing a job mostly waits for the disk, which leaves a core free. The task outlives the request, so nothing cancels it.
        return isHandedOn && typed is not null && !effect.ShrinksTargets && mask.Size.Area <= SmallWord
            ? new(mask, Task.Run(() => new GlyphShape(mask, new() { Threads = 1 })), effect)
            : new(mask, Task.FromResult(effect.ShrinksTargets ? effect.Fit(mask, reader.Compute) : whole.Value), effect);
    }

    private static Work PrepareSet(MethodRequest request, InputReader reader, KeptWork kept, Example example, bool isTyped)
    {
        var (source, style, _) = example;
        if (Array.Find([DistanceOutput, GlyphFields.TargetMaskOutput], request.WantsOutput) is { } output)
        {
            throw new BadInputException(Outputs.Name, $"{output} is for one target, not for a set");
        }

        IReadOnlyList<TypedText>? typed = isTyped ? TypedText.ReadEachCharacter(request, reader, source) : null;
        GlyphSet set = typed is null
            ? GlyphSet.Zipped(new(request, reader, request.File(Target), new(source)), reader)
            : GlyphSet.Typed(typed);
        string field = isTyped ? TypedText.Text.Name : Target.Name;
        reader.RequireTime(field, SecondsPerPixel * set.Sizes.Sum(size => size.Area));
        RequireRoom(reader, field, style.Size, set.Largest);
        RequireRoom(reader, field, style.Size, set.Sizes.MaxBy(size => size.LongSide));
        if (!reader.AlreadyChecked)
        {
            set.Check(reader.Compute);
        }

        using StageClock.Scope synthesis = reader.Clock.Enter(Stage.Synthesis);
        var effect = new ScaledEffect(
            example, SettleScale(request, () => typed?[0].Scale ?? set.FittingScale(source, reader.Compute)), reader.Compute);
        return new(context =>
        {
            TextStyle analysed = effect.Analyse(request, kept, context.Compute);
            set.Write(effect, analysed, context);
            AddSourceMaps(request, context, analysed, effect, example.Style.Size);
        })
        {
            IsLong = IsLong(request, effect.Source.Size.Area + set.Sizes.Sum(size => size.Area)),
            Frames = set.Names.Count,
        };
    }

    private static string SettleFormat(MethodRequest request, bool isTyped)
    {
        bool isZip = !isTyped && InputReader.Read(request.File(Target), FileTypes.Of) == FileType.Zip;
        string format = request.Format ?? (isZip ? Zip : "png");
        if (!isTyped && isZip != (format == Zip))
        {
            throw new BadInputException(
                Format.Name, isZip ? $"a zip of targets gives a zip, not {format}" : "zip needs text or a zip of targets");
        }

        request.Settle(Format, format);
        return format;
    }

    private static double SettleScale(MethodRequest request, Func<double> fitting)
    {
        double scale = request.Optional(EffectScale) ?? Math.Clamp(Math.Round(fitting(), 2), EffectScale.Minimum, EffectScale.Maximum);
        request.Settle(EffectScale, scale);
        return scale;
    }

    private static Example ReadExample(MethodRequest request, InputReader reader, KeptWork kept)
    {
        FormFile source = request.File(Source), style = request.File(Style);
        Size size = reader.Measure(style);
        InputReader.RequireShape(source, reader.Measure(source), "the style", size);
        RequireRoom(reader, Style.Name, size, size);
        string? key = kept.Key("", [Source, Style], [GlyphFields.SourceInk]);
        return kept.Get(key, () =>
        {
            Image[] images = reader.Together(() => reader.Picture(style), () => reader.Guide(source, vectorSize: size));
            Image picture = images[0], mask = reader.SourceGlyph(request, source, images[1]);

            using StageClock.Scope synthesis = reader.Clock.Enter(Stage.Synthesis);
            mask = GlyphMask.Resize(mask, size, reader.Compute)
                ?? throw InputReader.Refusal(source, $"has strokes too thin to show at the style's {size}");
            return new Example(new(mask, reader.Compute), picture, key);
        });
    }

    private static void RequireRoom(InputReader reader, string field, Size style, Size target)
    {
        if (target.LongSide > FeatureMap.MaxSide)
        {
            string remedy = field == TypedText.Text.Name ? "; break it into lines or lower fontSize" : "";
            throw new BadInputException(field, $"is {target}, but no side may exceed {FeatureMap.MaxSide} pixels{remedy}");
        }

        reader.RequireTime(field, SecondsPerPixel * (style.Area + target.Area));
        reader.RequireMemory(field, TextStyle.EstimateMemory(style, target), BytesPerGlyphPixel * (style.Area + target.Area));
    }

    private static bool IsLong(MethodRequest request, long pixels) => pixels * (request.Quality == Quality.Best ? 3 : 1) > LongWork;

    private static void AddSourceMaps(MethodRequest request, RunContext context, TextStyle analysed, ScaledEffect effect, Size size)
    {
        if (request.WantsOutput(SourceDistanceOutput))
        {
            AddMap(context, SourceDistanceOutput, analysed.DistanceMap(effect.Source, context.Compute), size);
        }

        if (request.WantsOutput(GlyphFields.SourceMaskOutput))
        {
            AddMap(context, GlyphFields.SourceMaskOutput, effect.Source.Mask, size);
        }

        if (request.WantsOutput(ScaleOutput))
        {
            AddMap(context, ScaleOutput, analysed.ScaleMap(context.Compute), size);
        }
    }

    private static void AddMap(RunContext context, string name, Image map, Size size) =>
        context.AddImage(name, Resampler.Resize(map, size, context.Compute));

    /// <summary>A target's mask, and its shape at the size at which it is synthesized.</summary>
    private sealed record FittedTarget(Image Mask, Task<GlyphShape> Shape, ScaledEffect Effect) : IKept
    {
        public long Bytes => Mask.Size.Area + GlyphShape.BytesAt(Effect.Fitted(Mask.Size)) + Effect.Bytes;
    }
}
