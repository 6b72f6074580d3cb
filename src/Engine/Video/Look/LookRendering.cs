using System.Numerics;
using System.Runtime.Intrinsics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Video.Look;

/// <summary>
/// A key's look on its own frame, which redrawing takes away. What the key has beyond it stays, as the painter's own: grain, and
/// whatever was added. It is premultiplied by how far the look is trusted.
/// </summary>
internal static class LookRendering
{
    private const int Tile = LookFeatures.Tile, Square = 4;

    /// <summary>In squares: the blur that parts what the painter added from the model's errors along lines.</summary>
    private const double AddedSigma = 1.2;

    // The size of what was added, in levels, at which trust begins to fall and is gone.
    private const float LittleAdded = 25;
    private const float MuchAdded = 55;

    /// <summary>The sum of a pixel's slope and bands, as features, from which it counts as on a line.</summary>
    private const float LineContrast = 0.6f;

    /// <summary>The largest difference on a line that counts as grain, over the key's median difference.</summary>
    private const float GrainRange = 2;

    public static void Draw(Image key, Image frame, LookModel model, float strength, Image rendering, Compute compute)
    {
        compute.For(key.Size.InSquares(Tile).Height, row =>
        {
            var (features, tile) = (new LookFeatures(), Image.Uninitialized(Tile, Tile));
            for (int left = 0, top = row * Tile; left < key.Width; left += Tile)
            {
                DrawTile(frame, model, features, left, top, tile);
                for (int y = top; y < Math.Min(key.Height, top + Tile); y++)
                {
                    tile.Words(y - top)[..Math.Min(Tile, key.Width - left)].CopyTo(rendering.Words(y)[left..]);
                }
            }
        });
        FloatPlane[] added = Added(key, rendering, compute);
        float grain = GrainRange * MedianDifference(key, rendering);
        compute.ForEachRow(
            key.Width, key.Height, y => Settle(key.Words(y), rendering.Words(y), added, y / Square, grain, strength * strength));
    }

    /// <summary>The model's colours for a tile. The fourth channel says how far each pixel lies on a line.</summary>
    public static void DrawTile(Image frame, LookModel model, LookFeatures features, int left, int top, Image tile)
    {
        features.Load(frame, Vector4.One, left, top);
        for (int y = 0; y < Tile; y++)
        {
            for (int x = 0; x < Tile; x += EightPixels.Count)
            {
                features.Read(x, y, out FeatureLanes lanes);
                Vector256<float> onLine = FastMath.Min(lanes.Contrast() * (255 / LineContrast), Vector256.Create(255f));
                Vector256<int> colors = model.Predict(lanes).Pack(Vector256.Create(255f)) & Vector256.Create(0xFFFFFF);
                (colors | (FastMath.Truncate(onLine) << 24)).AsUInt32().CopyTo(tile.Words(y)[x..]);
            }
        }
    }

    /// <summary>The key less the model, smoothed, for each channel of each square.</summary>
    private static FloatPlane[] Added(Image key, Image drawn, Compute compute)
    {
        Size squares = key.Size.InSquares(Square);
        byte[] painted = BoxShrink.Into(Image.Uninitialized(squares), key, Square, compute).Pixels;
        byte[] modeled = BoxShrink.Into(Image.Uninitialized(squares), drawn, Square, compute).Pixels;
        return [Channel(0), Channel(1), Channel(2)];

        FloatPlane Channel(int c) => Blur.Gaussian(
            new(squares, i => painted[(4 * i) + c] - (modeled[(4 * i) + c] * painted[(4 * i) + 3] / 255f)), AddedSigma, compute);
    }

    private static int MedianDifference(Image key, Image drawn)
    {
        List<int> differences = [];
        for (int i = 0; i < key.Pixels.Length; i += Image.Rgba * ((key.Pixels.Length / 20_000) | 1))
        {
            if (key.Pixels[i + 3] == byte.MaxValue)
            {
                differences.Add(Math.Abs(key.Pixels[i + 1] - drawn.Pixels[i + 1]));
            }
        }

        differences.Sort();
        return differences.ElementAtOrDefault(differences.Count / 2);
    }

    /// <summary>
    /// Takes a share of the model's errors along lines into the look, or they would stay behind as ghosts when a line moves on. Under a
    /// weak look they are strokes, and stay.
    /// </summary>
    private static void Settle(ReadOnlySpan<uint> key, Span<uint> drawn, FloatPlane[] planes, int row, float grain, float share)
    {
        ReadOnlySpan<float> red = planes[0].Row(row), green = planes[1].Row(row), blue = planes[2].Row(row);
        for (int square = 0; square < red.Length; square++)
        {
            Vector4 added = new(red[square], green[square], blue[square], 0), size = Vector4.Abs(added);
            float trust = FastMath.Clamp((MuchAdded - Math.Max(size.X, Math.Max(size.Y, size.Z))) / (MuchAdded - LittleAdded), 0, 1);
            for (int x = square * Square; x < Math.Min(key.Length, (square + 1) * Square); x++)
            {
                Vector4 paint = PixelVector.Unpack(key[x]), look = PixelVector.Unpack(drawn[x] | 0xFF000000) * (paint.W * (1f / 255));
                Vector4 fine = paint - look - added, error = fine - Vector4.ClampNative(fine, new(-grain), new(grain));
                drawn[x] = PixelVector.Pack((look + (error * ((drawn[x] >> 24) * share * (1f / 255)))) * trust);
            }
        }
    }
}
