using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Video.Tracking;

/// <summary>
/// Flow drags the ground along with a thing that passes. Where the frame shows the ground that the key has at the camera's place,
/// this puts the paint back there.
/// </summary>
internal sealed class GroundKeeper(Registration registration, Camera camera, PlainBackdrop backdrop, Things things)
{
    private const int Step = AnchorField.Step;

    /// <summary>How much worse a backdrop may fit the camera than the flow, which also follows its noise.</summary>
    private const float BackdropSlack = 1.2f;

    /// <summary>In cells: from one sample of the backdrop to the next.</summary>
    private const int SampleSpacing = 4;

    /// <summary>The squared step under which the camera rests.</summary>
    private const float Resting = 0.01f;

    /// <summary>What is left of the label of a spot that shows the key's ground.</summary>
    private const float GroundLabel = 0.3f;

    public void Run(Footage frame, AnchorField last, AnchorField field, bool backdropAlone, Compute compute)
    {
        bool holdsBackdrop = backdrop.Exists && BackdropGoesWithCamera(frame, field);
        if (backdropAlone && !holdsBackdrop)
        {
            return;
        }

        compute.ForEachRow(8 * field.Columns, field.Rows, row =>
        {
            Span<Anchor> anchors = field.Row(row), before = last.Row(row);
            for (int column = 0; column < anchors.Length; column++)
            {
                ref Anchor anchor = ref anchors[column];
                Vector2 point = new Vector2(column, row) * Step, home = camera.SinceKey.At(point);
                if (anchor.IsSteady && anchor.Thing == 0 && FastMath.SquaredLength(anchor.Offset - home) < Resting)
                {
                    continue;
                }

                bool isOnKey = AnchorField.IsWithin(point + home, field.Size);
                if (holdsBackdrop && HoldBackdrop(frame, point, isOnKey, before[column], ref anchor))
                {
                    continue;
                }

                if (!backdropAlone && isOnKey && (anchor.Thing > 0 || !AnchorField.Cohere(home, anchor.Offset))
                    && things.At(point + home) < 0.5f)
                {
                    KeepGround(frame, point, home, things.Tolerance(column, row), ref anchor);
                }
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Settle(ref Anchor anchor, float error) =>
        (anchor.Error, anchor.Thing, anchor.IsSteady, anchor.IsRevealed) = (error, 0, true, false);

    /// <summary>Ground with detail goes back where it fits twice as well as what the flow brought.</summary>
    private void KeepGround(Footage frame, Vector2 point, Vector2 home, float tolerance, ref Anchor anchor)
    {
        const float LeastGain = 2;
        bool isHome = AnchorField.Cohere(home, anchor.Offset);

        // A match that fits well, as on ground with parallax, is not worth the comparison.
        float limit = isHome ? 2 * tolerance : FastMath.Min(2 * tolerance, anchor.Error - LeastGain);
        float error = limit > 0 ? WideError(frame, point, home, limit) : 0;
        if (error >= limit)
        {
            return;
        }

        float rival = 2 * (error + LeastGain);
        if (isHome)
        {
            anchor.Thing *= GroundLabel;
        }
        else if (WideError(frame, point, anchor.Offset, rival) >= rival)
        {
            anchor.Jump(home - anchor.Offset, anchor.IsRevealed ? 0 : 1);
            anchor.Home = default;
            Settle(ref anchor, error);
        }
    }

    /// <summary>The mean colour error at a cell and its four diagonal neighbours, or more than the limit once it is far above.</summary>
    private float WideError(Footage frame, Vector2 point, Vector2 offset, float limit)
    {
        const int Count = 5;
        float sum = registration.ColorError(frame, point, offset);
        for (int i = 0; i < Count - 1; i++)
        {
            if (sum > (i + 2) * limit)
            {
                return float.MaxValue;
            }

            sum += registration.ColorError(frame, point + (new Vector2((2 * (i & 1)) - 1, (i & 2) - 1) * Step), offset);
        }

        return sum / Count;
    }

    /// <summary>A backdrop fits anywhere, so it goes back wherever its colour shows. What the key hid keeps its new paint.</summary>
    private bool HoldBackdrop(Footage frame, Vector2 point, bool isOnKey, in Anchor before, ref Anchor anchor)
    {
        Vector2 home = camera.SinceKey.At(point), step = camera.SinceLast.At(point);
        if (isOnKey && BackdropError(frame, point, home) is < Anchor.GoodError and var error)
        {
            if (anchor.IsRepainted && !anchor.IsRevealed && !AnchorField.Cohere(anchor.Offset, home))
            {
                anchor.Jump(home - anchor.Offset, lingering: 1);
            }

            (anchor.Offset, anchor.Home) = (home, default);
            Settle(ref anchor, error);
            return true;
        }

        if (before.IsRepainted && FastMath.SquaredLength(step) < Resting
            && BackdropError(frame, point, before.Offset + step) is < Anchor.GoodError and var kept)
        {
            anchor = before with { Offset = before.Offset + step, Fade = before.NextFade };
            Settle(ref anchor, kept);
            return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float BackdropError(Footage frame, Vector2 point, Vector2 offset) =>
        backdrop.Holds(point + offset) ? registration.ColorError(frame, point, offset) : float.MaxValue;

    /// <summary>A blurred background may move in a way of its own, which its shading then bears out.</summary>
    private bool BackdropGoesWithCamera(Footage frame, AnchorField field)
    {
        float withCamera = 0, withFlow = 0;
        for (int row = 0; row < field.Rows; row += SampleSpacing)
        {
            for (int column = 0; column < field.Columns; column += SampleSpacing)
            {
                Vector2 point = new Vector2(column, row) * Step, home = camera.SinceKey.At(point);
                if (backdrop.Holds(point + home)
                    && BackdropError(frame, point, field[column, row].Offset) is < Anchor.GoodError and var own)
                {
                    withCamera += Math.Min(registration.ColorError(frame, point, home), Anchor.GoodError);
                    withFlow += own;
                }
            }
        }

        return withCamera <= BackdropSlack * withFlow;
    }
}
