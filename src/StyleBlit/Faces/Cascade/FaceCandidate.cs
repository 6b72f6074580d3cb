namespace Likewise.StyleBlit;

/// <summary>A square that may hold a face.</summary>
/// <param name="Centre">Its middle, in upright pixels.</param>
/// <param name="Axis">Its top side, which gives its size and tilt.</param>
/// <param name="Votes">The windows there that passed every stage.</param>
/// <param name="Weight">The same with credit for near misses.</param>
internal readonly record struct FaceCandidate(Vector2 Centre, Vector2 Axis, int Votes, float Weight)
{
    /// <summary>Whether it is part of a face already found. A weak one may also be a curl of its hair or beard.</summary>
    public bool LiesOn(ReadOnlySpan<Vector2> face) =>
        Vector2.Distance(Centre, Similarity.Centre(face)) < (Votes >= 8 ? 1.2f : 2.6f) * FaceShape.EyeDistance(face);

    /// <summary>Whether it is a face, given how its fits scatter. The fewer windows passed, the better the fits must agree.</summary>
    public bool IsBorneOutBy(float scatter) => scatter < (Votes >= 8 ? 0.1f : Votes >= 4 ? 0.036f : 0.02f);
}
