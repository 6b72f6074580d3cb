namespace Likewise.StyleBlit;

/// <summary>The memory in which one thread runs the detectors and the mesh.</summary>
internal sealed class FaceNetworks
{
    private readonly DetectorPair _detectors = new();

    public delegate void Step(int index, FaceNetworks networks, in ReadOnlyFrame picture);

    /// <summary>Runs so many independent steps on a picture, each with networks that no other is using.</summary>
    public delegate void Loop(int count, in ReadOnlyFrame picture, Step step);

    public MeshFitter Fitter => field ??= new();

    public Sighting[] Sight(in ReadOnlyFrame picture, Tile tile)
    {
        TileDetector detector = _detectors.Begin(picture, tile);
        detector.Advance();
        return detector.Sightings().ToArray();
    }

    /// <summary>The <see cref="Loop"/> of one thread.</summary>
    public void InTurn(int count, in ReadOnlyFrame picture, Step step)
    {
        for (int i = 0; i < count; i++)
        {
            step(i, this, picture);
        }
    }
}
