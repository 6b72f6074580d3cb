namespace Likewise.StyleBlit;

/// <summary>Covers a canvas with StyleBlit's chunks.</summary>
/// <param name="options">How they are cut.</param>
/// <param name="capacity">The cells of the largest canvas.</param>
internal sealed class ChunkMatcher(ChunkOptions options, int capacity)
{
    // The paint is held to the underpainting anyway, so a chunk that no longer fits can wait this many frames for its check.
    private const int Turns = 3;

    private readonly ChunkGrower _grower = new(options, Canvas.CellSide, capacity);

    public void Match(Canvas canvas, Vector128<byte>[] guides, Sketch sketch)
    {
        var pair = new Pair(canvas, guides, sketch, options.Seed);
        var whole = new Box(0, 0, canvas.Columns, canvas.Rows);
        int turn = canvas.Age % Turns;
        Box checkedRows = whole with { Top = canvas.Rows * turn / Turns, Bottom = canvas.Rows * (turn + 1) / Turns };
        _grower.Cover(canvas.Mosaic, whole, checkedRows, ref pair, canvas.IsFresh);
    }

    private readonly struct Pair(Canvas canvas, Vector128<byte>[] guides, Sketch sketch, int seed) : IGuidePair
    {
        // A seed is the best of some cells of its kind, and in a face of some around its place, within this many eye distances.
        private const int OfItsKind = 14;
        private const int NearItsPlace = 12;
        private const float PlaceReach = 0.35f;

        // A threshold counts in this many 256ths of the guides' distance. Off the face, larger chunks do no harm.
        private readonly int _errorScale = sketch.IsFace ? ErrorScaleOnFace(canvas.Swatches.Scale.Likeness) : 120;

        // No chunk fits a busy cell well. It is excused this many 256ths of its unrest, or it would be searched for in every frame.
        private const int Excused = 80;

        private const int Far = 16000;

        private readonly Swatches _swatches = canvas.Swatches;
        private readonly Vector128<byte>[] _source = canvas.Swatches.Guides;
        private readonly byte[] _penalties = canvas.Swatches.Penalties;
        private readonly int _columns = canvas.Columns;

        public Box Source { get; } = new(0, 0, canvas.Swatches.Columns, canvas.Swatches.Rows);

        [MethodImpl(Kernel.Hot)]
        public int Lookup(int x, int y)
        {
            int cell = (y * _columns) + x, kind = CellGuides.KindOf(guides[cell]), width = Source.Right;
            Vector128<byte> guide = guides[cell];
            uint bits = Kernel.Hash(seed, x, y);
            long best = long.MaxValue;
            for (uint i = 0; i < OfItsKind; i++)
            {
                Offer(guide, _swatches.Seed(kind, bits + i), ref best);
            }

            if (sketch.IsFace)
            {
                float step = PlaceReach * _swatches.Scale.EyeDistance / Canvas.CellSide / (NearItsPlace * sbyte.MaxValue);
                for (int i = 0; i < NearItsPlace; i++)
                {
                    bits = (bits * 1664525) + 1013904223;
                    int column = Kernel.Truncate(sketch.PlaceX[cell] + 0.5f + ((sbyte)(bits >> 24) * i * step));
                    int row = Kernel.Truncate(sketch.PlaceY[cell] + 0.5f + ((sbyte)(bits >> 16) * i * step));
                    if (Source.Contains(column, row))
                    {
                        Offer(guide, (row * width) + column, ref best);
                    }
                }
            }

            // A usable cell is never at the edge, so it has neighbours.
            for (int round = 0; round < 2; round++)
            {
                int around = (int)best;
                Offer(guide, around - 1, ref best);
                Offer(guide, around + 1, ref best);
                Offer(guide, around - width, ref best);
                Offer(guide, around + width, ref best);
            }

            var (sourceY, sourceX) = Math.DivRem((int)best, width);
            return Mosaic.Offset(sourceX - x, sourceY - y);
        }

        [MethodImpl(Kernel.Inline)]
        public int Error(int x, int y, int sourceX, int sourceY)
        {
            Vector128<byte> guide = guides[(y * _columns) + x];
            int cost = Cost(guide, (sourceY * Source.Right) + sourceX) - ((CellGuides.Unrest(guide) * Excused) >> 8);
            return (cost * _errorScale) >> 8;
        }

        /// <summary>Towards the model's own face only the place is left to stop a chunk, so it must count for more.</summary>
        private static int ErrorScaleOnFace(float likeness)
        {
            float model = 1 - Math.Min(1, likeness);
            return (int)(180 * (1 + (24 * model * model * model)));
        }

        [MethodImpl(Kernel.Inline)]
        private int Cost(Vector128<byte> guide, int source)
        {
            int penalty = _penalties[source];
            return CellGuides.Distance(guide, _source[source]) + (penalty == Swatches.Unusable ? Far : penalty);
        }

        /// <summary>The cost sits above the cell's number, so the smaller of two is the better.</summary>
        [MethodImpl(Kernel.Inline)]
        private void Offer(Vector128<byte> guide, int source, ref long best)
        {
            long lead = (((long)Cost(guide, source) << 32) | (uint)source) - best;
            best += lead & (lead >> 63);
        }
    }
}
