namespace Likewise.StyleBlit;

/// <summary>A tracker's faces, the longest followed first, and spare tracks for more.</summary>
internal sealed class TrackList
{
    private readonly TrackedFace[] _tracks;

    public TrackList(int capacity)
    {
        var fitter = new MeshFitter();
        _tracks = Array.ConvertAll(new int[capacity], _ => new TrackedFace(fitter));
    }

    public int Count { get; private set; }

    public bool IsFull => Count == _tracks.Length;

    public ReadOnlySpan<TrackedFace> Followed => _tracks.AsSpan(0, Count);

    public TrackedFace Spare => _tracks[Count];

    public void Clear() => Count = 0;

    /// <summary>Drops the faces that are lost in this frame, and those that have slipped onto another.</summary>
    public void Follow(in ReadOnlyFrame frame)
    {
        int before = Count;
        Count = 0;
        for (int i = 0; i < before; i++)
        {
            if (_tracks[i].Follow(frame) && !IsFollowed(_tracks[i]))
            {
                (_tracks[Count], _tracks[i]) = (_tracks[i], _tracks[Count]);
                Count++;
            }
        }
    }

    /// <summary>Follows the face that <see cref="Spare"/> has been fitted to, unless another track does.</summary>
    public void AdoptSpare()
    {
        if (!IsFollowed(Spare))
        {
            Spare.Smoother.Reset();
            Count++;
        }
    }

    private bool IsFollowed(TrackedFace track)
    {
        foreach (TrackedFace other in Followed)
        {
            if (FaceShape.IsSameFace(other.Fitted, track.Fitted))
            {
                return true;
            }
        }

        return false;
    }
}
