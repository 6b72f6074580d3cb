using System.IO.Compression;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Text;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Media.Zips;
using Likewise.Methods.Files;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Running;

namespace Likewise.Methods.Text;

/// <summary>
/// Many targets for one style. They are read, painted and written a few at a time, so memory does not grow with their number.
/// </summary>
/// <param name="Names">Each result's name in the zip.</param>
/// <param name="Sizes">Each target's size.</param>
/// <param name="Masks">Reads the targets with the given indexes.</param>
internal sealed record GlyphSet(IReadOnlyList<string> Names, IReadOnlyList<Size> Sizes, Func<int[], Compute, Image[]> Masks)
{
    /// <summary>Small glyphs run side by side, one to a thread, up to this many pixels at once.</summary>
    private const long PixelsAtOnce = 2_000_000;

    private const int GlyphsPerWorker = 8;
    private const int ScaleSamples = 9;
    private const int MaxNameLength = 100;

    public Size Largest => Sizes.MaxBy(size => size.Area);

    /// <summary>Named by code point, because file systems confuse <c>a</c> with <c>A</c> and forbid <c>/</c>.</summary>
    public static GlyphSet Typed(IReadOnlyList<TypedText> characters) => new(
        [.. characters.Select(text => string.Join('_', text.Content.EnumerateRunes().Select(rune => $"U+{rune.Value:X4}")) + ".png")],
        [.. characters.Select(text => text.Size)],
        (indexes, _) => Array.ConvertAll(indexes, i => characters[i].Draw()));

    public static GlyphSet Zipped(TargetGlyphs targets, InputReader reader)
    {
        return WithZip(zip =>
        {
            if (zip.HasGuessedNames)
            {
                reader.Warn(targets.File, new("names_guessed", "has names that are not UTF-8, so they were read as code page 437"));
            }

            return new GlyphSet(
                ResultNames(zip.Names),
                [.. Enumerable.Range(0, zip.Names.Count).Select(i => zip.Read(i, targets.Measure))],
                (indexes, compute) =>
                    WithZip(reopened => Array.ConvertAll(indexes, i => reopened.Read(i, content => targets.Read(content, compute)))));
        });

        T WithZip<T>(Func<ZipReader, T> use) => InputReader.Read(targets.File, path =>
        {
            using var zip = new ZipReader(path, reader.Limits);
            return use(zip);
        });
    }

    /// <summary>Reads every target once, so that a bad one is refused before any work.</summary>
    public void Check(Compute compute)
    {
        foreach (int[] batch in Batches(compute))
        {
            compute.Cancellation.ThrowIfCancellationRequested();
            Masks(batch, compute);
        }
    }

    /// <summary>One magnification for the whole set: the median of a few glyphs' own.</summary>
    public double FittingScale(GlyphShape source, Compute compute)
    {
        int count = Math.Min(ScaleSamples, Names.Count);
        return Enumerable.Range(0, count)
            .Select(i => TextStyle.FittingScale(source, new(Masks([i * Names.Count / count], compute)[0], compute)))
            .Order()
            .ElementAt(count / 2);
    }

    public void Write(ScaledEffect effect, TextStyle style, RunContext context)
    {
        Compute compute = context.Compute, across = compute with { Threads = Workers(compute) };
        Compute within = compute with { Threads = compute.Threads / across.Threads, Progress = null };
        using var zip = new ZipArchive(File.Create(context.AddOutput(RunContext.Result, TextFields.Zip)), ZipArchiveMode.Create);
        foreach (int[] batch in Batches(compute))
        {
            Image[] images;
            using (context.Clock.Enter(Stage.Decode))
            {
                images = Masks(batch, compute);
            }

            across.For(batch.Length, i => images[i] = style.Apply(effect.Fit(images[i], within), images[i], within));
            using (context.Clock.Enter(Stage.Encode))
            {
                MemoryStream[] files = Array.ConvertAll(batch, _ => new MemoryStream());
                across.For(batch.Length, i => ImageEncoder.Write(images[i], files[i], "png", within));
                for (int i = 0; i < batch.Length; i++)
                {
                    using Stream entry = zip.CreateEntry(Names[batch[i]], CompressionLevel.NoCompression).Open();
                    files[i].WriteTo(entry);
                }
            }

            compute.Report((batch[^1] + 1.0) / Names.Count);
        }
    }

    // Whoever unpacks the result must get plain, distinct file names, whatever paths the upload held.
    private static string[] ResultNames(IReadOnlyList<string> paths)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return [.. paths.Select(Distinct)];

        string Distinct(string path)
        {
            var characters = Path.GetFileNameWithoutExtension(path).EnumerateRunes().Take(MaxNameLength).Select(rune => rune.ToString());
            string stem = string.Concat(characters.Select(text => char.IsControl(text[0]) || "<>:\"|?*".Contains(text[0]) ? "_" : text));
            string name = stem;
            for (int copy = 2; !taken.Add(name); copy++)
            {
                name = $"{stem}-{copy}";
            }

            return name + ".png";
        }
    }

    private int Workers(Compute compute) => (int)Math.Clamp(PixelsAtOnce / Largest.Area, 1, Math.Min(compute.Threads, Names.Count));

    private IEnumerable<int[]> Batches(Compute compute) =>
        Enumerable.Range(0, Names.Count).Chunk(Largest.Area > PixelsAtOnce ? 1 : GlyphsPerWorker * Workers(compute));
}
