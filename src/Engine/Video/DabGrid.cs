using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Imaging;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Likewise.Engine.Video;

/// <summary>What painting needs of a field's anchors, a plane for each value, so that neighbours are read as vectors.</summary>
internal sealed class DabGrid(Size cells)
{
    // Nonzero where an anchor fades, or a seam lies to its right or below it.
    private readonly FloatPlane _breaks = FloatPlane.Padded(cells);
    private readonly long[] _tints = new long[cells.Area];

    public FloatPlane X { get; } = FloatPlane.Padded(cells);

    public FloatPlane Y { get; } = FloatPlane.Padded(cells);

    /// <summary>In lattice steps.</summary>
    public FloatPlane DriftX { get; } = FloatPlane.Padded(cells);

    public FloatPlane DriftY { get; } = FloatPlane.Padded(cells);

    public FloatPlane FormerX { get; } = FloatPlane.Padded(cells);

    public FloatPlane FormerY { get; } = FloatPlane.Padded(cells);

    public FloatPlane Fade { get; } = FloatPlane.Padded(cells);

    /// <summary>A row of tints, or the last one. Each is four 16-bit channels.</summary>
    public ReadOnlySpan<long> Tints(int row) => _tints.AsSpan(Math.Min(row, cells.Height - 1) * cells.Width, cells.Width);

    public void Load(AnchorField field, Compute compute)
    {
        compute.ForEachRow(4 * cells.Width, cells.Height, row => Split(field.Row(row), row));
        compute.ForEachRow(cells.Width, cells.Height, FindBreaks);
    }

    /// <summary>A bit for each of eight cells that lies beside a seam or a fading anchor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Seams(int column, int row)
    {
        EightPixels at = _breaks.At(column, row);
        return (at[-1, -1] | at[0, -1] | at[1, -1] | at[-1, 0] | at[0, 0] | at[1, 0] | at[-1, 1] | at[0, 1] | at[1, 1])
            .ExtractMostSignificantBits();
    }

    private void Split(ReadOnlySpan<Anchor> anchors, int row)
    {
        Span<float> x = X.Row(row), y = Y.Row(row), driftX = DriftX.Row(row), driftY = DriftY.Row(row);
        Span<float> formerX = FormerX.Row(row), formerY = FormerY.Row(row), fade = Fade.Row(row);
        Span<long> tints = _tints.AsSpan(row * cells.Width, cells.Width);
        for (int i = 0; i < anchors.Length; i++)
        {
            ref readonly Anchor anchor = ref anchors[i];
            (x[i], y[i], fade[i]) = (anchor.Offset.X, anchor.Offset.Y, anchor.Fade);
            (driftX[i], driftY[i]) = (anchor.Drift.X * (1f / AnchorField.Step), anchor.Drift.Y * (1f / AnchorField.Step));
            (formerX[i], formerY[i]) = (anchor.Former.X, anchor.Former.Y);
            tints[i] = anchor.WholeTint;
        }

        foreach (FloatPlane plane in (ReadOnlySpan<FloatPlane>)[X, Y, DriftX, DriftY, FormerX, FormerY, Fade])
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
                | Vector256.GreaterThan(Fade.At(column, row)[0, 0], default);
        }

        _breaks.ExtendRow(row);
    }
}
