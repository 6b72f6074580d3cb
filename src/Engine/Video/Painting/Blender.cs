using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Filters;
using Likewise.Engine.Flow;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Engine.Video.Painting;

/// <summary>
/// Merges the frames painted from the keys before and after. As in Jamriska et al. 2019, each spot takes its strokes from
/// the side that matches better and its broad colour from a mix of both. The choice rides on the flow and turns over a few
/// frames, and the contrast that mixing loses meanwhile is given back (Heitz and Neyret 2018), to strokes and to grain apart.
/// </summary>
internal sealed class Blender
{
    /// <summary>The side of a square of 2x2 anchors, which share one mix, in pixels of the footage.</summary>
    private const int Square = 2 * AnchorField.Step;

    // The frames that a spot takes to change sides, and how much it prefers the side that it is on.
    private const int TurnFrames = 8;
    private const float Loyalty = 0.2f;

    // Errors below this are noise, and leave the choice to the nearer key.
    private const float ErrorFloor = 15;

    // In squares: the blur that parts broad colour from strokes, and the one that evens out errors.
    private const double ColorSigma = 2;
    private const double ErrorSigma = 0.9;

    // The planes of statistics: four channels for each side, the moments of brightness and of grain, and each side's error.
    // Moments are the early side's square, the late side's, and their product.
    private const int Brightness = 2 * Image.Rgba, Grain = Brightness + 3, Errors = Grain + 3, PlaneCount = Errors + 2;

    private readonly int _cell;
    private readonly Image[] _small;
    private readonly FloatPlane[] _raw;
    private readonly FloatPlane[] _smooth;
    private readonly Vector2[][] _origins;
    private readonly SideMixer _mixer;
    private readonly FloatPlane _merit;
    private FloatPlane _choice;
    private FloatPlane _lastChoice;

    public Blender(Size frame, int scale)
    {
        _cell = AnchorField.Step * scale;
        Size cells = frame.InSquares(_cell), squares = frame.InSquares(Square * scale);
        _small = [new(cells.Width, cells.Height), new(cells.Width, cells.Height)];
        _raw = [.. Enumerable.Range(0, PlaneCount).Select(_ => new FloatPlane(squares.Width, squares.Height))];
        _smooth = Array.ConvertAll(_raw, _ => new FloatPlane(squares.Width, squares.Height));
        _origins = [new Vector2[squares.Area], new Vector2[squares.Area]];
        (_mixer, _choice, _lastChoice) = (new(squares, Square * scale), FloatPlane.Padded(squares), FloatPlane.Padded(squares));
        _merit = new(squares.Width, squares.Height);
        (EarlySeen, LateSeen) = (Image.Uninitialized(squares, 1), Image.Uninitialized(squares, 1));
    }

    /// <summary>Nonzero for each square in which the early side's strokes show. Elsewhere only its broad colour counts.</summary>
    public Image EarlySeen { get; }

    /// <summary>The same for the late side.</summary>
    public Image LateSeen { get; }

    /// <summary>Where each square lay in the frame before, in squares. The array lasts until the frame after next.</summary>
    public Vector2[] Origins(Motion back, int frameNumber)
    {
        Vector2[] origins = _origins[frameNumber & 1];
        for (int i = 0; i < origins.Length; i++)
        {
            Vector2 square = new(i % _raw[0].Width, i / _raw[0].Width);
            origins[i] = square + (back.At((square * Square) + Vector2.One) / Square);
        }

        return origins;
    }

    /// <summary>Picks each spot's side, before the frame is painted. Call it for a span's frames in order.</summary>
    /// <param name="early">The frame's matches to the key before.</param>
    /// <param name="late">Those to the key after.</param>
    /// <param name="origins">See <see cref="Origins"/>.</param>
    /// <param name="index">The frames since the key before.</param>
    /// <param name="length">The frames from one key to the other.</param>
    /// <param name="compute">The threads to use.</param>
    public void Choose(AnchorField early, AnchorField late, Vector2[] origins, int index, int length, Compute compute)
    {
        compute.For(2, side =>
        {
            CollectErrors(side == 0 ? early : late, _raw[Errors + side]);
            Blur.Gaussian(_raw[Errors + side], ErrorSigma, compute with { Threads = 1 }, _smooth[Errors + side]);
        });
        (_choice, _lastChoice) = (_lastChoice, _choice);
        compute.ForEachRow(16 * _choice.Width, _choice.Height, row => ChooseRow(origins, index, length, row));
        compute.ForEachRow(16 * _choice.Width, _choice.Height, FindSeen);
    }

    /// <summary>Mixes both sides' premultiplied paint into the early one's as they were chosen, and spoils the other.</summary>
    public void Blend(Image early, Image late, Compute compute)
    {
        Size squares = _choice.Size;
        BoxShrink.Into(_small[0], early, _cell, compute);
        BoxShrink.Into(_small[1], late, _cell, compute);
        compute.ForEachRow(32 * squares.Width, squares.Height, row => Collect(early, late, row));
        compute.For(Errors, i => Blur.Gaussian(_raw[i], ColorSigma, compute with { Threads = 1 }, _smooth[i]));
        compute.ForEachRow(16 * squares.Width, squares.Height, SetMixes);
        _mixer.Run(early, late, compute);
    }

    /// <summary>The sides that the last frame's spots were on.</summary>
    public void Carry(Baton baton)
    {
        for (int row = 0; row < _choice.Height; row++)
        {
            baton.CarryAll(_choice.Row(row));
        }
    }

    /// <summary>How far a pixel's green stands out from the next one's, across and down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float GrainAt(Image paint, int x, int y) =>
        (2 * paint[x, y, 1]) - paint[Math.Min(x + 1, paint.Width - 1), y, 1] - paint[x, Math.Min(y + 1, paint.Height - 1), 1];

    /// <summary>What a mix must be multiplied by to have the contrast that it would have if the sides were alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Gain(Vector3 moments, float late)
    {
        float early = 1 - late, a = FastMath.Max(0, moments.X) + 1, b = FastMath.Max(0, moments.Y) + 1, spread = MathF.Sqrt(a * b);
        float apart = (early * early * a) + (late * late * b), covariance = FastMath.Clamp(moments.Z + 1, 0, spread);
        return MathF.Sqrt((apart + (2 * early * late * spread)) / (apart + (2 * early * late * covariance)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector3 Moments(float early, float late) => new(early * early, late * late, early * late);

    private static void CollectErrors(AnchorField field, FloatPlane errors)
    {
        for (int row = 0; row < errors.Height; row++)
        {
            Span<Anchor> upper = field.Row(2 * row), lower = field.Row((2 * row) + 1);
            Span<float> means = errors.Row(row);
            for (int column = 0; column < means.Length; column++)
            {
                int left = Math.Min(2 * column, upper.Length - 1), right = Math.Min(left + 1, upper.Length - 1);
                means[column] = (upper[left].Error + upper[right].Error + lower[left].Error + lower[right].Error) * 0.25f;
            }
        }
    }

    private void Collect(Image early, Image late, int row)
    {
        Span<float> sums = stackalloc float[Errors];
        for (int column = 0; column < _choice.Width; column++)
        {
            Vector4 earlyColor = default, lateColor = default;
            Vector3 brightness = default, grain = default;
            for (int i = 0; i < 4; i++)
            {
                int x = Math.Min((2 * column) + (i & 1), _small[0].Width - 1), y = Math.Min((2 * row) + (i >> 1), _small[0].Height - 1);
                Vector4 a = PixelVector.Unpack(_small[0].Words(y)[x]), b = PixelVector.Unpack(_small[1].Words(y)[x]);
                earlyColor += a;
                lateColor += b;
                brightness += Moments(Luma.Of(a), Luma.Of(b));
                grain += Moments(GrainAt(early, x * _cell, y * _cell), GrainAt(late, x * _cell, y * _cell));
            }

            earlyColor.CopyTo(sums);
            lateColor.CopyTo(sums[Image.Rgba..]);
            brightness.CopyTo(sums[Brightness..]);
            grain.CopyTo(sums[Grain..]);
            for (int plane = 0; plane < Errors; plane++)
            {
                _raw[plane][column, row] = sums[plane] * 0.25f;
            }
        }
    }

    private void ChooseRow(Vector2[] origins, int index, int length, int row)
    {
        float time = (float)index / length, rate = 1f / Math.Min(TurnFrames, length);
        float least = Math.Max(0, 1 - ((length - index) * rate)), most = Math.Min(1, index * rate);
        for (int column = 0; column < _choice.Width; column++)
        {
            float forEarly = (1 - time) * (_smooth[Errors + 1][column, row] + ErrorFloor);
            float forLate = time * (_smooth[Errors][column, row] + ErrorFloor);
            float merit = _merit[column, row] = forLate / (forEarly + forLate);
            Vector2 before = origins[(row * _choice.Width) + column];
            float last = index == 1 ? 0 : _lastChoice.Sample(before.X, before.Y);
            float wanted = FastMath.Clamp(0.5f + (8 * (merit - 0.5f + (Loyalty * (last - 0.5f)))), 0, 1);
            _choice[column, row] = FastMath.Clamp(FastMath.Clamp(wanted, last - rate, last + rate), least, most);
        }
    }

    /// <summary>A square's pixels mix its own choice with its neighbours'.</summary>
    private void FindSeen(int row)
    {
        Span<float> above = _choice.Row(Math.Max(0, row - 1)), own = _choice.Row(row);
        Span<float> below = _choice.Row(Math.Min(row + 1, _choice.Height - 1));
        Span<byte> early = EarlySeen.Row(row), late = LateSeen.Row(row);
        for (int column = 0; column < own.Length; column++)
        {
            int left = Math.Max(0, column - 1), right = Math.Min(column + 1, own.Length - 1);
            float sum = above[left] + above[column] + above[right] + own[left] + own[column] + own[right]
                + below[left] + below[column] + below[right];
            (early[column], late[column]) = ((byte)(sum < 9 ? 1 : 0), (byte)(sum > 0 ? 1 : 0));
        }
    }

    private void SetMixes(int row)
    {
        Span<float> means = stackalloc float[Errors];
        for (int column = 0; column < _choice.Width; column++)
        {
            for (int plane = 0; plane < Errors; plane++)
            {
                means[plane] = _smooth[plane][column, row];
            }

            float late = _choice[column, row], merit = _merit[column, row];

            // Where only one side has paint, mixing broad colour would put a halo around it.
            Vector4 a = new(means), b = new(means[Image.Rgba..]);
            float shared = FastMath.Clamp(1 - (Math.Abs(a.W - b.W) / 32), 0, 1);
            float gain = FastMath.Lerp(1, Gain(new Vector3(means[Brightness..]) - Moments(Luma.Of(a), Luma.Of(b)), late), shared);
            float grainGain = FastMath.Lerp(1, Gain(new Vector3(means[Grain..]), late), shared);
            Vector4 broad = a + ((b - a) * FastMath.Lerp(late, merit, shared)), rest = broad - ((a + ((b - a) * late)) * gain);
            _mixer.Set(column, row, rest.AsVector128(), (1 - late) * gain, late * gain, FastMath.Max(0, (grainGain / gain) - 1));
        }
    }
}
