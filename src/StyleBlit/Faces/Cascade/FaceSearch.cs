namespace Likewise.StyleBlit;

/// <summary>A search of the frame from large windows to small ones, which can be spread over many frames a block at a time.</summary>
internal sealed class FaceSearch(CascadeScanner scanner, float smallestFace)
{
    private const float ScaleStep = 1.15f;
    private const int Capacity = 2048;

    private readonly FaceCandidate[] _candidates = new FaceCandidate[Capacity];
    private Vector2 _direction = Vector2.UnitX;
    private int _count;
    private int _level;
    private int _block;

    /// <summary>The leans, in degrees, that together cover what a cascade of upright faces misses.</summary>
    public static ReadOnlySpan<sbyte> Tilts => [0, 30, -30];

    /// <summary>What has been found so far, the weightiest first once the search has ended.</summary>
    public Span<FaceCandidate> Candidates => _candidates.AsSpan(0, _count);

    /// <summary>
    /// Begins again, for faces that lean by the given angle in degrees. Leaning faces are rare, so small ones are skipped.
    /// </summary>
    public void Restart(float tilt)
    {
        (_count, _level, _block) = (0, 0, 0);
        _direction = new(float.CosPi(tilt / 180), float.SinPi(tilt / 180));
    }

    /// <summary>Searches up to the given number of blocks, and says whether the search has ended.</summary>
    public bool Advance(in ReadOnlyFrame frame, int blocks)
    {
        var size = new Vector2(frame.Layout.UprightWidth, frame.Layout.UprightHeight);
        float shortSide = Math.Min(size.X, size.Y);
        float smallest = Math.Max(scanner.Side, shortSide * smallestFace * (_direction.Y == 0 ? 1 : 2));
        Vector2 extent = (size * Math.Abs(_direction.X)) + (new Vector2(size.Y, size.X) * Math.Abs(_direction.Y));
        while (blocks > 0)
        {
            // A face that fills the frame needs a window that reaches past it.
            float window = shortSide * ScaleStep / MathF.Pow(ScaleStep, _level), cell = window / scanner.Side;
            if (window < smallest / ScaleStep)
            {
                Candidates.Sort(static (a, b) => (b.Votes, b.Weight).CompareTo((a.Votes, a.Weight)));
                return true;
            }

            int columns = (int)((extent.X / cell) - (0.7f * scanner.Side)) + 1, rows = (int)((extent.Y / cell) - (0.7f * scanner.Side)) + 1;
            int blocksAcross = (columns + CascadeScanner.BlockSide - 1) / CascadeScanner.BlockSide;
            int left = _block % blocksAcross * CascadeScanner.BlockSide, top = _block / blocksAcross * CascadeScanner.BlockSide;
            if (top >= rows)
            {
                (_level, _block) = (_level + 1, 0);
                continue;
            }

            Vector2 middle = (new Vector2(columns + scanner.Side - 2, rows + scanner.Side - 2) / 2) - new Vector2(left, top);
            Similarity toUpright = Similarity.Placing(_direction * cell, middle, (size - Vector2.One) / 2);
            Scan(frame, toUpright, Math.Min(CascadeScanner.BlockSide, columns - left), Math.Min(CascadeScanner.BlockSide, rows - top));
            (_block, blocks) = (_block + 1, blocks - 1);
        }

        return false;
    }

    [MethodImpl(Kernel.Hot)]
    private void Scan(in ReadOnlyFrame frame, Similarity toUpright, int columns, int rows)
    {
        scanner.Load(frame, toUpright, columns, rows);
        int promising = (scanner.StageCount + 2) / 3, nearMiss = (scanner.StageCount + 1) / 2;
        for (int x = 0; x < columns; x += 4)
        {
            // Every second row, and the rows between only where a face is beginning to show.
            for (int y = 0, doneTo = -1; y < rows; y += 2)
            {
                Vector128<int> depths = scanner.Depths(x, y);
                if (!Vector128.GreaterThanOrEqualAny(depths, Vector128.Create(promising)))
                {
                    continue;
                }

                for (int row = Math.Max(doneTo + 1, y - 1); row <= y + 1 && row < rows; doneTo = row++)
                {
                    Vector128<int> found = row == y ? depths : scanner.Depths(x, row);
                    for (int lane = 0; lane < 4; lane++)
                    {
                        if (found[lane] >= nearMiss)
                        {
                            Vector2 centre = toUpright.Apply(new Vector2(x + lane, row) + new Vector2((scanner.Side - 1) / 2f));
                            Add(centre, toUpright.Axis * scanner.Side, found[lane]);
                        }
                    }
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Add(Vector2 centre, Vector2 axis, int depth)
    {
        int votes = depth == scanner.StageCount ? 1 : 0;
        float share = (float)depth / scanner.StageCount, weight = share * share * share * share, reach = 0.25f * axis.Length();
        foreach (ref FaceCandidate group in Candidates)
        {
            if (Vector2.Distance(group.Centre, centre) < reach && Vector2.Distance(group.Axis, axis) < 1.6f * reach)
            {
                float pull = weight / (group.Weight + weight);
                group = new(
                    Kernel.Lerp(group.Centre, centre, pull), Kernel.Lerp(group.Axis, axis, pull),
                        group.Votes + votes, group.Weight + weight);
                return;
            }
        }

        // Near misses may fill half of the list, which leaves room for real faces in a busy picture.
        if (_count < (votes > 0 ? Capacity : Capacity / 2))
        {
            _candidates[_count++] = new(centre, axis, votes, weight);
        }
    }
}
