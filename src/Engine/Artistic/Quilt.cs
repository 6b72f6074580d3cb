using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Artistic;

/// <summary>The patches of the square of the large side that has this corner. A square without any is left as it is.</summary>
internal delegate Patch[] PatchLayout(int left, int top);

/// <summary>Paints the canvas patch by patch, with small patches where the photo is active (Chang et al., section 3.2).</summary>
internal sealed class Quilt
{
    public const int LargePatch = 32, SmallPatch = 16;

    private const float SplitActivity = 0.6f;

    // How many lines of squares a use of the painting is remembered for.
    private const int Memory = 12;

    private readonly PaintingProblem _problem;
    private readonly ReusePenalty _reuse;
    private readonly Quality _quality;
    private readonly Image _smallTints, _largeTints;

    // Where each finished square of the small side came from, as the corner of its body in the painting.
    private readonly Spot[] _sources;
    private readonly int _columns, _rows;

    public Quilt(PaintingProblem problem, Quality quality)
    {
        (_problem, _quality) = (problem, quality);
        _smallTints = CellMeans.Widen(CellMeans.Widen(problem.PaintingFeatures.Tints, 1), 2);
        _largeTints = CellMeans.Widen(_smallTints, 4);
        (_columns, _rows) = problem.PhotoSize.InSquares(LargePatch);
        _sources = new Spot[4 * _columns * _rows];
        _reuse = new(
            problem.PaintingSketch.Size,
                Memory * Math.Min(_rows, (_columns + 1) / 2) * LargePatch * LargePatch / (CellMeans.Cell * CellMeans.Cell));
    }

    /// <summary>Eq 12: the patches that cover one square of the large side, in the order they are painted.</summary>
    public static Patch[] PatchesAt(SalientMap map, int left, int top) =>
        map.Activity(left, top, LargePatch) < SplitActivity ? Whole(left, top) : Quarters(left, top);

    public static Patch[] Whole(int left, int top) => [new(left, top, LargePatch)];

    public static Patch[] Quarters(int left, int top) =>
    [
        new(left, top, SmallPatch), new(left + SmallPatch, top, SmallPatch),
        new(left, top + SmallPatch, SmallPatch), new(left + SmallPatch, top + SmallPatch, SmallPatch),
    ];

    public void Paint(PatchLayout patchesAt, int seed, Compute compute)
    {
        // Squares a knight's move apart share no pixel, so each such line runs at once and gives what raster order would.
        int lines = _columns + (2 * (_rows - 1));
        for (int line = 0; line < lines; line++)
        {
            var (firstRow, lastRow) = RowsOf(line);
            compute.For(lastRow - firstRow + 1, i =>
            {
                foreach (Patch patch in patchesAt((line - (2 * (firstRow + i))) * LargePatch, (firstRow + i) * LargePatch))
                {
                    Place(patch, Match(patch, seed));
                }
            });
            ChangeWear(line, 1);
            ChangeWear(line - Memory, -1);
            compute.Report((line + 1.0) / lines);
        }
    }

    public Swarm SwarmFor(Patch patch)
    {
        var (particles, generations, finalists) = _quality == Quality.Draft ? (48, 4, 3) : (156, 6, 8);
        int span = patch.Side + patch.Overlap;
        return new(particles, generations, finalists, _problem.Painting.Width - span + 1, _problem.Painting.Height - span + 1);
    }

    public PatchFitness FitnessOf(Patch patch) => new(_problem, patch, patch.Side == LargePatch ? _largeTints : _smallTints, _reuse);

    public Spot Match(Patch patch, int seed)
    {
        // Some particles start where a neighbour's paint goes on, which carries strokes across many patches.
        int column = patch.Left / SmallPatch, row = patch.Top / SmallPatch, last = (patch.Side / SmallPatch) - 1;
        Spot Continuing(int across, int down)
        {
            if (column + across < 0 || row + down < 0)
            {
                return new(-1, -1);
            }

            Spot source = _sources[((row + down) * 2 * _columns) + column + across];
            return new(source.X - (across * SmallPatch) - patch.Overlap, source.Y - (down * SmallPatch) - patch.Overlap);
        }

        Spot[] hints = [Continuing(-1, 0), Continuing(0, -1), Continuing(-1, -1), Continuing(-1, last), Continuing(last, -1)];
        return SwarmFor(patch).Search(FitnessOf(patch), hints, PositionHash.Of((ulong)seed, patch.Left, patch.Top));
    }

    public void Place(Patch patch, Spot from)
    {
        Seam.Paste(_problem, patch, from);
        for (int y = 0; y < patch.Side; y += SmallPatch)
        {
            for (int x = 0; x < patch.Side; x += SmallPatch)
            {
                _sources[((patch.Top + y) / SmallPatch * 2 * _columns) + ((patch.Left + x) / SmallPatch)] =
                    new(from.X + patch.Overlap + x, from.Y + patch.Overlap + y);
            }
        }
    }

    private (int First, int Last) RowsOf(int line) => (Math.Max(0, (line - _columns + 2) / 2), Math.Min(_rows - 1, line >> 1));

    private void ChangeWear(int line, short uses)
    {
        for (var (row, last) = RowsOf(line); row <= last; row++)
        {
            for (int quarter = 0; quarter < 4; quarter++)
            {
                Spot source = _sources[(((2 * row) + (quarter / 2)) * 2 * _columns) + (2 * (line - (2 * row))) + (quarter % 2)];
                if (source != default)
                {
                    _reuse.Change(source.X, source.Y, SmallPatch, uses);
                }
            }
        }
    }
}
