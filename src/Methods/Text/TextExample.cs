using System.Collections.Concurrent;
using System.Security.Cryptography;
using Likewise.Engine.Glyphs;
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
        FormFile source = request.File(TextFields.Source), style = request.File(TextFields.Style);
        TextExample example;
        if (reader.Cache is { } cache && new FileInfo(source.Path).Length + new FileInfo(style.Path).Length <= cache.MaxBytes)
        {
            string key = $"text {HashOf(source)} {HashOf(style)} {request.Optional(GlyphFields.SourceInk)}";
            example = cache.Get(key, () => Decode(request, reader, key), made => made.Source.Bytes + made.Style.Pixels.Length);
        }
        else
        {
            example = Decode(request, reader, key: null);
        }

        foreach (Guess guess in example.Guesses)
        {
            reader.Warn(guess.Field == source.Field ? source : style, guess.Warning);
        }

        return example;
    }

    private static TextExample Decode(MethodRequest request, InputReader reader, string? key)
    {
        FormFile source = request.File(TextFields.Source), style = request.File(TextFields.Style);
        ConcurrentQueue<Guess> guesses = [];
        reader = reader with { Warn = (file, warning) => guesses.Enqueue(new(file.Field, warning)) };
        Size size = reader.Inspect(style).Size;
        Image[] images = reader.Together(() => reader.Picture(style), () => reader.Guide(source, vectorSize: size));
        Image mask = reader.SourceGlyph(request, source, images[1]);

        using StageClock.Scope synthesis = reader.Clock.Enter(Stage.Synthesis);
        mask = GlyphMask.Resize(mask, size, reader.Compute)
            ?? throw InputReader.Refusal(source, $"has strokes too thin to show at the style's {size}");
        return new(new(mask, reader.Compute), images[0], [.. guesses], key);
    }

    // Every key's jobs share the cache, so the hash must be one whose collisions nobody can make.
    private static string HashOf(FormFile file)
    {
        using FileStream content = File.OpenRead(file.Path);
        return Convert.ToHexString(SHA256.HashData(content));
    }

    internal sealed record Guess(string Field, MediaWarning Warning);
}
