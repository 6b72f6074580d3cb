using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Filters;
using Likewise.Engine.Flow;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Video;

/// <summary>
/// Merges the frames painted from the keys before and after. As in Jamriska et al. 2019, each spot takes its strokes from
/// the side that matches better and its broad colour from a mix of both. The choice rides on the flow and turns over a few
/// frames, and the contrast that mixing loses meanwhile is given back (Heitz and Neyret 2018).
/// </summary>
internal sealed class Blender
{
    private const int Step = AnchorField.Step;

    // The frames that a spot takes to change sides, and how much it prefers the side that it is on.
    private const int TurnFrames = 8;
    private const float Loyalty = 0.2f;

    // Errors below this are noise, and leave the choice to the nearer key.
    private const float ErrorFloor = 15;

    // In lattice steps: the blur that parts broad colour from strokes, and the one that evens out errors.
    private const double ColorSigma = 4;
    private const double ErrorSigma = 2;

    // The planes of statistics: for each side four channels and the squared brightness, then their product and the errors.
    private const int Square = 4;
    private const int PerSide = 5;
    private const int Product = 10;
    private const int Errors = 11;
    private const int PlaneCount = 13;

    private readonly int _side;
    private readonly Image[] _small;
    private readonly FloatPlane[] _raw;
    private readonly FloatPlane[] _smooth;

    // For each cell: what to add in four channels, then the factors of the two sides.
    private readonly Vector256<float>[] _mixes;
    private FloatPlane _choice;
    private FloatPlane _lastChoice;

    public Blender(Size frame, int scale)
    {
        _side = Step * scale;
        Size cells = frame.InSquares(_side);
        _small = [new(cells.Width, cells.Height), new(cells.Width, cells.Height)];
        _raw = [.. Enumerable.Range(0, PlaneCount).Select(_ => new FloatPlane(cells.Width, cells.Height))];
        _smooth = Array.ConvertAll(_raw, _ => new FloatPlane(cells.Width, cells.Height));
        (_mixes, _choice, _lastChoice) = (new Vector256<float>[cells.Area], FloatPlane.Padded(cells), FloatPlane.Padded(cells));
    }

    /// <summary>Mixes <paramref name="late"/> into <paramref name="early"/>'s paint. Call it for a span's frames in order.</summary>
    /// <param name="early">The frame painted from the key before.</param>
    /// <param name="late">The frame painted from the key after.</param>
    /// <param name="motion">The flow to the frame before.</param>
    /// <param name="index">The frames since the key before.</param>
    /// <param name="length">The frames from one key to the other.</param>
    /// <param name="compute">The threads to use.</param>
    public void Blend(Layer early, Layer late, Motion motion, int index, int length, Compute compute)
    {
        Size cells = _choice.Size;
        BoxShrink.Into(_small[0], early.Paint, _side, compute);
        BoxShrink.Into(_small[1], late.Paint, _side, compute);
        compute.ForRows(4 * cells.Width, cells.Height, (first, end) => Collect(early.Field, late.Field, first, end));
        compute.For(PlaneCount, i =>
            Blur.Gaussian(_raw[i], i < Errors ? ColorSigma : ErrorSigma, compute with { Threads = 1 }, _smooth[i]));
        (_choice, _lastChoice) = (_lastChoice, _choice);
        compute.ForRows(4 * cells.Width, cells.Height, (first, end) => Choose(motion, index, length, first, end));
        compute.ForRows(early.Paint.Width, early.Paint.Height, (first, end) => MixRows(early.Paint, late.Paint, first, end));
    }

    private void Collect(AnchorField early, AnchorField late, int first, int end)
    {
        for (int cell = first * early.Columns; cell < end * early.Columns; cell++)
        {
            float product = 1;
            for (int side = 0; side < 2; side++)
            {
                Span<byte> pixel = _small[side].Pixels.AsSpan(cell * Image.Rgba, Image.Rgba);
                for (int c = 0; c < Image.Rgba; c++)
                {
                    _raw[(side * PerSide) + c].Values[cell] = pixel[c];
                }

                float luma = Planes.Luminance(pixel[0], pixel[1], pixel[2]);
                _raw[(side * PerSide) + Square].Values[cell] = luma * luma;
                _raw[Errors + side].Values[cell] = (side == 0 ? early : late).Anchors[cell].Error;
                product *= luma;
            }

            _raw[Product].Values[cell] = product;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector128<float> Mean, float Luma, float Variance) Statistics(int side, int cell)
    {
        int first = side * PerSide;
        var mean = Vector128.Create(
            _smooth[first].Values[cell], _smooth[first + 1].Values[cell], _smooth[first + 2].Values[cell], _smooth[first + 3].Values[cell]);
        float luma = Planes.Luminance(mean[0], mean[1], mean[2]);
        return (mean, luma, float.MaxNative(0, _smooth[first + Square].Values[cell] - (luma * luma)) + 1);
    }

    private void Choose(Motion motion, int index, int length, int first, int end)
    {
        float time = (float)index / length, rate = 1f / Math.Min(TurnFrames, length);
        float least = Math.Max(0, 1 - ((length - index) * rate)), most = Math.Min(1, index * rate);
        for (int row = first; row < end; row++)
        {
            for (int column = 0, cell = row * _choice.Width; column < _choice.Width; column++, cell++)
            {
                float forEarly = (1 - time) * (_smooth[Errors + 1].Values[cell] + ErrorFloor);
                float forLate = time * (_smooth[Errors].Values[cell] + ErrorFloor);
                float merit = forLate / (forEarly + forLate);
                Vector2 before = new Vector2(column, row) + (motion.At(new Vector2(column, row) * Step) / Step);
                float last = index == 1 ? 0 : _lastChoice.Sample(before.X, before.Y);
                float wanted = FastMath.Clamp(0.5f + (8 * (merit - 0.5f + (Loyalty * (last - 0.5f)))), 0, 1);
                float late = _choice[column, row] = FastMath.Clamp(FastMath.Clamp(wanted, last - rate, last + rate), least, most),
                    early = 1 - late;

                var (a, b) = (Statistics(0, cell), Statistics(1, cell));
                float spread = MathF.Sqrt(a.Variance * b.Variance);
                float covariance = FastMath.Clamp(_smooth[Product].Values[cell] - (a.Luma * b.Luma) + 1, 0, spread);
                float apart = (early * early * a.Variance) + (late * late * b.Variance);
                float gain = MathF.Sqrt((apart + (2 * early * late * spread)) / (apart + (2 * early * late * covariance)));

                // Where only one side has paint, mixing broad colour would put a halo around it.
                float shared = FastMath.Clamp(1 - (Math.Abs(a.Mean[3] - b.Mean[3]) / 32), 0, 1);
                Vector128<float> broad = a.Mean + ((b.Mean - a.Mean) * FastMath.Lerp(late, merit, shared));
                gain = FastMath.Lerp(1, gain, shared);
                Vector128<float> rest = broad - (((a.Mean * early) + (b.Mean * late)) * gain);
                _mixes[cell] = Vector256.Create(rest, Vector128.Create(early * gain, late * gain, 0, 0));
            }
        }
    }

    private void MixRows(Image early, Image late, int first, int end)
    {
        int columns = _choice.Width, rows = _choice.Height, shift = int.Log2(_side), half = _side / 2;
        float perPixel = 1f / _side;
        var line = new Vector256<float>[columns + 2];
        for (int y = first; y < end; y++)
        {
            // Cells' values lie at their centres.
            int above = Math.Max(0, (y - half) >> shift) * columns, below = Math.Min(rows - 1, (y + half) >> shift) * columns;
            float down = (((y + half) & (_side - 1)) + 0.5f) * perPixel;
            for (int i = 0; i < line.Length; i++)
            {
                int column = FastMath.Clamp(i - 1, columns - 1);
                line[i] = _mixes[above + column] + ((_mixes[below + column] - _mixes[above + column]) * down);
            }

            Span<uint> a = early.Words(y), b = late.Words(y);
            for (int x = 0; x < a.Length; x++)
            {
                int i = (x + half) >> shift;
                Vector256<float> mix = line[i] + ((line[i + 1] - line[i]) * ((((x + half) & (_side - 1)) + 0.5f) * perPixel));
                Vector128<float> factors = mix.GetUpper();
                Vector128<float> ofEarly = PixelVector.Unpack(a[x]).AsVector128(), ofLate = PixelVector.Unpack(b[x]).AsVector128();
                a[x] = PremultipliedPaint.Pack(mix.GetLower() + (ofEarly * factors[0]) + (ofLate * factors[1]));
            }
        }
    }
}

/// <summary>A frame as painted from one key, premultiplied, and the matches that it was painted from.</summary>
internal readonly record struct Layer(Image Paint, AnchorField Field);
