using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Likewise.Engine.Appearance.Materials.Traits;

namespace Likewise.Engine.Appearance.Materials;

/// <summary>A material's part in a pixel. The parts of one pixel add up to 1.</summary>
internal readonly record struct Share(int Material, float Weight);

/// <summary>The typical traits of the source's materials, found by k-means, and the search for those nearest to a pixel's.</summary>
internal sealed class MaterialIndex
{
    public const int MostMaterials = 256;

    private const int Lanes = 8, Axes = 7, Rounds = 3;

    // So many materials are tested at once, a bit for each, since a branch for every eight is too often mispredicted.
    private const int Run = 64;

    // Materials take part in a pixel while their squared distance is under the nearest one's times Widening, plus Reach.
    private const float Reach = 0.02f, Widening = 1.4f;

    // For each eight materials, a vector for each axis.
    private readonly Vector256<float>[] _blocks;

    public MaterialIndex(Traits[] samples)
    {
        Centers = Seeds(samples);
        _blocks = new Vector256<float>[Axes * (Run / Lanes) * ((Centers.Length + Run - 1) / Run)];
        Arrange();
        for (int round = 0; round < Rounds; round++)
        {
            MoveToMeans(samples);
            Arrange();
        }
    }

    public Traits[] Centers { get; }

    /// <summary>Writes the materials that a pixel may be of, into room for <see cref="MostMaterials"/>, and returns them.</summary>
    [SkipLocalsInit]
    public unsafe ReadOnlySpan<Share> Mix(in Traits traits, Span<Share> room)
    {
        float* distances = stackalloc float[MostMaterials];
        float least = Measure(traits, distances), limit = (Widening * least) + Reach, total = 0;
        int count = 0;
        for (int first = 0; first < Centers.Length; first += Run)
        {
            ulong near = 0;
            for (int offset = 0; offset < Run; offset += Lanes)
            {
                Vector256<float> isNear = Vector256.LessThan(Vector256.Load(distances + first + offset), Vector256.Create(limit));
                near |= (ulong)isNear.ExtractMostSignificantBits() << offset;
            }

            for (; near != 0; near &= near - 1)
            {
                int material = first + BitOperations.TrailingZeroCount(near);
                float margin = limit - distances[material];
                room[count++] = new(material, margin * margin);
                total += margin * margin;
            }
        }

        float scale = 1 / total;
        foreach (ref Share share in room[..count])
        {
            share = new(share.Material, share.Weight * scale);
        }

        return room[..count];
    }

    [SkipLocalsInit]
    public unsafe int Nearest(in Traits traits)
    {
        float* distances = stackalloc float[MostMaterials];
        float least = Measure(traits, distances);
        return new ReadOnlySpan<int>(distances, Centers.Length).IndexOf(BitConverter.SingleToInt32Bits(least));
    }

    // Each seed is drawn by its squared distance from those before (Arthur and Vassilvitskii 2007), so a scarce material gets one too.
    private static Traits[] Seeds(Traits[] samples)
    {
        var seeds = new Traits[MostMaterials];
        float[] distances = new float[samples.Length];
        int count = 0;
        for (int next = 0; count < MostMaterials && next < samples.Length;)
        {
            Traits seed = seeds[count++] = samples[next];
            double total = 0;
            for (int i = 0; i < samples.Length; i++)
            {
                float distance = samples[i].SquaredDistance(seed);
                total += distances[i] = count == 1 ? distance : FastMath.Min(distances[i], distance);
            }

            double draw = total * PositionHash.Pick(1000, count) / 1000;
            for (next = 0; next < samples.Length && draw >= distances[next]; next++)
            {
                draw -= distances[next];
            }
        }

        return seeds[..count];
    }

    private void MoveToMeans(Traits[] samples)
    {
        int[] counts = new int[Centers.Length];
        foreach (Traits sample in samples)
        {
            int material = Nearest(sample);
            float step = 1f / ++counts[material];
            var (look, place) = Centers[material];
            Centers[material] = new(look + (step * (sample.Look - look)), place + (step * (sample.Place - place)));
        }
    }

    private unsafe void Arrange()
    {
        fixed (Vector256<float>* blocks = _blocks)
        {
            // Spare lanes lie far from everything.
            var values = new Span<float>(blocks, _blocks.Length * Lanes);
            values.Fill(1e6f);
            for (int material = 0; material < Centers.Length; material++)
            {
                var (look, place) = Centers[material];
                for (int axis = 0; axis < Axes; axis++)
                {
                    values[(((material / Lanes * Axes) + axis) * Lanes) + (material % Lanes)] = axis < 4 ? look[axis] : place[axis - 4];
                }
            }
        }
    }

    /// <summary>Writes the squared distance to every material, and returns the least.</summary>
    private unsafe float Measure(in Traits traits, float* distances)
    {
        Vector256<float> red = Vector256.Create(traits.Look.X), yellow = Vector256.Create(traits.Look.Y);
        Vector256<float> light = Vector256.Create(traits.Look.Z), rough = Vector256.Create(traits.Look.W);
        Vector256<float> far = Vector256.Create(traits.Place.X), side = Vector256.Create(traits.Place.Y);
        Vector256<float> segment = Vector256.Create(traits.Place.Z);

        // The bits of floats that are not negative are in the floats' order.
        Vector256<int> least = Vector256.Create(int.MaxValue);
        fixed (Vector256<float>* blocks = _blocks)
        {
            for (Vector256<float>* block = blocks, end = blocks + _blocks.Length; block < end; block += Axes, distances += Lanes)
            {
                Vector256<float> sum = Square(block[0] - red) + Square(block[1] - yellow) + Square(block[2] - light)
                    + Square(block[3] - rough) + Square(block[4] - far) + Square(block[5] - side) + Square(block[6] - segment);
                sum.Store(distances);
                least = Vector256.Min(least, sum.AsInt32());
            }
        }

        Vector128<int> four = Vector128.Min(least.GetLower(), least.GetUpper());
        Vector128<int> two = Vector128.Min(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return Vector128.Min(two, Vector128.Shuffle(two, Vector128.Create(1, 0, 3, 2))).AsSingle().ToScalar();
    }
}
