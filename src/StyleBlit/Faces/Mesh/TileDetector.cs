namespace Likewise.StyleBlit;

/// <summary>Where a detector saw a face.</summary>
/// <param name="Center">The middle of its box, in upright pixels.</param>
/// <param name="Axis">From its left to its right, as long as the box is wide.</param>
/// <param name="Logit">The detector's confidence, where 0 is even odds.</param>
internal readonly record struct Sighting(Vector2 Center, Vector2 Axis, float Logit)
{
    public bool LiesOn(ReadOnlySpan<Vector2> face) =>
        Vector2.Distance(Center, Similarity.Center(face)) < FaceShape.Size(face) && Axis.Length() < 6 * FaceShape.Size(face);
}

/// <summary>The short-range and the full-range detector.</summary>
internal sealed class DetectorPair
{
    private readonly TileDetector _near = new(BuiltInModels.NearFaces);
    private readonly TileDetector _far = new(BuiltInModels.FarFaces);

    /// <summary>Starts the one that a tile is for, and returns it.</summary>
    public TileDetector Begin(in ReadOnlyFrame frame, Tile tile)
    {
        TileDetector detector = tile.IsNear ? _near : _far;
        detector.Begin(frame, tile);
        return detector;
    }
}

/// <summary>Runs one of the two detectors on a square of the frame.</summary>
internal sealed class TileDetector(Network network)
{
    // Below this a sighting is not worth a fit of the mesh.
    private const float LeastLogit = -0.6f;

    private const int BoxValues = 16;

    private readonly NetworkRun _run = new(network);
    private readonly Sighting[] _sightings = new Sighting[2 * FaceDetectorOptions.MostFaces];
    private Similarity _toUpright;

    /// <summary>Takes the tile's pixels. The frame is not needed after that.</summary>
    public void Begin(in ReadOnlyFrame frame, Tile tile)
    {
        _toUpright = Similarity.Placing(tile.Axis / _run.Side, new((_run.Side - 1) / 2f), tile.Center);
        _run.Sample(frame, _toUpright);
        _run.Expose(black: -1, subject: 1, leastLuma: 0.35f);
    }

    /// <inheritdoc cref="NetworkRun.Advance"/>
    public bool Advance(int multiplications = int.MaxValue) => _run.Advance(multiplications);

    /// <summary>The best sighting of each face in a finished run. The next call overwrites them.</summary>
    [MethodImpl(Kernel.Hot)]
    public ReadOnlySpan<Sighting> Sightings()
    {
        // The outputs are the boxes of each grid of anchors, and then their scores.
        int count = 0;
        for (int grid = 0, grids = _run.OutputCount / 2; grid < grids; grid++)
        {
            Tensor boxes = _run.Output(grid), scores = _run.Output(grids + grid);
            for (int cell = 0; cell < scores.Side * scores.Side; cell++)
            {
                ReadOnlySpan<float> logits = _run.Read(scores, cell);
                for (int anchor = 0; anchor < logits.Length; anchor++)
                {
                    if (logits[anchor] > LeastLogit)
                    {
                        Vector2 middle = new Vector2((cell % scores.Side) + 0.5f, (cell / scores.Side) + 0.5f) * _run.Side / scores.Side;
                        Merge(Decode(_run.Read(boxes, cell)[(anchor * BoxValues)..], middle, logits[anchor]), ref count);
                    }
                }
            }
        }

        return _sightings.AsSpan(0, count);
    }

    // A box is its middle and size, and then six points, the eyes first. Places are counted from the anchor.
    private Sighting Decode(ReadOnlySpan<float> box, Vector2 anchor, float logit)
    {
        var eyes = new Vector2(box[6] - box[4], box[7] - box[5]);
        Vector2 axis = eyes * (Math.Max(box[2], box[3]) / Math.Max(0.01f, eyes.Length()));
        return new(_toUpright.Apply(anchor + new Vector2(box[0] - 0.5f, box[1] - 0.5f)), _toUpright.Turn(axis), logit);
    }

    private void Merge(Sighting sighting, ref int count)
    {
        foreach (ref Sighting known in _sightings.AsSpan(0, count))
        {
            if (Vector2.Distance(known.Center, sighting.Center) < 0.4f * Math.Min(known.Axis.Length(), sighting.Axis.Length()))
            {
                known = known.Logit < sighting.Logit ? sighting : known;
                return;
            }
        }

        if (count < _sightings.Length)
        {
            _sightings[count++] = sighting;
        }
    }
}
