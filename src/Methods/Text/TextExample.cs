using System.Collections.Concurrent;
using System.Security.Cryptography;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Glyphs.Faces;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Methods.Files;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Text;

/// <summary>A plain glyph and the same with its effect, decoded. Jobs with the same files share one through the host's cache.</summary>
/// <param name="Source">The plain glyph, at the style's size.</param>
/// <param name="Style">The glyph with its effect.</param>
/// <param name="Guesses">What reading the two had to guess, which each job is told.</param>
/// <param name="CacheKey">All that it follows from, or null if it is not kept.</param>
internal sealed record TextExample(GlyphShape Source, Image Style, IReadOnlyList<TextExample.Guess> Guesses, string? CacheKey)
{
    public static TextExample Read(MethodRequest request, InputReader reader)
    {
        FormFile[] files = [request.File(TextFields.Style), .. request.Files(TextFields.Source)];
        TextExample example;
        if (reader.Cache is { } cache && files.Sum(file => new FileInfo(file.Path).Length) <= cache.MaxBytes)
        {
            string key = $"text {string.Join(' ', files.Select(HashOf))} {request.Optional(GlyphFields.SourceInk)} {IsPreset(request)}";
            example = cache.Get(key, () => Decode(request, reader, key), made => made.Source.Bytes + made.Style.Pixels.Length);
        }
        else
        {
            example = Decode(request, reader, key: null);
        }

        foreach (Guess guess in example.Guesses)
        {
            reader.Warn(files.First(file => file.Field == guess.Field), guess.Warning);
        }

        return example;
    }

    private static bool IsPreset(MethodRequest request) => request.Options[Presets.Field] is not null;

    private static TextExample Decode(MethodRequest request, InputReader reader, string? key)
    {
        FormFile style = request.File(TextFields.Style);
        FormFile? source = request.OptionalFile(TextFields.Source);
        ConcurrentQueue<Guess> guesses = [];
        reader = reader with { Warn = (file, warning) => guesses.Enqueue(new(file.Field, warning)) };
        var (shape, picture) = source is null ? Find(reader, style) : Fit(request, reader, source, style);
        return new(shape, picture, [.. guesses], key);
    }

    private static (GlyphShape Source, Image Style) Fit(MethodRequest request, InputReader reader, FormFile source, FormFile style)
    {
        Size size = reader.Inspect(style).Size;
        Image[] images = reader.Together(() => reader.Picture(style), () => reader.Guide(source, vectorSize: size));
        Image mask = reader.SourceGlyph(request, source, images[1]);

        using StageClock.Scope synthesis = reader.Clock.Enter(Stage.Synthesis);
        mask = GlyphMask.Resize(mask, size, reader.Compute)
            ?? throw InputReader.Refusal(source, $"has strokes too thin to show at the style's {size}");

        // A preset's effect was drawn from its source, which is thus exact.
        GlyphShape fitted = IsPreset(request) ? new(mask, reader.Compute) : EdgeFit.Correct(mask, images[0], reader.Compute);
        if (fitted.Mask != mask)
        {
            reader.Warn(source, new(
                "source_fitted",
                $"lay beside the style's edges, and was moved onto them, as the output {GlyphFields.SourceMaskOutput} shows"));
        }

        return (fitted, images[0]);
    }

    private static (GlyphShape Source, Image Style) Find(InputReader reader, FormFile style)
    {
        Image picture = reader.Picture(style);
        using StageClock.Scope synthesis = reader.Clock.Enter(Stage.Synthesis);
        Image mask = reader.FoundGlyph(style, FaceFinder.InStyle(picture, reader.Compute), GlyphFields.SourceMaskOutput);
        return (new(mask, reader.Compute), picture);
    }

    // Every key's jobs share the cache, so the hash must be one whose collisions nobody can make.
    private static string HashOf(FormFile file)
    {
        using FileStream content = File.OpenRead(file.Path);
        return Convert.ToHexString(SHA256.HashData(content));
    }

    internal sealed record Guess(string Field, MediaWarning Warning);
}
