namespace Likewise.StyleBlit;

/// <summary>How much of a face shows in each block of its canvas, past hair, hands and other things in front of it.</summary>
/// <param name="capacity">The blocks of the largest canvas.</param>
internal sealed class FaceMatte(int capacity)
{
    /// <summary>From 0 to 1, in rows of <see cref="StyleLevel.BlockColumns"/>.</summary>
    public float[] Shown { get; } = new float[capacity];

    /// <summary>The target's own colour in each block.</summary>
    public Vector4[] Colors { get; } = new Vector4[capacity];

    /// <summary>Whether it was left as it was in this frame.</summary>
    public bool IsResting { get; set; }

    public Clusters Clusters { get; } = new();

    public Eyewear Eyewear { get; } = new();

    [MethodImpl(Kernel.Inline)]
    public float At(StyleLevel level, Vector2 block) => GridFilter.At(Shown, level.BlockColumns, level.BlockRows, block);
}
