using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Video.Tracking;

/// <summary>A frame's matches to a key, to a fraction of a pixel, at every second pixel in each direction.</summary>
internal sealed class AnchorField
{
    public const int Step = 2;

    /// <summary>The difference between neighbours' offsets that counts as a seam.</summary>
    public const float SeamAbove = 1.5f;

    // Spilled values are whole numbers of these fractions.
    private const float FormerUnits = 8;
    private const float Units = 1024;

    private Spilled[]? _records;

    public AnchorField(Size size)
    {
        (Size, Columns, Rows) = (size, (size.Width + 1) / Step, (size.Height + 1) / Step);
        Anchors = new Anchor[Columns * Rows];
    }

    public Size Size { get; }

    public int Columns { get; }

    public int Rows { get; }

    public Anchor[] Anchors { get; }

    /// <summary>What each channel of the frame must be multiplied by to undo a change of exposure since the key.</summary>
    public Vector4 Exposure { get; set; } = Vector4.One;

    public long SpilledBytes => ((long)Anchors.Length * Unsafe.SizeOf<Spilled>()) + Vector128<byte>.Count;

    /// <summary>The anchor at a lattice point, or the nearest one.</summary>
    public ref Anchor this[int column, int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Anchors[(FastMath.Clamp(row, Rows - 1) * Columns) + FastMath.Clamp(column, Columns - 1)];
    }

    /// <summary>Whether neighbours copy one stretched piece of the key, and not two pieces that meet in a seam.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Cohere(Vector2 offset, Vector2 other) => FastMath.SquaredLength(offset - other) < SeamAbove * SeamAbove;

    /// <summary>Whether a place lies on a picture, give or take a pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsWithin(Vector2 place, Size size) =>
        place.X >= -1 && place.Y >= -1 && place.X <= size.Width && place.Y <= size.Height;

    /// <summary>A row of anchors, or the nearest one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Anchor> Row(int row) => Anchors.AsSpan(FastMath.Clamp(row, Rows - 1) * Columns, Columns);

    /// <summary>Writes what painting and blending need.</summary>
    public void Write(Stream spill)
    {
        Spilled[] records = _records ??= new Spilled[Anchors.Length];
        for (int i = 0; i < records.Length; i++)
        {
            ref Anchor anchor = ref Anchors[i];
            records[i] = new(anchor.Offset, Tint.Pack(anchor.Tint.AsVector128()), Round(anchor.Former * FormerUnits),
                Round(anchor.Drift * Units), Round(new(anchor.Fade * Units, anchor.Error)));
        }

        spill.Write(MemoryMarshal.AsBytes(records.AsSpan()));
        spill.Write(MemoryMarshal.AsBytes([Exposure]));
    }

    public void Read(Stream spill)
    {
        Spilled[] records = _records ??= new Spilled[Anchors.Length];
        Span<byte> exposure = stackalloc byte[Vector128<byte>.Count];
        spill.ReadExactly(MemoryMarshal.AsBytes(records.AsSpan()));
        spill.ReadExactly(exposure);
        Exposure = MemoryMarshal.Read<Vector4>(exposure);
        for (int i = 0; i < records.Length; i++)
        {
            var (offset, tint, former, drift, rest) = records[i];
            Anchors[i] = new()
            {
                Offset = offset,
                Tint = Tint.Unpack(tint).AsVector3(),
                Former = new Vector2(former.X, former.Y) / FormerUnits,
                Drift = new Vector2(drift.X, drift.Y) / Units,
                Fade = rest.X / Units,
                Error = rest.Y,
            };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pair Round(Vector2 value)
    {
        value = FastMath.Clamp(value, new(short.MinValue), new(short.MaxValue));
        return new((short)FastMath.Round(value.X), (short)FastMath.Round(value.Y));
    }

    private readonly record struct Pair(short X, short Y);

    private readonly record struct Spilled(Vector2 Offset, long Tint, Pair Former, Pair Drift, Pair FadeAndError);
}
