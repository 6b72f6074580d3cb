using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Artistic;

/// <summary>
/// The pixel-based variant (Chang et al., section 5): each pixel continues the paint of a finished neighbour, as in
/// Ashikhmin 2003, or takes what a small swarm finds, by Eq 10 over 5x5 pixels.
/// </summary>
internal sealed class PixelPainter(PaintingProblem problem, Quality quality, int seed)
{
    private const int Radius = 2, Side = (2 * Radius) + 1;
    private const int TileWidth = 96, TileHeight = 24;

    // A pixel reads up to two columns to the right in the rows above, so tiles lean by more than that.
    private const int Lean = Radius + 1;

    // One pixel in so many asks the swarm, and leaves its neighbours' paint only for something clearly better.
    private const int SwarmRarity = 40;
    private const float ClearlyBetter = 0.9f;

    private readonly Swarm _swarm = new(
        quality == Quality.Draft ? 6 : 12, 3, 1, problem.Painting.Width - SquaredDifferences.Lanes + 1, problem.Painting.Height - Side + 1);

    /// <summary>Paints leaning tiles, one diagonal at a time, which gives what raster order would.</summary>
    public void Paint(Compute compute)
    {
        var (width, height) = problem.PhotoSize;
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
        var origins = new MatchField(problem.PhotoSize, problem.Painting.Size, Side);
        origins.Fill(problem.OriginOf, compute);
        problem.Cover(Voter.Paint(origins, problem.Painting, compute));
    }

    private void PaintRun(int first, int end, int y)
    {
        Span<uint> canvas = problem.Canvas.Words();
        ReadOnlySpan<uint> painting = problem.Painting.Words();
        ReadOnlySpan<sbyte> neighbors = [-1, 0, 0, -1, 1, -1, -1, -1, 2, -2, -2, 0];
        Span<int> tried = stackalloc int[neighbors.Length / 2];
        int canvasWidth = problem.Canvas.Width, paintingWidth = problem.Painting.Width;
        var fitness = new Fitness(problem, y);
        for (int x = first; x < end; x++)
        {
            int here = problem.At(x, y);
            fitness.PhotoX = x;
            var best = new Spot(-1, -1);
            for (int i = 0; i < tried.Length; i++)
            {
                int across = neighbors[2 * i], down = neighbors[(2 * i) + 1], corner = -1;
                if ((uint)(x + across) < (uint)problem.PhotoSize.Width && y + down >= 0)
                {
                    corner = problem.Origins[here + (down * canvasWidth) + across] - ((down + Radius) * paintingWidth) - across - Radius;
                }

                bool isNew = corner >= 0;
                for (int k = 0; k < i; k++)
                {
                    isNew &= tried[k] != corner;
                }

                tried[i] = corner;
                if (isNew)
                {
                    best = _swarm.Better(fitness, corner % paintingWidth, corner / paintingWidth, best);
                }
            }

            ulong random = PositionHash.Of((ulong)seed, x, y);
            if (best.X < 0 || PositionHash.Below((uint)random, SwarmRarity) == 0)
            {
                Spot found = _swarm.Search(fitness, [], random);
                if (found.Cost < ClearlyBetter * best.Cost)
                {
                    best = found;
                }
            }

            problem.Origins[here] = ((best.Y + Radius) * paintingWidth) + best.X + Radius;
            canvas[here] = painting[problem.Origins[here]];
        }
    }

    /// <summary>A place is the corner of the neighbourhood. The boundary zone is its finished, L-shaped half.</summary>
    private sealed unsafe class Fitness(PaintingProblem problem, int photoY) : IFitness
    {
        public int PhotoX { get; set; }

        public float Estimate(int x, int y, float bound) => Cost(x, y, bound);

        public float Cost(int x, int y, float bound)
        {
            int paintingWidth = problem.Painting.Width, canvasWidth = problem.Canvas.Width;
            int canvasX = PaintingProblem.Margin + PhotoX, canvasY = PaintingProblem.Margin + photoY;
            Debug.Assert(problem.Painting.Size.Contains(x, y, SquaredDifferences.Lanes, Side));
            Debug.Assert(problem.Canvas.Size.Contains(canvasX - Radius, canvasY - Radius, SquaredDifferences.Lanes, Side));
            nint from = (y * paintingWidth) + x, to = ((canvasY - Radius) * canvasWidth) + canvasX - Radius;
            Vector256<uint> wholeRow = Vector256.Create(~0u, ~0u, ~0u, ~0u, ~0u, 0, 0, 0);
            Vector256<uint> startOfRow = Vector256.Create(~0u, ~0u, 0, 0, 0, 0, 0, 0);
            SquaredDifferences body = default, zone = default;
            fixed (byte* features = problem.PaintingFeatures.Pixels.Pixels, photo = problem.PhotoFeatures.Pixels.Pixels)
            fixed (byte* painting = problem.Painting.Pixels, canvas = problem.Canvas.Pixels)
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

            float tints = problem.TintDistance(
                Unsafe.ReadUnaligned<uint>(ref problem.PaintingFeatures.Tints[x / CellMeans.Cell, y / CellMeans.Cell]),
                Unsafe.ReadUnaligned<uint>(ref problem.PhotoFeatures.Tints[canvasX / CellMeans.Cell, canvasY / CellMeans.Cell]));
            return tints + problem.FeatureDistance(body.PerChannel() * (1f / (Side * Side)))
                + problem.BoundaryDistance(zone.Total() / (Side * Side / 2));
        }
    }
}
