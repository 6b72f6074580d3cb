using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Flow;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelLanes;

namespace Likewise.Engine.Video.Tracking;

/// <summary>
/// Tells things from their ground: a thing changes the picture where the camera's motion alone would not. Each anchor gets
/// <see cref="Anchor.Thing"/> from the last two frames, and paint that is still in its place passes that on to the key.
/// </summary>
internal sealed class Things(Size cells)
{
    private const int Step = AnchorField.Step;

    // A squared change of brightness is no sign of motion up to the first, plus the second times the squared slope.
    private const float Noise = 8;
    private const float Slip = 0.15f;

    /// <summary>The squared step beside the camera's, in cells, from which a spot moves although it does not change.</summary>
    private const float OwnStep = 0.5f;

    /// <summary>The error up to which paint that has never been repainted is still on what it was painted on.</summary>
    private const float TrackedError = 200;

    // What a frame leaves of a spot's label if it shows no change: while the spot moves or is tracked, and otherwise.
    private const float LongMemory = 0.95f;
    private const float ShortMemory = 0.2f;

    /// <summary>How sure it is that a change which the flow cannot follow, where a thing was, is uncovered ground.</summary>
    private const float Uncovering = 0.9f;

    private const float KeyLearningRate = 0.4f;

    /// <summary>The difference of labels from which paint is on the wrong side of an outline.</summary>
    private const float StrayAbove = 0.6f;

    // Each: the cells' own values, and their means over 3x3. They are the squared changes under either motion, and the squared slope.
    private readonly FloatPlane[] _byCamera = [new(cells.Width, cells.Height), new(cells.Width, cells.Height)];
    private readonly FloatPlane[] _byFlow = [new(cells.Width, cells.Height), new(cells.Width, cells.Height)];
    private readonly FloatPlane[] _slopes = [new(cells.Width, cells.Height), new(cells.Width, cells.Height)];
    private bool _knowsKey;

    /// <summary>The label of each of the key's cells.</summary>
    public FloatPlane InKey { get; } = new(cells.Width, cells.Height);

    public void Carry(Baton baton)
    {
        _knowsKey = baton.Carry(_knowsKey);
        baton.CarryAll<float>(InKey.Values);
    }

    /// <summary>The label of a place in the key or in its mirror image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float At(Vector2 place)
    {
        int column = FastMath.Round(place.X * (1f / Step)), row = FastMath.Round(place.Y * (1f / Step));
        column = Math.Min(column, (2 * cells.Width) - 1 - column);
        return InKey[FastMath.Clamp(column, cells.Width - 1), FastMath.Clamp(row, cells.Height - 1)];
    }

    /// <summary>Whether paint from a place in the key is a thing's on the ground, or the ground's on a thing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsStray(in Anchor anchor, Vector2 place) => Math.Abs(At(place) - anchor.Thing) > StrayAbove;

    /// <param name="frames">They have just advanced.</param>
    /// <param name="camera">The camera's motion from the current frame to the last.</param>
    /// <param name="last">The last frame's anchors.</param>
    /// <param name="field">Those that were carried from them.</param>
    /// <param name="compute">The threads to use.</param>
    public void Label(FramePair frames, CameraMotion camera, AnchorField last, AnchorField field, Compute compute)
    {
        if (frames.Current.Luma.Levels is not [_, var now, ..])
        {
            return;
        }

        compute.ForEachRow(4 * cells.Width, cells.Height, row => Compare(now, frames.Next.Luma.Levels[1], camera, field.Row(row), row));
        foreach (FloatPlane[] planes in (ReadOnlySpan<FloatPlane[]>)[_byCamera, _byFlow, _slopes])
        {
            Blur.Box(planes[0], 1, compute, planes[1]);
        }

        compute.ForEachRow(4 * cells.Width, cells.Height, row => LabelRow(camera, last, field.Row(row), row));
        if (!_knowsKey)
        {
            compute.ForEachRow(4 * cells.Width, cells.Height, row => StartKey(frames.Forth, camera, field, row));
            _knowsKey = true;
        }
    }

    /// <summary>The change that noise and a slight slip explain at a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Tolerance(int column, int row) => Noise + (Slip * _slopes[1][column, row]);

    /// <summary>Passes labels on to the key, and ends the fading of a thing's paint on the ground. It writes all over the key.</summary>
    public void Learn(AnchorField field)
    {
        for (int row = 0; row < cells.Height; row++)
        {
            Span<Anchor> anchors = field.Row(row);
            for (int column = 0; column < anchors.Length; column++)
            {
                ref Anchor anchor = ref anchors[column];
                Vector2 place = (new Vector2(column, row) * Step) + anchor.Offset;
                int x = FastMath.Round(place.X * (1f / Step)), y = FastMath.Round(place.Y * (1f / Step));
                if (IsTracked(anchor) && !anchor.IsRevealed && cells.Contains(x, y))
                {
                    InKey[x, y] = FastMath.Lerp(InKey[x, y], anchor.Thing, KeyLearningRate);
                }

                if (anchor.Fade > 0 && At(place + anchor.Former) - anchor.Thing > StrayAbove)
                {
                    anchor.Fade = 0;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsTracked(in Anchor anchor) => !anchor.IsRepainted && anchor.Error < TrackedError;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float LabelAt(AnchorField field, Vector2 cell) => field[FastMath.Round(cell.X), FastMath.Round(cell.Y)].Thing;

    private void Compare(FloatPlane now, FloatPlane before, CameraMotion camera, ReadOnlySpan<Anchor> anchors, int row)
    {
        Span<float> byCamera = _byCamera[0].Row(row), byFlow = _byFlow[0].Row(row), slopes = _slopes[0].Row(row);

        // Two of the rows hold the flow until their turn comes.
        Span<float> shiftsX = byFlow, shiftsY = slopes;
        for (int column = 0; column < anchors.Length; column++)
        {
            (shiftsX[column], shiftsY[column]) = (anchors[column].Shift.X, anchors[column].Shift.Y);
        }

        ReadOnlySpan<float> own = now.Row(row), left = now.Row(row, shift: -1), right = now.Row(row, shift: 1);
        ReadOnlySpan<float> above = now.Row(row - 1), below = now.Row(row + 1);
        Vector<float> y = new(row), lastX = new(cells.Width - 1), lastY = new(cells.Height - 1);
        Vector2 firstStep = camera.At(new(0, row * Step)) / Step;
        for (int column = 0; column < own.Length; column += Vector<float>.Count)
        {
            Vector<float> x = Vector<float>.Indices + new Vector<float>(column), level = Load(own, column);
            Vector<float> groundX = x + (new Vector<float>(firstStep.X) + (x * camera.PerX.X));
            Vector<float> groundY = y + (new Vector<float>(firstStep.Y) + (x * camera.PerX.Y));
            Vector<float> asGround = before.Sample(groundX, groundY) - level;
            Vector<float> asFlow = before.Sample(x + (Load(shiftsX, column) / Step), y + (Load(shiftsY, column) / Step)) - level;
            Vector<float> across = Load(right, column) - Load(left, column), down = Load(below, column) - Load(above, column);
            Vector<float> room = FastMath.Min(FastMath.Min(groundX, lastX - groundX), FastMath.Min(groundY, lastY - groundY));
            Store(Vector.ConditionalSelect(Vector.LessThan(room, default), default, asGround * asGround), byCamera, column);
            Store(asFlow * asFlow, byFlow, column);
            Store(((across * across) + (down * down)) / 4, slopes, column);
        }
    }

    private void LabelRow(CameraMotion camera, AnchorField last, Span<Anchor> anchors, int row)
    {
        const float Negligible = 0.02f;
        Span<float> byCamera = _byCamera[1].Row(row), byFlow = _byFlow[1].Row(row);
        for (int column = 0; column < anchors.Length; column++)
        {
            ref Anchor anchor = ref anchors[column];
            float tolerance = Tolerance(column, row);
            if (byCamera[column] <= tolerance && anchor.Thing < Negligible)
            {
                anchor.Thing = 0;
                continue;
            }

            Vector2 cell = new(column, row), step = camera.At(cell * Step) / Step;
            float changed = Matte.Ramp(byCamera[column] / tolerance, 1, 3);
            float followed = Matte.Ramp((byCamera[column] + tolerance) / (byFlow[column] + tolerance), 1.5f, 3);
            float dragged = Matte.Ramp((byFlow[column] + Noise) / (byCamera[column] + Noise), 1.2f, 2.5f);

            // A change that the flow cannot follow is a thing that has come, unless one was there to go.
            float come = _knowsKey ? 1 - (Uncovering * LabelAt(last, cell + step)) : 0.5f;
            bool isKept = IsTracked(anchor) || FastMath.SquaredLength((anchor.Shift / Step) - step) > OwnStep;
            float remembered = anchor.Thing * (1 - dragged) * (isKept ? LongMemory : ShortMemory);
            anchor.Thing = FastMath.Lerp(remembered, FastMath.Max(followed, come), changed);
        }
    }

    /// <summary>A thing in the key has changed its own spot, and is a thing where the flow takes it.</summary>
    private void StartKey(Motion forth, CameraMotion camera, AnchorField field, int row)
    {
        for (int column = 0; column < cells.Width; column++)
        {
            Vector2 point = new Vector2(column, row) * Step;
            InKey[column, row] =
                Math.Min(2 * LabelAt(field, (point - camera.At(point)) / Step), LabelAt(field, (point + forth.At(point)) / Step));
        }
    }
}
