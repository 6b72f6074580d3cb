using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.PatchSearch;

namespace Likewise.Engine.Artistic;

/// <summary>
/// The pixel-based variant (Chang et al., section 5): each pixel continues the paint of a finished neighbour, as in
/// Ashikhmin 2003, or takes what a small swarm finds, by Eq 10 over 5x5 pixels.
/// </summary>
internal sealed class PixelPainter(Easel easel, Quality quality, int seed)
{
    private const int Radius = 2, Side = (2 * Radius) + 1;
    private const int TileWidth = 96, TileHeight = 24;

    // A pixel reads up to two columns to the right in the rows above, so tiles lean by more than that.
    private const int Lean = Radius + 1;

    // One pixel in so many asks the swarm, and leaves its neighbours' paint only for something clearly better.
    private const int SwarmRarity = 40;
    private const float ClearlyBetter = 0.9f;

    private readonly Swarm _swarm = new(
        quality == Quality.Draft ? 6 : 12, 3, 1, easel.Painting.Width - SquaredDifferences.Lanes + 1, easel.Painting.Height - Side + 1);

    /// <summary>Paints leaning tiles, one diagonal at a time, which gives what raster order would.</summary>
    public void Paint(Compute compute)
    {
        var (width, height) = easel.PhotoSize;
        int columns = (width + (Lean * height) + TileWidth - 1) / TileWidth, rows = (height + TileHeight - 1) / TileHeight;
        for (int line = 0; line < columns + rows - 1; line++)
        {
            compute.For(Math.Min(rows, line + 1), row =>
            {
                for (int y = row * TileHeight; y < Math.Min(height, (row + 1) * TileHeight); y++)
                {
                    int left = ((line - row) * TileWidth) - (Lean * y);
                    PaintRun(Math.Max(0, left), Math.Min(width, left + TileWidth), y);
                }
            });
            compute.Report((line + 1.0) / (columns + rows - 1));
        }

        // Where two runs of paint meet they would leave a jagged edge, which a vote among the neighbourhoods softens.
        var origins = new MatchField(easel.PhotoSize, easel.Painting.Size, Side);
        origins.Fill(easel.OriginOf, compute);
        easel.Cover(Voter.Paint(origins, easel.Painting, compute));
    }

    private void PaintRun(int first, int end, int y)
    {
        Span<uint> canvas = easel.Canvas.Words();
        ReadOnlySpan<uint> painting = easel.Painting.Words();
        ReadOnlySpan<sbyte> neighbors = [-1, 0, 0, -1, 1, -1, -1, -1, 2, -2, -2, 0];
        Span<int> tried = stackalloc int[neighbors.Length / 2];
        int canvasWidth = easel.Canvas.Width, paintingWidth = easel.Painting.Width;
        var fitness = new Fitness(easel, y);
        for (int x = first; x < end; x++)
        {
            int here = easel.At(x, y);
            fitness.PhotoX = x;
            var best = new Spot(-1, -1);
            for (int i = 0; i < tried.Length; i++)
            {
                int across = neighbors[2 * i], down = neighbors[(2 * i) + 1], corner = -1;
                if ((uint)(x + across) < (uint)easel.PhotoSize.Width && y + down >= 0)
                {
                    corner = easel.Origins[here + (down * canvasWidth) + across] - ((down + Radius) * paintingWidth) - across - Radius;
                }

                bool isNew = corner >= 0;
                for (int k = 0; k < i; k++)
                {
                    isNew &= tried[k] != corner;
                }

                tried[i] = corner;
                best = isNew ? _swarm.Better(fitness, corner % paintingWidth, corner / paintingWidth, best) : best;
            }

            ulong random = PositionHash.Of((ulong)seed, x, y);
            if (best.X < 0 || PositionHash.Below((uint)random, SwarmRarity) == 0)
            {
                Spot found = _swarm.Search(fitness, [], random);
                best = found.Cost < ClearlyBetter * best.Cost ? found : best;
            }

            easel.Origins[here] = ((best.Y + Radius) * paintingWidth) + best.X + Radius;
            canvas[here] = painting[easel.Origins[here]];
        }
    }

    /// <summary>A place is the corner of the neighbourhood. The boundary zone is its finished, L-shaped half.</summary>
    private sealed unsafe class Fitness(Easel easel, int photoY) : IFitness
    {
        public int PhotoX { get; set; }

        public float Estimate(int x, int y, float bound) => Cost(x, y, bound);

        public float Cost(int x, int y, float bound)
        {
            int paintingWidth = easel.Painting.Width, canvasWidth = easel.Canvas.Width;
            int canvasX = Easel.Margin + PhotoX, canvasY = Easel.Margin + photoY;
            nint from = (y * paintingWidth) + x, to = ((canvasY - Radius) * canvasWidth) + canvasX - Radius;
            Vector256<uint> wholeRow = Vector256.Create(~0u, ~0u, ~0u, ~0u, ~0u, 0, 0, 0);
            Vector256<uint> startOfRow = Vector256.Create(~0u, ~0u, 0, 0, 0, 0, 0, 0);
            SquaredDifferences body = default, zone = default;
            fixed (byte* features = easel.PaintingFeatures.Pixels.Pixels, photo = easel.PhotoFeatures.Pixels.Pixels)
            fixed (byte* painting = easel.Painting.Pixels, canvas = easel.Canvas.Pixels)
            {
                for (int row = 0; row < Side; row++, from += paintingWidth, to += canvasWidth)
                {
                    body.Add(Vector256.Load((uint*)features + from) & wholeRow, Vector256.Load((uint*)photo + to) & wholeRow);
                    if (row <= Radius)
                    {
                        Vector256<uint> finished = row < Radius ? wholeRow : startOfRow;
                        zone.Add(Vector256.Load((uint*)painting + from) & finished, Vector256.Load((uint*)canvas + to) & finished);
                    }
                }
            }

            float tints = easel.TintDistance(
                Unsafe.ReadUnaligned<uint>(ref easel.PaintingFeatures.Tints[x / Sketch.Cell, y / Sketch.Cell]),
                Unsafe.ReadUnaligned<uint>(ref easel.PhotoFeatures.Tints[canvasX / Sketch.Cell, canvasY / Sketch.Cell]));
            return tints + easel.FeatureDistance(body.PerChannel() * (1f / (Side * Side)))
                + easel.BoundaryDistance(zone.Total() / (Side * Side / 2));
        }
    }
}
