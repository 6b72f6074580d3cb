using System.Buffers;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Search;

/// <summary>A share of one input channel in a feature.</summary>
internal readonly record struct FeatureTerm(int Image, int Channel, float Factor);

/// <summary>One byte of a feature map: a weighted sum of input channels plus a bias, rounded and held to 0-255.</summary>
internal sealed record Feature(float Bias, params FeatureTerm[] Terms);

/// <summary>
/// Turns images into a <see cref="FeatureMap"/>. Each channel is scaled by the root of its weight, so that the weighted
/// cost becomes a plain sum of squares. <see cref="FeatureLayout"/> chooses the features.
/// </summary>
/// <param name="Features">The style's channels first, then the guides'.</param>
/// <param name="StyleChannels">How many of the features are the style's.</param>
/// <param name="CostScale">The cost in feature units of a squared difference of one level at weight one.</param>
internal sealed record FeatureEncoding(IReadOnlyList<Feature> Features, int StyleChannels, double CostScale)
{
    /// <summary>Pixels converted at a time, so that every input channel's floats stay in the first-level cache.</summary>
    private const int Chunk = 256;

    public FeatureMap Encode(IReadOnlyList<Image?> images, int patchSize, Arena arena, Compute compute)
    {
        var map = new FeatureMap(images.First(image => image is not null)!.Size, Features.Count, patchSize, arena);
        EncodeInto(map, images, compute);
        return map;
    }

    /// <param name="map">Receives the features.</param>
    /// <param name="images">The inputs that the terms number, all of the map's size. A missing one counts as zero.</param>
    /// <param name="compute">The threads to use.</param>
    public unsafe void EncodeInto(FeatureMap map, IReadOnlyList<Image?> images, Compute compute)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(map.PixelBytes, FeatureMap.PixelBytesFor(Features.Count));
        var inputs = new List<Input>();
        var sums = new Sum[map.PixelBytes];
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] = Compile(i < Features.Count ? Features[i] : new(0), images, map.Size, inputs);
        }

        Input[] planes = [.. inputs];
        compute.ForRows(map.Size.Width, map.Size.Height, (first, end) =>
        {
            byte[] scratch = ArrayPool<byte>.Shared.Rent((planes.Length + 1) * Chunk * sizeof(float));
            fixed (byte* floats = scratch)
            {
                for (int y = first; y < end; y++)
                {
                    for (int x = 0; x < map.Size.Width; x += Chunk)
                    {
                        EncodeChunk(planes, sums, (float*)floats, x, y, Math.Min(Chunk, map.Size.Width - x), map.DangerousAt(x, y));
                    }

                    map.ReplicateBorder(y);
                }
            }

            ArrayPool<byte>.Shared.Return(scratch);
        });
    }

    private static Sum Compile(Feature feature, IReadOnlyList<Image?> images, Size size, List<Input> inputs)
    {
        List<int> starts = [];
        List<float> factors = [];
        foreach (FeatureTerm term in feature.Terms)
        {
            if (images[term.Image] is not { } image)
            {
                continue;
            }

            image.Size.Require(size);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(term.Channel, image.Channels);
            var input = new Input(image, term.Channel);
            if (!inputs.Contains(input))
            {
                inputs.Add(input);
            }

            starts.Add(inputs.IndexOf(input) * Chunk);
            factors.Add(term.Factor);
        }

        return new(feature.Bias + 0.5f, [.. starts], [.. factors]);
    }

    private static unsafe void EncodeChunk(Input[] planes, Sum[] sums, float* floats, int x, int y, int count, byte* output)
    {
        for (int i = 0; i < planes.Length; i++)
        {
            Image image = planes[i].Image;
            ToFloats(
                image.Row(y).Slice(x * image.Channels, count * image.Channels), image.Channels, planes[i].Channel, floats + (i * Chunk));
        }

        uint* word = (uint*)(floats + (planes.Length * Chunk));
        for (int first = 0, pixelBytes = sums.Length; first < pixelBytes; first += sizeof(uint))
        {
            int bytes = Math.Min(sizeof(uint), pixelBytes - first);
            Unsafe.InitBlockUnaligned(word, 0, Chunk * sizeof(uint));
            for (int b = 0; b < bytes; b++)
            {
                AddByte(sums[first + b], floats, count, 8 * b, word);
            }

            if (bytes == sizeof(uint))
            {
                Scatter<uint>(word, count, output + first, pixelBytes);
            }
            else
            {
                Scatter<ushort>(word, count, output + first, pixelBytes);
            }
        }
    }

    /// <summary>Writes the low bytes of each word to its pixel.</summary>
    private static unsafe void Scatter<T>(uint* words, nint count, byte* output, nint pixelBytes)
        where T : unmanaged
    {
        for (uint* end = words + count; words < end; words++, output += pixelBytes)
        {
            Unsafe.WriteUnaligned(output, *(T*)words);
        }
    }

    private static unsafe void ToFloats(ReadOnlySpan<byte> pixels, int channels, int channel, float* floats)
    {
        Debug.Assert(pixels.Length <= Chunk * channels);
        int done = 0;
        if (channels == Image.Rgba)
        {
            ReadOnlySpan<Vector<int>> vectors = MemoryMarshal.Cast<byte, Vector<int>>(pixels);
            for (int i = 0; i < vectors.Length; i++)
            {
                ((Vector<float>*)floats)[i] = Vector.ConvertToSingle((vectors[i] >>> (8 * channel)) & new Vector<int>(0xFF));
            }

            done = vectors.Length * Vector<int>.Count;
        }

        for (int i = (done * channels) + channel; i < pixels.Length; i += channels)
        {
            floats[done++] = pixels[i];
        }
    }

    // Products and sums are rounded one by one and in a fixed order, so every vector width gives the same bytes.
    private static unsafe void AddByte(Sum sum, float* floats, int count, int shift, uint* word)
    {
        // Whole groups of vectors are written, which a chunk has room for.
        Debug.Assert(count <= Chunk && Chunk % (4 * Vector<float>.Count) == 0);
        int[] starts = sum.Starts;
        float[] factors = sum.Factors;
        var bias = new Vector<float>(sum.Bias);
        for (nint x = 0; x < count; x += 4 * Vector<float>.Count)
        {
            Vector<float> a = bias, b = bias, c = bias, d = bias;
            for (int i = 0; i < starts.Length; i++)
            {
                var factor = new Vector<float>(factors[i]);
                var values = (Vector<float>*)(floats + starts[i] + x);
                a += factor * values[0];
                b += factor * values[1];
                c += factor * values[2];
                d += factor * values[3];
            }

            var bytes = (Vector<int>*)(word + x);
            bytes[0] |= ToByte(a) << shift;
            bytes[1] |= ToByte(b) << shift;
            bytes[2] |= ToByte(c) << shift;
            bytes[3] |= ToByte(d) << shift;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> ToByte(Vector<float> value) =>
        Vector.Min(Vector.Max(FastMath.Truncate(value), Vector<int>.Zero), new Vector<int>(byte.MaxValue));

    private sealed record Input(Image Image, int Channel);

    private sealed record Sum(float Bias, int[] Starts, float[] Factors);
}
