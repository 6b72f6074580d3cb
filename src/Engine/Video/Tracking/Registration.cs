using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Flow;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Video.Tracking;

/// <summary>
/// Compares each match with the key's own frame. That gives its error, and a small step towards the exact place, so that
/// the flow's errors cannot add up to drift.
/// </summary>
internal sealed class Registration(Footage key)
{
    private const int Step = AnchorField.Step;
    private const int Side = PatchAligner.Side;

    private const float Damping = 4;
    private const float Gain = 0.4f;
    private const float LongestStep = 0.2f;

    /// <summary>What each channel of the frame must be multiplied by to undo a change of exposure since the key.</summary>
    public Vector4 Exposure { get; private set; } = Vector4.One;

    public void Carry(Baton baton) => Exposure = baton.Carry(Exposure);

    /// <summary>
    /// Corrects every anchor. Their patches overlap widely, so 2x2 of them share one comparison unless a seam parts them;
    /// the blocks shift with the frame's number, so that their borders cannot show. Those that were steady may be skipped.
    /// </summary>
    public void Refine(Footage frame, AnchorField field, int frameNumber, bool skipsSteady, Compute compute) => compute.ForRows(
        16 * field.Columns, (field.Rows / 2) + 1, (first, end) => RefineBlocks(frame, field, frameNumber, skipsSteady, first, end));

    /// <summary>Brings the anchors that are marked, whose matches are whole cells, to their exact places.</summary>
    public void Settle(Footage frame, AnchorField field, byte[] marked, Compute compute) =>
        compute.ForRows(field.Columns, field.Rows, (first, end) => SettleRows(frame, field, marked, first, end));

    /// <summary>The frame's patch around a point, ready to compare with the key near an offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PatchAligner PatchAt(Footage frame, Vector2 point, Vector2 offset)
    {
        FloatPlane luma = frame.Luma.Levels[0], keyLuma = key.Luma.Levels[0];
        int left = PatchAligner.Inside(FastMath.Truncate(point.X) - (Side / 2) + 1, offset.X, luma.Width, keyLuma.Width);
        int top = PatchAligner.Inside(FastMath.Truncate(point.Y) - (Side / 2) + 1, offset.Y, luma.Height, keyLuma.Height);
        return new(luma, left, top, keyLuma, Damping);
    }

    /// <summary>
    /// Takes the mean ratio near the median, over the anchors that have never left their place. Unless a good part of the frame bears it
    /// out, the last one stays: a wrong exposure would keep just the matches that confirm it.
    /// </summary>
    public void MeasureExposure(Footage frame, AnchorField field)
    {
        // The frame's light over the key's, from 0 to 4 in 128ths. The bias keeps that of dark pixels near the last.
        const int Bins = 512, PerUnit = 128, Bias = 4;
        const float Quorum = 0.25f, Tolerance = 0.05f, LeastLight = 1f / 32;
        Span<int> counts = stackalloc int[3 * Bins];
        Span<Vector2> sums = stackalloc Vector2[3 * Bins];
        Vector128<float> bias = Vector128.Create<float>(Bias), litBias = bias / Exposure.AsVector128();
        int sampled = 0, total = 0;
        for (int cell = 0; cell < field.Anchors.Length; cell += 1 + (field.Anchors.Length / 2000), sampled++)
        {
            ref Anchor anchor = ref field.Anchors[cell];
            if (!anchor.IsRevealed && !anchor.IsRepainted)
            {
                var point = new Vector2(cell % field.Columns, cell / field.Columns) * Step;
                Vector128<float> now = Footage.ColorAt(frame.Colors, point) + litBias;
                Vector128<float> then = Footage.ColorAt(key.Colors, point + anchor.Offset) + bias, ratio = now / then;
                total++;
                for (int c = 0; c < 3; c++)
                {
                    int bin = (c * Bins) + Math.Min(Bins - 1, FastMath.Round(ratio[c] * PerUnit));
                    counts[bin]++;
                    sums[bin] += new Vector2(now[c], then[c]);
                }
            }
        }

        Vector4 exposure = Exposure;
        for (int c = 0; c < 3; c++)
        {
            int median = 0, support = 0;
            for (int below = counts[c * Bins]; 2 * below < total; below += counts[(c * Bins) + median])
            {
                median++;
            }

            Vector2 sum = default;
            for (int reach = 1 + (int)(median * Tolerance), bin = Math.Max(0, median - reach); bin <= median + reach && bin < Bins; bin++)
            {
                support += counts[(c * Bins) + bin];
                sum += sums[(c * Bins) + bin];
            }

            if (support < Quorum * sampled)
            {
                return;
            }

            exposure = exposure.WithElement(c, 1 / Math.Max(sum.X / sum.Y, LeastLight));
        }

        Exposure = exposure;
    }

    /// <summary>The step to take, shortened for unlike patches: they have no exact place, and would only wander.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector2 Compare(in PatchAligner patch, Vector2 offset, out float error)
    {
        error = FastMath.Max(0, patch.Compare(offset, out Vector2 step));
        return step * (patch.Detail / (patch.Detail + error + 1));
    }

    private void RefineBlocks(Footage frame, AnchorField field, int frameNumber, bool skipsSteady, int first, int end)
    {
        for (int top = (2 * first) - (frameNumber & 1); top < Math.Min(field.Rows, (2 * end) - 1); top += 2)
        {
            for (int left = -((frameNumber >> 1) & 1); left < field.Columns; left += 2)
            {
                if (skipsSteady && field[left, top].IsSteady && field[left + 1, top + 1].IsSteady)
                {
                    continue;
                }

                Vector2 shared = field[left, top].Offset, across = field[left + 1, top + 1].Offset;
                if (AnchorField.Cohere(shared, across))
                {
                    shared = (shared + across) * 0.5f;
                }

                PatchAligner patch = PatchAt(frame, new((left * Step) + 1, (top * Step) + 1), shared);
                Vector2 sharedStep = Compare(patch, shared, out float sharedError);
                float slack = Damping / (patch.Detail + Damping);
                for (int row = Math.Max(0, top); row < Math.Min(field.Rows, top + 2); row++)
                {
                    for (int column = Math.Max(0, left); column < Math.Min(field.Columns, left + 2); column++)
                    {
                        ref Anchor anchor = ref field.Anchors[(row * field.Columns) + column];
                        float error = sharedError;
                        Vector2 step = AnchorField.Cohere(anchor.Offset, shared) ? sharedStep : Compare(patch, anchor.Offset, out error);
                        anchor.Offset += FastMath.Clamp(step * Gain, new(-LongestStep), new(LongestStep));
                        anchor.Error = error + ColorError(frame, new Vector2(column, row) * Step, anchor.Offset);
                        anchor.Slack = slack;
                    }
                }
            }
        }
    }

    private void SettleRows(Footage frame, AnchorField field, byte[] marked, int first, int end)
    {
        for (int cell = first * field.Columns; cell < end * field.Columns; cell++)
        {
            if (marked[cell] != 0)
            {
                var (row, column) = Math.DivRem(cell, field.Columns);
                ref Anchor anchor = ref field.Anchors[cell];
                Vector2 step = Compare(PatchAt(frame, new Vector2(column, row) * Step, anchor.Offset), anchor.Offset, out float error);
                step = FastMath.Clamp(step, -Vector2.One, Vector2.One);
                (anchor.Offset, anchor.Former) = (anchor.Offset + step, anchor.Former - step);
                anchor.Error = error + ColorError(frame, new Vector2(column, row) * Step, anchor.Offset);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float ColorError(Footage frame, Vector2 point, Vector2 offset)
    {
        Vector128<float> color =
            (Footage.ColorAt(frame.Colors, point) * Exposure.AsVector128()) - Footage.ColorAt(key.Colors, point + offset);
        color *= color;
        return (color[0] + color[1] + color[2] + color[3]) * (1f / 3);
    }
}
