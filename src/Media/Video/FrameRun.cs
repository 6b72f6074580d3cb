namespace Likewise.Media.Video;

/// <summary><paramref name="Count"/> frames of a clip, from <paramref name="First"/> on and <paramref name="Step"/> apart.</summary>
internal readonly record struct FrameRun(int First, int Count, int Step = 1)
{
    public int Last => this[Count - 1];

    public int this[int place] => First + (place * Step);

    public bool Contains(int frame) => frame >= First && frame <= Last && (frame - First) % Step == 0;
}
