using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Engine.Video.Coloring;

/// <summary>
/// Gives each anchor the tint that a colouring adds there. In black and white much matches by chance, so a cell gets two tints, as ground
/// and as a thing, and Bayes' rule chooses: motion says which to expect, and the key how likely the cell's brightness is for each.
/// </summary>
internal sealed class Colorist(KeyTints key, Camera camera, Things things)
{
    private const int Step = AnchorField.Step;

    // The key is parted again when its things have grown by this share of themselves plus this share of the frame.
    private const float Growth = 0.5f, LeastGrowth = 0.003f;

    // How much of its label a cell loses if a thing may just have uncovered it, and how much of a thing's share the flow carries on.
    private const float Uncovering = 0.9f, Carrying = 0.7f;

    // The ground's brightness is this much that of the key's cell, if the key shows it; this much anything; and else the palette's.
    private const float CellShare = 0.45f, AnyShare = 0.04f;

    /// <summary>The share of <see cref="Things.Tolerance"/> by which a cell differs from the key's and is still that ground.</summary>
    private const float CellTolerance = 0.3f;

    // A patch that is still tracked from a thing in the key is so much likelier to be one, or half that at this error.
    private const float FollowedGain = 20, FollowedError = 100;

    // Neither motion nor brightness is ever sure.
    private const float LeastExpected = 0.002f, MostExpected = 0.9f, MostRatio = 150;

    /// <summary>Motion's labels are wider than their things, so their odds count for less.</summary>
    private const float ExpectedOdds = 0.7f;

    // In cells: the blurs of what is expected and of the evidence. Of a cell's own evidence, a share is not blurred.
    private const double ExpectedSigma = 1.7, EvidenceSigma = 1.2;
    private const float OwnEvidence = 0.42f;

    // How much a match's tint counts beside the palette's: if it was tracked, and if it was found again, up to an error that halves it.
    private const float TrackedWeight = 25;
    private const float GroundWeight = 1, GroundError = 100;
    private const float ThingWeight = 5, ThingError = 500;

    /// <summary>The same for the key's cell behind a spot, times its likelihood.</summary>
    private const float PlateWeight = 10;

    /// <summary>The difference in brightness at which a match counts half.</summary>
    private const float OtherBrightness = 30;

    /// <summary>The share of the last frame's tint that stays, which calms it.</summary>
    private const float Memory = 0.2f;

    // The labels that the key was last parted by, and each cell's share of a thing in the last frame.
    private readonly FloatPlane _keyLabels = Like(things.InKey), _shares = Like(things.InKey);

    // Each: the cells' own values, and their blur. The evidence is the logarithm of the likelihood as a thing over that as ground.
    private readonly FloatPlane[] _expected = [Like(things.InKey), Like(things.InKey)];
    private readonly FloatPlane[] _evidence = [Like(things.InKey), Like(things.InKey)];

    private readonly (Vector4 AsGround, Vector4 AsThing)[] _tints = new (Vector4, Vector4)[things.InKey.Size.Area];
    private KeySides? _sides;

    public void Carry(Baton baton, Compute compute)
    {
        baton.CarryAll<float>(_keyLabels.Values);
        baton.CarryAll<float>(_shares.Values);
        if (baton.Carry(_sides is not null))
        {
            _sides ??= new(key, _keyLabels, compute);
        }
    }

    /// <summary>Sets each anchor's tint, and sharpens its label.</summary>
    public void Run(Footage frame, Vector4 exposure, AnchorField field, Compute compute)
    {
        bool isFirst = _sides is null;
        if (_sides is null)
        {
            things.InKey.Values.CopyTo(_keyLabels.Values, 0);
            _sides = new(key, _keyLabels, compute);
            for (int cell = 0; cell < _shares.Values.Length; cell++)
            {
                _shares.Values[cell] = _sides.ThingAt(new Vector2(cell % field.Columns, cell / field.Columns) * Step);
            }
        }
        else if (HaveThingsGrown())
        {
            GrowLabels(field, compute);
            _sides = new(key, _keyLabels, compute);
        }

        compute.ForEachRow(16 * field.Columns, field.Rows, row => Weigh(frame, exposure, _sides, field.Row(row), row));
        Blur.Gaussian(_expected[0], ExpectedSigma, compute, _expected[1]);
        Blur.Gaussian(_evidence[0], EvidenceSigma, compute, _evidence[1]);
        compute.ForEachRow(4 * field.Columns, field.Rows, row => Choose(field.Row(row), row, isFirst ? 0 : Memory));
    }

    private static FloatPlane Like(FloatPlane plane) => new(plane.Width, plane.Height);

    /// <summary>A palette's tint, drawn to the match's as far as that lies on the same side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector4 Mix(Vector4 palette, Vector4 matched, float side, float weight) =>
        (palette + (matched * (weight * side * side))) / (1 + (weight * side * side));

    /// <summary>What rests on the key's frame shows itself as a thing only later.</summary>
    private bool HaveThingsGrown()
    {
        float[] old = _keyLabels.Values, now = things.InKey.Values;
        float area = 0, added = 0;
        for (int cell = 0; cell < old.Length; cell++)
        {
            area += old[cell];
            added += now[cell] - old[cell] > 0.5f ? 1 : 0;
        }

        return added > (Growth * area) + (LeastGrowth * old.Length);
    }

    /// <summary>The key has learnt only the tracked parts of such a thing. The rest is what changes around them.</summary>
    private void GrowLabels(AnchorField field, Compute compute)
    {
        const double NearSigma = 2;
        const float NearGain = 4, ChangeGain = 2;
        FloatPlane near = Blur.Gaussian(things.InKey, NearSigma, compute);
        for (int cell = 0; cell < near.Values.Length; cell++)
        {
            Vector2 place = new Vector2(cell % field.Columns, cell / field.Columns) * Step, now = place - camera.SinceKey.At(place);
            float changed = Math.Min(1, ChangeGain * field[FastMath.Round(now.X / Step), FastMath.Round(now.Y / Step)].Thing);
            float label = Math.Max(things.InKey.Values[cell], changed * Math.Min(1, NearGain * near.Values[cell]));
            _keyLabels.Values[cell] = Math.Max(_keyLabels.Values[cell], label);
        }
    }

    private void Weigh(Footage frame, Vector4 exposure, KeySides sides, ReadOnlySpan<Anchor> anchors, int row)
    {
        for (int column = 0, cell = row * anchors.Length; column < anchors.Length; column++, cell++)
        {
            ref readonly Anchor anchor = ref anchors[column];
            Vector2 point = new Vector2(column, row) * Step, match = point + anchor.Offset;
            float brightness = Luma.Of(Footage.ColorAt(frame.Colors, point).AsVector4() * exposure), thingAtMatch = sides.ThingAt(match);

            // Tracked ground knows its place in the key better than the camera does.
            bool isTrackedGround = !anchor.IsRepainted && thingAtMatch < 0.5f && things.At(match) < 0.5f;
            Vector2 behind = isTrackedGround ? match : point + camera.SinceKey.At(point);
            float shown = AnchorField.IsWithin(behind, key.Size) ? 1 - sides.ThingAt(behind) : 0;
            Vector4 ground = sides.Ground.At(behind, brightness), thing = sides.Things.At(match + anchor.Home, brightness);

            Vector4 plate = key.OfCell(behind);
            float ofCell = Likelihood(plate.W - brightness, CellTolerance * things.Tolerance(column, row));
            float asGround = FastMath.Lerp(FastMath.Lerp(ground.W, Palette.LevelsPerBin / 256f, AnyShare), ofCell, CellShare * shown);
            float followed = anchor.IsRepainted ? 0 : thingAtMatch / (1 + (anchor.Error / FollowedError));
            float asThing = thing.W * (1 + (FollowedGain * followed));
            _evidence[0].Values[cell] = MathF.Log(FastMath.Clamp(asThing / asGround, 1 / MostRatio, MostRatio));

            // Where a thing was, any change is labelled a thing. Only ground that the key shows can set that right.
            float uncovered = Uncovering * LastShare(point + camera.SinceLast.At(point)) * (1 - shown);
            _expected[0].Values[cell] = Math.Max(anchor.Thing * (1 - uncovered), Carrying * LastShare(point + anchor.Shift));

            Vector4 matched = key.OfCell(match);
            float misfit = (matched.W - brightness) / OtherBrightness, fit = 1 / (1 + (misfit * misfit));
            float groundWeight = anchor.IsRepainted ? GroundWeight / (1 + (anchor.Error / GroundError)) : TrackedWeight;
            float thingWeight = anchor.IsRepainted ? ThingWeight / (1 + (anchor.Error / ThingError)) : TrackedWeight;
            ground = Mix(ground, plate, shown, ofCell * PlateWeight);
            _tints[cell] =
                (Mix(ground, matched, 1 - thingAtMatch, fit * groundWeight), Mix(thing, matched, thingAtMatch, fit * thingWeight));
        }

        // Student's t with three degrees of freedom, over the width of a palette's bin.
        static float Likelihood(float change, float variance)
        {
            float misfit = 1 + (change * change / variance);
            return Palette.LevelsPerBin * (2 / MathF.PI) / (MathF.Sqrt(variance) * misfit * misfit);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float LastShare(Vector2 point) => _shares.Sample(point.X / Step, point.Y / Step);

    private void Choose(Span<Anchor> anchors, int row, float memory)
    {
        for (int column = 0, cell = row * anchors.Length; column < anchors.Length; column++, cell++)
        {
            ref Anchor anchor = ref anchors[column];
            float expected = FastMath.Clamp(_expected[1].Values[cell], LeastExpected, MostExpected);
            float evidence = FastMath.Lerp(_evidence[1].Values[cell], _evidence[0].Values[cell], OwnEvidence);
            float odds = ExpectedOdds * expected / (1 - expected) * MathF.Exp(evidence);

            // The odds are squared, as a mix of two sides' hues is a grey that neither has.
            float share = odds * odds / (1 + (odds * odds));
            float kept = anchor.IsRevealed ? 0 : memory * (1 - Math.Abs(share - anchor.Thing));
            Vector4 tint = FastMath.Lerp(_tints[cell].AsGround, _tints[cell].AsThing, share);
            anchor.Tint = FastMath.Lerp(tint, anchor.Tint.AsVector4(), kept).AsVector3();
            anchor.Thing = _shares.Values[cell] = share;
        }
    }
}
