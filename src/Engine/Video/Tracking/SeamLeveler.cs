using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Color = System.Runtime.Intrinsics.Vector128<float>;

namespace Likewise.Engine.Video.Tracking;

/// <summary>
/// Tints repainted pieces until their colours meet wherever the clip shows no outline between them, so that they do not stand as
/// blotches. This is a screened Poisson problem (Pérez et al. 2003) with tracked paint held fixed. Tints ride on the anchors, so a few
/// sweeps in each frame go on from the last frame's.
/// </summary>
/// <param name="key">The premultiplied painting, as matches see it.</param>
/// <param name="look">Its look, if it has one. That is drawn anew across a seam, so only the rest of the paint is levelled.</param>
/// <param name="lookWeight">See <see cref="VideoOptions.LookWeight"/>.</param>
/// <param name="ownShare">How much of a step in that rest is taken out. See <see cref="Keys.KeyStrokes.OwnShare"/>.</param>
/// <param name="cells">The size of the lattice.</param>
internal sealed class SeamLeveler(Image key, Image? look, float lookWeight, float ownShare, Size cells)
{
    private const int Sweeps = 3;

    /// <summary>The pull back to the key's own colour. A tint reaches one over its root, in lattice steps.</summary>
    private const float Screening = 0.012f;

    /// <summary>More of that pull where links are cut: on an outline, one wrong neighbour would set the tint.</summary>
    private const float LooseScreening = 0.01f;

    // The distances between neighbours' colours at which their link is a quarter: in the clip, and in the paint across a seam.
    private const float Outline = 14;
    private const float Stroke = 90;

    private const float Overrelaxation = 1.3f;

    private readonly Color[] _scene = new Color[cells.Area];
    private readonly Color[] _paint = new Color[cells.Area];

    // With a spare row above and below, whose links are zero.
    private readonly Color[] _tints = new Color[cells.Width * (cells.Height + 2)];

    // For each row, its repainted anchors.
    private readonly Equation[] _equations = new Equation[cells.Area];
    private readonly int[] _counts = new int[cells.Height];

    public void Run(Footage frame, AnchorField field, Compute compute)
    {
        compute.ForEachRow(4 * cells.Width, cells.Height, row => Read(frame, field, row));
        compute.ForEachRow(4 * cells.Width, cells.Height, row => Link(field, row));

        // Even rows, then odd ones: a row reads only its own tints and those of the other kind.
        for (int sweep = 0; sweep < 2 * Sweeps; sweep++)
        {
            int parity = sweep & 1;
            bool backwards = (sweep & 2) != 0;
            compute.ForEachRow(cells.Width, (cells.Height + 1 - parity) / 2, half => Relax((2 * half) + parity, backwards));
        }

        compute.ForEachRow(cells.Width, cells.Height, row => Write(field.Row(row), row));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Nearness(Color difference, float distance)
    {
        difference *= difference;
        float misfit = 1 + ((difference[0] + difference[1] + difference[2] + difference[3]) * (1 / (distance * distance)));
        return 1 / (misfit * misfit);
    }

    private void Read(Footage frame, AnchorField field, int row)
    {
        Span<Anchor> anchors = field.Row(row), above = field.Row(row - 1), below = field.Row(row + 1);
        for (int column = 0, cell = row * cells.Width; column < anchors.Length; column++, cell++)
        {
            ref Anchor anchor = ref anchors[column];
            if (anchor.IsRepainted || above[column].IsRepainted || below[column].IsRepainted
                || anchors[Math.Max(0, column - 1)].IsRepainted || anchors[Math.Min(anchors.Length - 1, column + 1)].IsRepainted)
            {
                Vector2 point = new Vector2(column, row) * AnchorField.Step;
                _scene[cell] = Footage.ColorAt(frame.Colors, point);
                _paint[cell] = Footage.ColorAt(key, point + anchor.Offset);
                if (look is not null)
                {
                    _paint[cell] -= (Footage.ColorAt(look, point + anchor.Offset) * lookWeight).WithElement(3, 0);
                }
            }

            // Paint that is back in its place loses its tint as fast as its former place.
            anchor.Tint *= anchor.IsRepainted ? 1 : anchor.Fade;
            _tints[cell + cells.Width] = anchor.Tint.AsVector128();
        }
    }

    private void Link(AnchorField field, int row)
    {
        int columns = cells.Width, count = 0;
        Anchor[] anchors = field.Anchors;
        for (int column = 0, cell = row * columns; column < columns; column++, cell++)
        {
            if (anchors[cell].IsRepainted)
            {
                Color pull = default;
                Color links = Vector128.Create(
                    column > 0 ? Link(anchors, cell, cell - 1, ref pull) : 0,
                    column < columns - 1 ? Link(anchors, cell, cell + 1, ref pull) : 0,
                    row > 0 ? Link(anchors, cell, cell - columns, ref pull) : 0,
                    row < cells.Height - 1 ? Link(anchors, cell, cell + columns, ref pull) : 0);
                float tied = links[0] + links[1] + links[2] + links[3];
                float share = Overrelaxation / (tied + Screening + (LooseScreening * (4 - tied) * (4 - tied)));
                _equations[(row * columns) + count++] = new(links * share, (pull * share).WithElement(3, 0), cell + columns);
            }
        }

        _counts[row] = count;
    }

    /// <summary>How firmly two anchors' tints are tied. Across a seam, the step between their paints is added to the pull.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Link(Anchor[] anchors, int cell, int other, ref Color pull)
    {
        float link = Nearness(_scene[other] - _scene[cell], Outline);
        if (!AnchorField.Cohere(anchors[cell].Offset, anchors[other].Offset))
        {
            Color step = _paint[other] - _paint[cell];
            link *= Nearness(step * Vector128.Create(1f, 1, 1, 30), Stroke);
            pull += step * (link * ownShare * (1 - FastMath.Max(anchors[cell].Fade, anchors[other].Fade)));
        }

        return link;
    }

    private void Relax(int row, bool backwards)
    {
        int columns = cells.Width, count = _counts[row];
        Color[] tints = _tints;
        for (int i = 0; i < count; i++)
        {
            ref Equation equation = ref _equations[(row * columns) + (backwards ? count - 1 - i : i)];
            Color links = equation.Links;
            int at = equation.Tint;
            tints[at] = (tints[at] * (1 - Overrelaxation)) + equation.Pull
                + (tints[at - columns] * links[2]) + (tints[at + columns] * links[3])
                + ((tints[at - 1] * links[0]) + (tints[at + 1] * links[1]));
        }
    }

    private void Write(Span<Anchor> anchors, int row)
    {
        Color most = Vector128.Create(Tint.Largest);
        foreach (ref Equation equation in _equations.AsSpan(row * cells.Width, _counts[row]))
        {
            anchors[equation.Tint - ((row + 1) * cells.Width)].Tint = Vector128.ClampNative(_tints[equation.Tint], -most, most).AsVector3();
        }
    }

    /// <summary>One anchor's step: weights for the tints left, right, above and below, what is added, and its tint's index.</summary>
    private readonly record struct Equation(Color Links, Color Pull, int Tint);
}
