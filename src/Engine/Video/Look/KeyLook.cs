using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Video.Painting;

namespace Likewise.Engine.Video.Look;

/// <summary>
/// The part of a key that follows from its frame: the palette and outlines that a filter, a tracing or an image generator gives every
/// frame alike. A free painting has too little of it to use.
/// </summary>
/// <param name="Model">From a frame to that part.</param>
/// <param name="Strength">From 0 to 1: how well the model draws the key's fine detail.</param>
/// <param name="HueShare">From 0 to 1: how well it tells the key's hues. Those of a painting over black and white it cannot.</param>
internal sealed record KeyLook(LookModel Model, float Strength, float HueShare)
{
    private const int Tile = LookFeatures.Tile;

    private const int SampleCount = 65_536, FewestSamples = 1_024, MostSampledTiles = 600, MostJudgedTiles = 64, Steps = 2_000;

    /// <summary>The share of the samples and steps in a first fit, which is enough to pass a free painting over.</summary>
    private const float TrialEffort = 0.15f;

    // Lines are few pixels and most of a look, so of the pixels below this contrast only one in so many is learnt from.
    private const float FlatContrast = 0.6f;
    private const int FlatRarity = 4;

    // The correlation between the fine detail of the model and of the key at which the look is first used, and is strongest.
    private const float WeakLikeness = 0.12f;
    private const float StrongLikeness = 0.7f;

    // The correlation between the hues of the model and of the key at which the model's are first used, and fully.
    private const float WeakHues = 0.75f;
    private const float StrongHues = 0.9f;

    /// <summary>Null if the key's fine detail does not follow from its frame.</summary>
    /// <param name="key">The premultiplied painting.</param>
    /// <param name="frame">The frame that it was painted on.</param>
    public static KeyLook? Of(Image key, Image frame)
    {
        var features = new LookFeatures();
        if (Fit(key, frame, features, TrialEffort).Likeness < WeakLikeness * 0.75f
            || Fit(key, frame, features, 1) is not ({ } model, var likeness, var hues))
        {
            return null;
        }

        float strength = FastMath.Clamp((likeness - WeakLikeness) / (StrongLikeness - WeakLikeness), 0, 1);
        return strength > 0 ? new(model, strength, Matte.Ramp(hues, WeakHues, StrongHues)) : null;
    }

    private static (LookModel? Model, float Likeness, float Hues) Fit(Image key, Image frame, LookFeatures features, float effort)
    {
        List<float> samples = Sample(key, frame, features, effort);
        if (samples.Count < effort * FewestSamples * LookModel.SampleLength)
        {
            return default;
        }

        var model = new LookModel(CollectionsMarshal.AsSpan(samples), (int)(effort * Steps));
        var (likeness, hues) = Judge(key, frame, model, features);
        return (model, likeness, hues);
    }

    /// <summary>The corners of at most so many tiles, spread over a picture.</summary>
    private static IEnumerable<(int Left, int Top)> Tiles(Size size, int most)
    {
        Size tiles = size.InSquares(Tile);
        long count = Math.Min(most, tiles.Area);
        for (int i = 0; i < count; i++)
        {
            long first = i * tiles.Area / count, end = (i + 1) * tiles.Area / count;
            var (row, column) = Math.DivRem((int)first + PositionHash.Pick((int)(end - first), i, seed: 3), tiles.Width);
            yield return (column * Tile, row * Tile);
        }
    }

    private static List<float> Sample(Image key, Image frame, LookFeatures features, float effort)
    {
        List<float> samples = [];
        int tiles = (int)Math.Min(effort * MostSampledTiles, key.Size.InSquares(Tile).Area);
        int perTile = (int)Math.Min(Tile * Tile, effort * SampleCount / tiles);
        foreach (var (left, top) in Tiles(key.Size, tiles))
        {
            features.Load(frame, Vector4.One, left, top);
            for (int i = 0; i < perTile; i++)
            {
                var (y, x) = Math.DivRem(PositionHash.Below((uint)PositionHash.Of((ulong)i, left, top), Tile * Tile), Tile);
                if (key.Size.Contains(left + x, top + y) && key.Pixel(left + x, top + y) is [var red, var green, var blue, byte.MaxValue])
                {
                    features.Read(x, y, out FeatureLanes lanes);
                    if (lanes.Contrast().ToScalar() < FlatContrast && i % FlatRarity != 0)
                    {
                        continue;
                    }

                    foreach (Vector256<float> feature in lanes)
                    {
                        samples.Add(feature.ToScalar());
                    }

                    samples.AddRange([red / 255f, green / 255f, blue / 255f]);
                }
            }
        }

        return samples;
    }

    private static (float Detail, float Hues) Judge(Image key, Image frame, LookModel model, LookFeatures features)
    {
        const int Reach = 2;
        var tile = Image.Uninitialized(Tile, Tile);
        double products = 0, keySquares = 1, modelSquares = 1;
        Vector2 hueSum = default;
        float hueSquares = 1, hueErrors = 0, count = 0;
        foreach (var (left, top) in Tiles(key.Size, MostJudgedTiles))
        {
            LookRendering.DrawTile(frame, model, features, left, top, tile);
            for (int y = Reach; y < Math.Min(Tile, key.Height - top) - Reach; y += 2)
            {
                for (int x = Reach; x < Math.Min(Tile, key.Width - left) - Reach; x += 2)
                {
                    if (key[left + x, top + y, 3] == byte.MaxValue)
                    {
                        double painted = Detail(key, left + x, top + y), drawn = Detail(tile, x, y);
                        products += painted * drawn;
                        keySquares += painted * painted;
                        modelSquares += drawn * drawn;
                        Vector2 hue = Hue(key, left + x, top + y);
                        hueSum += hue;
                        hueSquares += FastMath.SquaredLength(hue);
                        hueErrors += FastMath.SquaredLength(hue - Hue(tile, x, y));
                        count++;
                    }
                }
            }
        }

        float hueSpread = Math.Max(1, hueSquares - (FastMath.SquaredLength(hueSum) / Math.Max(1, count)));
        return ((float)(products / Math.Sqrt(keySquares * modelSquares)), MathF.Sqrt(Math.Max(0, 1 - (hueErrors / hueSpread))));

        static Vector2 Hue(Image image, int x, int y) => new(image[x, y, 0] - image[x, y, 1], image[x, y, 2] - image[x, y, 1]);

        static int Detail(Image image, int x, int y) =>
            (4 * Sum(image, x, y)) - Sum(image, x - Reach, y) - Sum(image, x + Reach, y)
                - Sum(image, x, y - Reach) - Sum(image, x, y + Reach);

        static int Sum(Image image, int x, int y) => image[x, y, 0] + image[x, y, 1] + image[x, y, 2];
    }
}
