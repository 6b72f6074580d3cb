using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Tracking;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Likewise.Engine.Video.Painting;

/// <summary>What painting needs of a field's anchors, a plane for each value, so that neighbours are read as vectors.</summary>
internal sealed class DabGrid(Size cells)
{
    /// <summary>The match error from which paint is checked against the frame pixel by pixel.</summary>
    public const float DoubtfulError = 160;

    // Nonzero where an anchor fades or is doubtful, or a seam lies to its right or below it.
    private readonly FloatPlane _breaks = FloatPlane.Padded(cells);
    private readonly FloatPlane _errors = FloatPlane.Padded(cells);
    private readonly long[] _tints = new long[(cells.Width + 3) * cells.Height];

    public FloatPlane X { get; } = FloatPlane.Padded(cells);

    public FloatPlane Y { get; } = FloatPlane.Padded(cells);

    /// <summary>In lattice steps.</summary>
    public FloatPlane DriftX { get; } = FloatPlane.Padded(cells);

    public FloatPlane DriftY { get; } = FloatPlane.Padded(cells);

    public FloatPlane FormerX { get; } = FloatPlane.Padded(cells);

    public FloatPlane FormerY { get; } = FloatPlane.Padded(cells);

    public FloatPlane Fade { get; } = FloatPlane.Padded(cells);

    /// <summary>A plane's values at a cell's four corners, row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Corners(FloatPlane plane, int column, int row)
    {
        EightPixels at = plane.At(column, row);
        return Vector128.Create(at.Pair(0), at.Pair(1)).AsSingle();
    }

    /// <summary>The values at four places between such corners.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Bilinear(Vector128<float> corners, Vector128<float> u, Vector128<float> v)
    {
        Vector128<float> upper = Vector128.Create(corners[0]) + (u * (corners[1] - corners[0]));
        return upper + ((Vector128.Create(corners[2]) + (u * (corners[3] - corners[2])) - upper) * v);
    }

    /// <summary>The nearest row of packed tints. Its first is repeated once before it, and its last twice after.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<long> Tints(int row) => _tints.AsSpan(FastMath.Clamp(row, cells.Height - 1) * (cells.Width + 3), cells.Width + 3);

    public void Load(AnchorField field, Compute compute)
    {
        compute.ForEachRow(4 * cells.Width, cells.Height, row => Split(field.Row(row), row));
        compute.ForEachRow(cells.Width, cells.Height, FindBreaks);
    }

    /// <summary>A bit for each of eight cells that lies beside a seam, or a fading or doubtful anchor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Seams(int column, int row)
    {
        EightPixels at = _breaks.At(column, row);
        return (at[-1, -1] | at[0, -1] | at[1, -1] | at[-1, 0] | at[0, 0] | at[1, 0] | at[-1, 1] | at[0, 1] | at[1, 1])
            .ExtractMostSignificantBits();
    }

    /// <summary>The largest match error among a cell's corners.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float LargestError(int column, int row)
    {
        EightPixels at = _errors.At(column, row);
        return FastMath.Max(FastMath.Max(at.First(0, 0), at.First(1, 0)), FastMath.Max(at.First(0, 1), at.First(1, 1)));
    }

    private void Split(ReadOnlySpan<Anchor> anchors, int row)
    {
        Span<float> x = X.Row(row), y = Y.Row(row), driftX = DriftX.Row(row), driftY = DriftY.Row(row);
        Span<float> formerX = FormerX.Row(row), formerY = FormerY.Row(row), fade = Fade.Row(row), errors = _errors.Row(row);
        Span<long> tints = Tints(row);
        for (int i = 0; i < anchors.Length; i++)
        {
            ref readonly Anchor anchor = ref anchors[i];
            (x[i], y[i], fade[i], errors[i]) = (anchor.Offset.X, anchor.Offset.Y, anchor.Fade, anchor.Error);
            (driftX[i], driftY[i]) = (anchor.Drift.X * (1f / AnchorField.Step), anchor.Drift.Y * (1f / AnchorField.Step));
            (formerX[i], formerY[i]) = (anchor.Former.X, anchor.Former.Y);
            tints[i + 1] = Tint.Pack(anchor.Tint.AsVector128());
        }

        tints[0] = tints[1];
        tints[^1] = tints[^2] = tints[^3];
        foreach (FloatPlane plane in (ReadOnlySpan<FloatPlane>)[X, Y, DriftX, DriftY, FormerX, FormerY, Fade, _errors])
        {
            plane.ExtendRow(row);
        }
    }

    private void FindBreaks(int row)
    {
        Floats limit = Vector256.Create(AnchorField.SeamAbove * AnchorField.SeamAbove);
        for (int column = 0; column < cells.Width; column += EightPixels.Count)
        {
            EightPixels x = X.At(column, row), y = Y.At(column, row);
            Floats rightX = x[1, 0] - x[0, 0], rightY = y[1, 0] - y[0, 0], downX = x[0, 1] - x[0, 0], downY = y[0, 1] - y[0, 0];
            _breaks.At(column, row)[0, 0] = Vector256.GreaterThanOrEqual((rightX * rightX) + (rightY * rightY), limit)
                | Vector256.GreaterThanOrEqual((downX * downX) + (downY * downY), limit)
                | Vector256.GreaterThan(Fade.At(column, row)[0, 0], default)
                | Vector256.GreaterThan(_errors.At(column, row)[0, 0], Vector256.Create(DoubtfulError));
        }

        _breaks.ExtendRow(row);
    }
}
