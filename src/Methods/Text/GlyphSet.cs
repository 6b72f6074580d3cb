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
internal sealed class GlyphSet : IDisposable
{
    /// <summary>Small glyphs run side by side, one to a thread, up to this many pixels at once.</summary>
    private const long PixelsAtOnce = 2_000_000;

    private const int GlyphsPerWorker = 8;
    private const int ScaleSamples = 9;

    private readonly TargetFile? _file;
    private readonly ZipReader? _zip;

    /// <summary>Results are named by code point, because file systems confuse <c>a</c> with <c>A</c> and forbid <c>/</c>.</summary>
    public GlyphSet(IReadOnlyList<TypedText> characters)
    {
        (Typed, Sizes) = (characters, [.. characters.Select(text => text.Size)]);
        Names =
            [.. characters.Select(text => string.Join('_', text.Content.EnumerateRunes().Select(rune => $"U+{rune.Value:X4}")) + ".png")];
        Largest = Sizes.MaxBy(size => size.Area);
    }

    public GlyphSet(TargetFile file, Limits limits)
    {
        (_file, _zip) = (file, InputReader.Read(file.File, path => new ZipReader(path, limits)));
        try
        {
            Names = Array.ConvertAll(ResultNames.StemsOf(_zip.Names), stem => $"{stem}.png");
            Sizes = [.. Enumerable.Range(0, Names.Count).Select(i => ReadEntry(i, file.Measure))];
            Largest = Sizes.MaxBy(size => size.Area);
        }
        catch
        {
            _zip.Dispose();
            throw;
        }
    }

    public IReadOnlyList<TypedText>? Typed { get; }

    /// <summary>Each result's name in a zip.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The field to blame for its size.</summary>
    public string Field => _file?.File.Field ?? TypedText.Text.Name;

    /// <summary>Each target's size, without the room that a cropped one gets.</summary>
    public IReadOnlyList<Size> Sizes { get; }

    public Size Largest { get; }

    /// <summary>Reads every target once, so that a bad one is refused before any work, and returns the results' sizes.</summary>
    public Size[] Check(double scale, Compute compute)
    {
        var sizes = new Size[Sizes.Count];
        for (int i = 0; i < sizes.Length; i++)
        {
            compute.Cancellation.ThrowIfCancellationRequested();
            Image mask = Mask(i, compute);
            sizes[i] = MissingRoom(mask, scale).Enlarge(mask.Size);
        }

        return sizes;
    }

    /// <summary>One magnification for the whole set: the font size's, or the median of a few glyphs' own.</summary>
    public double FittingScale(GlyphShape source, Compute compute)
    {
        if (Typed is not null)
        {
            return Typed[0].Scale;
        }

        int count = Math.Min(ScaleSamples, Sizes.Count);
        return Enumerable.Range(0, count)
            .Select(i => Mask(i * Sizes.Count / count, compute))
            .Select(mask => TextStyle.FittingScale(source, ScaledEffect.Measured(mask, _file!.NeedsRoom(mask), compute)))
            .Order()
            .ElementAt(count / 2);
    }

    public void Dispose() => _zip?.Dispose();

    /// <param name="effect">Fits each target.</param>
    /// <param name="style">Paints it.</param>
    /// <param name="context">Is told the progress.</param>
    /// <param name="trim">Takes an index, the picture and its mask, on any thread, and returns what is to be kept.</param>
    /// <param name="take">Takes an index, the size of what was kept and its PNG, in order.</param>
    public void Paint(
        ScaledEffect effect, TextStyle style, RunContext context, Func<int, Image, Image, Image> trim, Action<int, Size, byte[]> take)
    {
        Compute compute = context.Compute, across = compute with { Threads = Workers(compute) };
        Compute within = compute with { Threads = compute.Threads / across.Threads, Progress = null };
        foreach (int[] batch in Batches(compute))
        {
            Image[] images;
            using (context.Clock.Enter(Stage.Decode))
            {
                images = Array.ConvertAll(batch, i => Mask(i, compute));
            }

            images = Array.ConvertAll(images, mask => MissingRoom(mask, effect.Scale).Enlarge(mask));
            across.For(batch.Length, i =>
            {
                Image mask = images[i];
                Image painted = style.Apply(new(effect.Fit(mask, within), within), mask, Typed?[batch[i]].Lines, within);
                images[i] = trim(batch[i], painted, mask);
            });
            using (context.Clock.Enter(Stage.Encode))
            {
                MemoryStream[] files = Array.ConvertAll(batch, _ => new MemoryStream());
                across.For(batch.Length, i => ImageEncoder.Write(images[i], files[i], "png", within));
                for (int i = 0; i < batch.Length; i++)
                {
                    take(batch[i], images[i].Size, files[i].ToArray());
                }
            }

            compute.Report((batch[^1] + 1.0) / Sizes.Count);
        }
    }

    private T ReadEntry<T>(int index, Func<Stream, T> read) => InputReader.Read(_file!.File, _ => _zip!.Read(index, read));

    private Image Mask(int index, Compute compute) => Typed?[index].Draw() ?? ReadEntry(index, content => _file!.Read(content, compute));

    private Margins MissingRoom(Image mask, double scale) => _file?.MissingRoom(mask, scale) ?? default;

    private int Workers(Compute compute) => (int)Math.Clamp(PixelsAtOnce / Largest.Area, 1, Math.Min(compute.Threads, Sizes.Count));

    private IEnumerable<int[]> Batches(Compute compute) =>
        Enumerable.Range(0, Sizes.Count).Chunk(Largest.Area > PixelsAtOnce ? 1 : GlyphsPerWorker * Workers(compute));
}
