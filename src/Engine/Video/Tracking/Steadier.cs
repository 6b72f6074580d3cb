using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Flow;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Painting;

namespace Likewise.Engine.Video.Tracking;

/// <summary>
/// Holds paint still on skies and bare walls, where nothing can be registered and the flow's errors would make it swim.
/// Such paint is drawn to the camera's motion since the key, unless the detail around it moves in another way.
/// </summary>
internal sealed class Steadier
{
    /// <summary>Anchors from one sample to the next, at which their patches just touch.</summary>
    private const int Spacing = PatchAligner.Side / AnchorField.Step;

    // In pixels: how far off the camera's motion an anchor may be and still be drawn in, and how fast.
    private const float Reach = 3;
    private const float LongestPull = 1;

    /// <summary>The detail at which a sample counts half.</summary>
    private const float TellingDetail = 6;

    /// <summary>Errors above this are never put down to noise.</summary>
    private const int MostNoise = 12;

    // The shares of dissent at which the pull begins to weaken, and is gone.
    private const float SomeDissent = 0.1f;
    private const float MuchDissent = 0.3f;

    // Evidence counts nearby, and faintly from far away for the middle of a flat area. In samples.
    private const double NearSigma = 1.5;
    private const int FarRadius = 10;
    private const float FarShare = 0.05f;

    private readonly Registration _registration;
    private readonly OffsetSample[] _samples;
    private readonly float[] _errors;

    // Each: the samples' own values, their near blur and their far blur.
    private readonly FloatPlane[] _evidence;
    private readonly FloatPlane[] _dissent;
    private readonly FloatPlane _agreement;
    private readonly Camera _camera;

    public Steadier(Registration registration, Camera camera, AnchorField field)
    {
        _camera = camera;
        Size size = new Size(field.Columns, field.Rows).InSquares(Spacing);
        (_registration, _samples, _errors, _agreement) =
            (registration, new OffsetSample[size.Area], new float[size.Area], FloatPlane.Padded(size));
        (_evidence, _dissent) = ([Plane(), Plane(), Plane()], [Plane(), Plane(), Plane()]);

        FloatPlane Plane() => new(size.Width, size.Height);
    }

    public void Run(Footage frame, AnchorField field, Compute compute)
    {
        int rowCost = 64 * _agreement.Width;
        compute.ForRows(rowCost, _agreement.Height, (first, end) => Sample(frame, field, first, end));
        _camera.Follow(frame, field, _samples);
        float noise = MeasureNoise();
        compute.ForRows(rowCost, _agreement.Height, (first, end) => Poll(frame, noise, first, end));
        foreach (FloatPlane[] planes in (ReadOnlySpan<FloatPlane[]>)[_evidence, _dissent])
        {
            Blur.Gaussian(planes[0], NearSigma, compute, planes[1]);
            Blur.Box(planes[0], FarRadius, compute, planes[2]);
        }

        Tally();
        compute.ForRows(8 * field.Columns, field.Rows, (first, end) => Pull(frame, field, first, end));
    }

    private void Sample(Footage frame, AnchorField field, int first, int end)
    {
        for (int i = first * _agreement.Width; i < end * _agreement.Width; i++)
        {
            int column = Math.Min(field.Columns - 1, (i % _agreement.Width * Spacing) + (Spacing / 2));
            int row = Math.Min(field.Rows - 1, (i / _agreement.Width * Spacing) + (Spacing / 2));
            Vector2 point = new Vector2(column, row) * AnchorField.Step, offset = field[column, row].Offset;
            PatchAligner patch = _registration.PatchAt(frame, point, offset);
            _errors[i] = Math.Max(0, patch.Compare(offset, out Vector2 step));
            bool counts = !field[column, row].IsRepainted && AnchorField.IsWithin(point + offset, field.Size);
            _samples[i] = new(point, offset + step, counts ? patch.Detail / (patch.Detail + _errors[i] + TellingDetail) : 0);
        }
    }

    /// <summary>The error that the best quarter of the samples stay under.</summary>
    private float MeasureNoise()
    {
        const int PerLevel = 4;
        Span<int> counts = stackalloc int[(PerLevel * MostNoise) + 1];
        foreach (float error in _errors)
        {
            counts[FastMath.Truncate(FastMath.Clamp(error, 0, MostNoise) * PerLevel)]++;
        }

        int bin = 0;
        for (int below = counts[0]; 4 * below < _errors.Length; below += counts[bin])
        {
            bin++;
        }

        return (float)bin / PerLevel;
    }

    /// <summary>
    /// A sample dissents if the camera's motion fits it worse than its own, by more than noise or a third of a pixel explains,
    /// or does not fit it at all.
    /// </summary>
    private void Poll(Footage frame, float noise, int first, int end)
    {
        for (int i = first * _agreement.Width; i < end * _agreement.Width; i++)
        {
            Vector2 point = _samples[i].Point, offset = _camera.SinceKey.At(point);
            PatchAligner patch = _registration.PatchAt(frame, point, offset);
            float error = patch.Compare(offset, out _), detail = Math.Max(0, patch.Detail - (1.5f * noise));
            float loss = (error - _errors[i] - noise) / ((0.1f * (detail + _errors[i])) + 0.5f);
            float misfit = ((error - (3 * noise)) / (detail + 1)) - 1;
            float weight = AnchorField.IsWithin(point + offset, frame.Colors.Size) ? detail / (detail + TellingDetail) : 0;
            (_evidence[0].Values[i], _dissent[0].Values[i]) = (weight, weight * FastMath.Clamp(Math.Max(loss, misfit), 0, 1));
        }
    }

    private void Tally()
    {
        for (int y = 0; y < _agreement.Height; y++)
        {
            for (int x = 0; x < _agreement.Width; x++)
            {
                float share = (_dissent[1][x, y] + (FarShare * _dissent[2][x, y]))
                    / (_evidence[1][x, y] + (FarShare * _evidence[2][x, y]) + 1e-3f);

                // One sample is enough to set a small thing free, such as an eye.
                float own = 2 - (3 * _dissent[0][x, y]);
                _agreement[x, y] = FastMath.Clamp(Math.Min(own, (MuchDissent - share) / (MuchDissent - SomeDissent)), 0, 1);
            }
        }
    }

    private void Pull(Footage frame, AnchorField field, int first, int end)
    {
        for (int row = first; row < end; row++)
        {
            Span<Anchor> anchors = field.Row(row);
            for (int column = 0; column < anchors.Length; column++)
            {
                anchors[column].IsSteady = false;
                float agreement = _agreement.Sample(((float)column / Spacing) - 0.5f, ((float)row / Spacing) - 0.5f);
                Vector2 point = new Vector2(column, row) * AnchorField.Step, offset = _camera.SinceKey.At(point);
                if (agreement == 0 || !AnchorField.IsWithin(point + offset, field.Size))
                {
                    continue;
                }

                ref Anchor anchor = ref anchors[column];
                Vector2 away = offset - anchor.Offset;
                if (FastMath.SquaredLength(away) < Reach * Reach)
                {
                    anchor.Offset += FastMath.Clamp(away, new(-LongestPull), new(LongestPull)) * agreement;
                    anchor.IsSteady = agreement == 1 && anchor.Error < Anchor.UrgentError;
                }
                else if (agreement == 1 && _registration.ColorError(frame, point, offset) < Anchor.GoodError)
                {
                    anchor.Jump(away, anchor.IsRevealed ? 0 : 1);
                    (anchor.Home, anchor.IsSteady) = (default, true);
                }
            }
        }
    }
}
