using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search.Kernels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Search;

/// <summary>Paints a target from a field's matches: each pixel becomes the mean of the source patches that cover it.</summary>
internal sealed class Voter
{
    private readonly int _pixelBytes;
    private readonly Divisors?[] _divisors;

    /// <param name="field">The matches, which may change between votes.</param>
    /// <param name="pixelBytes">The <see cref="FeatureMap.PixelBytes"/> of the maps.</param>
    /// <param name="styleChannels">How many bytes at the start of each pixel to write. The rest, the guides, stay.</param>
    public Voter(MatchField field, int pixelBytes, int styleChannels)
    {
        (Field, _pixelBytes) = (field, pixelBytes);
        _divisors = new Divisors?[field.PatchSize + 1];
        ArgumentOutOfRangeException.ThrowIfGreaterThan(styleChannels, pixelBytes);
        if (styleChannels < pixelBytes)
        {
            StyleBytes = new byte[field.Target.Width * pixelBytes];
            for (int start = 0; start < StyleBytes.Length; start += pixelBytes)
            {
                Unsafe.InitBlockUnaligned(ref StyleBytes[start], 0xFF, (uint)styleChannels);
            }
        }
    }

    public MatchField Field { get; }

    /// <summary>A mask over a row, set in the bytes to write. Null where all are written.</summary>
    public byte[]? StyleBytes { get; }

    /// <summary>Paints a new image from any image of the source's size.</summary>
    public static Image Paint(MatchField field, Image style, Compute compute) =>
        Paint(field, FeatureMap.Of(style, field.PatchSize, compute), style.Channels, compute);

    /// <summary>The same from the first channels of a map.</summary>
    public static Image Paint(MatchField field, FeatureMap style, int channels, Compute compute)
    {
        var voter = new Voter(field, style.PixelBytes, style.PixelBytes);
        if (channels == style.PixelBytes)
        {
            var picture = Image.Uninitialized(field.Target, channels);
            voter.Vote(style, picture.Pixels, compute);
            return picture;
        }

        var target = new FeatureMap(field.Target, channels, 1);
        voter.Vote(style, target, compute);
        return target.ToImage(channels, compute);
    }

    /// <summary>Paints over the pixels of a picture that has as many channels as the source has bytes.</summary>
    public unsafe void Vote(FeatureMap source, ArraySegment<byte> pixels, Compute compute)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(pixels.Count, Field.Target.Area * _pixelBytes);
        fixed (byte* pinned = pixels.Array)
        {
            Vote(source, new FeatureMap(pixels, Field.Target, _pixelBytes), compute);
        }
    }

    public void Vote(FeatureMap source, FeatureMap target, Compute compute)
    {
        source.Size.Require(Field.Source);
        ArgumentOutOfRangeException.ThrowIfNotEqual(source.PixelBytes, _pixelBytes);
        target.Size.Require(Field.Target);
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.PixelBytes, _pixelBytes);
        ArgumentOutOfRangeException.ThrowIfLessThan(source.Border, Field.PatchSize / 2);
        compute.ForRows(Math.Min(Field.Target.Width, 1024), Field.Target.Height, (first, end) =>
        {
            var kernel = new VoteKernel(this, source, target, first, end);
            VectorKernels.Run(compute.VectorWidth.For(Field.PatchSize * _pixelBytes), ref kernel);
        });
    }

    /// <summary>The cells, along one axis, whose patches cover a pixel.</summary>
    public (int First, int End) CellsOver(int pixel, int cells)
    {
        int radius = Field.PatchSize / 2;
        return ((Math.Max(0, pixel - radius) + Field.Step - 1) / Field.Step, Math.Min(cells, ((pixel + radius) / Field.Step) + 1));
    }

    // Threads may race to fill a slot, but with equal values.
    public Divisors DivisorsFor(int rows) => _divisors[rows] ??= MakeDivisors(rows);

    private Divisors MakeDivisors(int rows)
    {
        int lanes = _pixelBytes / 2, length = (Field.Target.Width * lanes) + VectorKernels.Slack;
        var divisors = new Divisors(new ushort[length], new ushort[length]);
        for (int x = 0; x < Field.Target.Width; x++)
        {
            var (first, end) = CellsOver(x, Field.Columns);
            int votes = rows * (end - first);

            // The reciprocal of one does not fit in 16 bits; (sum + 1) * 65535 / 65536 gives the same.
            var (rounding, reciprocal) = votes == 1 ? (1, ushort.MaxValue) : (votes / 2, (65536 + votes - 1) / votes);
            for (int lane = x * lanes; lane < (x + 1) * lanes; lane++)
            {
                (divisors.Roundings[lane], divisors.Reciprocals[lane]) = ((ushort)rounding, (ushort)reciprocal);
            }
        }

        return divisors;
    }

    /// <summary>For each 16-bit lane of a row, what turns its sum into a rounded mean.</summary>
    public sealed record Divisors(ushort[] Roundings, ushort[] Reciprocals);
}
