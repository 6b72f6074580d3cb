using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Filters;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Video.Look;

/// <summary>
/// The part of a key that follows from its frame: the palette and outlines that a filter, a tracing or an image generator gives every
/// frame alike. A free painting has too little of it to use.
/// </summary>
/// <param name="Model">From a frame to that part.</param>
/// <param name="Rendering">The model on the key's own frame, premultiplied by how far it is trusted there.</param>
/// <param name="Strength">From 0 to 1: how well the model draws the key's fine detail.</param>
internal sealed record KeyLook(LookModel Model, Image Rendering, float Strength)
{
    private const int Tile = LookFeatures.Tile, Lanes = EightPixels.Count;

    private const int SampleCount = 32_768, FewestSamples = 2_048, MostSampledTiles = 600, MostJudgedTiles = 100;

    // The correlation between the fine detail of the model and of the key at which the look begins to count, and counts in full.
    private const float WeakLikeness = 0.12f;
    private const float StrongLikeness = 0.7f;

    // The model's mean error around a spot, in levels, at which trust begins to fall and is gone: there the painter added something.
    private const float SmallMisfit = 30;
    private const float LargeMisfit = 60;

    /// <summary>Null if the key's fine detail does not follow from its frame.</summary>
    /// <param name="key">The premultiplied painting.</param>
    /// <param name="frame">The frame that it was painted on.</param>
    /// <param name="compute">The threads to use.</param>
    public static KeyLook? Of(Image key, Image frame, Compute compute)
    {
        var features = new LookFeatures();
        List<float> samples = Sample(key, frame, features);
        if (samples.Count < FewestSamples * LookModel.SampleLength)
        {
            return null;
        }

        var model = new LookModel(CollectionsMarshal.AsSpan(samples));
        float likeness = FineLikeness(key, frame, model, features);
        float strength = FastMath.Clamp((likeness - WeakLikeness) / (StrongLikeness - WeakLikeness), 0, 1);
        return strength > 0 ? new(model, Render(key, frame, model, compute), strength) : null;
    }

    /// <summary>The corners of at most so many tiles, spread over a picture.</summary>
    private static IEnumerable<(int Left, int Top)> Tiles(Size size, int most)
    {
        Size tiles = size.InSquares(Tile);
        long count = Math.Min(most, tiles.Area);
        for (int i = 0; i < count; i++)
        {
            long first = i * tiles.Area / count, end = (i + 1) * tiles.Area / count;
            var (row, column) = Math.DivRem((int)first + PositionHash.Below((uint)PositionHash.Of(3, i), (int)(end - first)), tiles.Width);
            yield return (column * Tile, row * Tile);
        }
    }

    private static List<float> Sample(Image key, Image frame, LookFeatures features)
    {
        List<float> samples = new(SampleCount * LookModel.SampleLength);
        int perTile = (int)Math.Min(Tile * Tile, SampleCount / Math.Min(MostSampledTiles, key.Size.InSquares(Tile).Area));
        foreach (var (left, top) in Tiles(key.Size, MostSampledTiles))
        {
            features.Load(frame, Vector128<float>.One, left, top);
            for (int i = 0; i < perTile; i++)
            {
                var (y, x) = Math.DivRem(PositionHash.Below((uint)PositionHash.Of((ulong)i, left, top), Tile * Tile), Tile);
                if (key.Size.Contains(left + x, top + y) && key.Pixel(left + x, top + y) is [var red, var green, var blue, byte.MaxValue])
                {
                    features.Read(x, y, out FeatureLanes lanes);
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

    private static void RenderTile(Image frame, LookModel model, LookFeatures features, int left, int top, Image tile)
    {
        features.Load(frame, Vector128<float>.One, left, top);
        for (int y = 0; y < Tile; y++)
        {
            for (int x = 0; x < Tile; x += Lanes)
            {
                features.Read(x, y, out FeatureLanes lanes);
                model.Predict(lanes).Pack(Vector256.Create(255f)).AsUInt32().CopyTo(tile.Words(y)[x..]);
            }
        }
    }

    private static float FineLikeness(Image key, Image frame, LookModel model, LookFeatures features)
    {
        const int Reach = 2;
        var tile = Image.Uninitialized(Tile, Tile);
        double products = 0, keySquares = 1, modelSquares = 1;
        foreach (var (left, top) in Tiles(key.Size, MostJudgedTiles))
        {
            RenderTile(frame, model, features, left, top, tile);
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
                    }
                }
            }
        }

        return (float)(products / Math.Sqrt(keySquares * modelSquares));

        static int Detail(Image image, int x, int y) =>
            (4 * Sum(image, x, y)) - Sum(image, x - Reach, y) - Sum(image, x + Reach, y)
                - Sum(image, x, y - Reach) - Sum(image, x, y + Reach);

        static int Sum(Image image, int x, int y) => image[x, y, 0] + image[x, y, 1] + image[x, y, 2];
    }

    private static Image Render(Image key, Image frame, LookModel model, Compute compute)
    {
        const int Square = 4;
        var rendering = Image.Uninitialized(key.Size);
        Size squares = key.Size.InSquares(Square);
        var misfit = new FloatPlane(squares.Width, squares.Height);
        compute.For(key.Size.InSquares(Tile).Height, row =>
        {
            var (features, tile) = (new LookFeatures(), Image.Uninitialized(Tile, Tile));
            for (int left = 0, top = row * Tile; left < key.Width; left += Tile)
            {
                RenderTile(frame, model, features, left, top, tile);
                for (int y = top; y < Math.Min(key.Height, top + Tile); y++)
                {
                    tile.Words(y - top)[..Math.Min(Tile, key.Width - left)].CopyTo(rendering.Words(y)[left..]);
                }
            }
        });
        compute.ForEachRow(squares.Width, squares.Height, y =>
        {
            Span<uint> painted = key.Words(y * Square), drawn = rendering.Words(y * Square);
            for (int x = 0; x < squares.Width; x++)
            {
                Vector4 paint = PixelVector.Unpack(painted[x * Square]);
                Vector4 apart = Vector4.Abs(paint - (PixelVector.Unpack(drawn[x * Square]) * (paint.W / 255)));
                misfit[x, y] = (apart.X + apart.Y + apart.Z) / 3;
            }
        });
        FloatPlane smooth = Blur.Gaussian(misfit, 2, compute);
        compute.ForEachRow(key.Width, key.Height, y =>
        {
            Span<uint> painted = key.Words(y), drawn = rendering.Words(y);
            Span<float> errors = smooth.Row(y / Square);
            for (int x = 0; x < drawn.Length; x++)
            {
                if (errors[x / Square] > SmallMisfit || painted[x] >> 24 != byte.MaxValue)
                {
                    float trust = FastMath.Clamp((LargeMisfit - errors[x / Square]) / (LargeMisfit - SmallMisfit), 0, 1);
                    drawn[x] = PixelVector.Pack(PixelVector.Unpack(drawn[x]) * (trust * (painted[x] >> 24) / 255));
                }
            }
        });
        return rendering;
    }
}
