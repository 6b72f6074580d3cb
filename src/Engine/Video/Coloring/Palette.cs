using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Video.Coloring;

/// <summary>
/// The tint that a key gives to each brightness near each place, and how common that brightness is there: a bilateral grid (Chen, Paris
/// and Durand 2007). Ever wider blurs of it are added ever more faintly, so it also answers for places that the key hides.
/// </summary>
internal sealed class Palette
{
    public const int LevelsPerBin = 8;

    private const int Bins = (256 / LevelsPerBin) + 1;

    /// <summary>In nodes: how far apart the taps of the widest blur are.</summary>
    private const int LongestReach = 16;

    // The weight of a blur's two outer taps: between bins, in the first blur between nodes, and in the wider ones.
    private const float BinTap = 0.12f, FirstTap = 0.2f, WideTap = 0.33f;

    // Beyond the widest blur the whole key answers, and for a brightness that it lacks there is no tint.
    private const float WholeKeyWeight = 1e-5f, LeastWeight = 1e-7f;

    private readonly int _spacing;
    private readonly Size _size;

    // The sum of weighted tints, then the weight. A node's bins lie side by side, and their weights add up to 1.
    private readonly Vector4[] _nodes;

    /// <param name="key">The colouring.</param>
    /// <param name="weightAt">How much each of its pixels counts.</param>
    /// <param name="spacing">Pixels from one node to the next.</param>
    /// <param name="widening">How much each blur counts beside the one before.</param>
    public Palette(KeyTints key, Func<int, int, float> weightAt, int spacing, float widening)
    {
        (_spacing, _size) = (spacing, key.Size.InSquares(spacing));
        Vector4[] blurred = Gather(key, weightAt), spare = new Vector4[blurred.Length];
        _nodes = new Vector4[blurred.Length];
        float share = 1;
        for (int reach = 1; reach <= LongestReach; reach *= 2, share *= widening)
        {
            float tap = reach == 1 ? FirstTap : WideTap;
            BlurAlong(blurred, spare, stride: 1, Bins, reach: 1, BinTap);
            BlurAlong(spare, blurred, stride: Bins, _size.Width, reach, tap);
            BlurAlong(blurred, spare, stride: Bins * _size.Width, _size.Height, reach, tap);
            (blurred, spare) = (spare, blurred);
            for (int i = 0; i < _nodes.Length; i++)
            {
                _nodes[i] += blurred[i] * share;
            }
        }

        Normalize();
    }

    /// <summary>The tint, and in the fourth lane the share of the pixels around the place that lie in the brightness's bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector4 At(Vector2 place, float brightness)
    {
        float x = FastMath.Clamp(((place.X + 1) / _spacing) - 0.5f, 0, _size.Width - 1);
        float y = FastMath.Clamp(((place.Y + 1) / _spacing) - 0.5f, 0, _size.Height - 1);
        float level = FastMath.Min(brightness, byte.MaxValue) / LevelsPerBin;
        int left = FastMath.Truncate(x), top = FastMath.Truncate(y), bin = FastMath.Truncate(level);
        int at = (((top * _size.Width) + left) * Bins) + bin, right = left + 1 < _size.Width ? Bins : 0;
        int below = top + 1 < _size.Height ? at + (_size.Width * Bins) : at;
        Vector4 sum = FastMath.Lerp(
            FastMath.Lerp(Between(at, level - bin), Between(at + right, level - bin), x - left),
            FastMath.Lerp(Between(below, level - bin), Between(below + right, level - bin), x - left), y - top);
        return (sum / sum.W) with { W = sum.W };
    }

    /// <summary>Three taps along one axis, which has so many places so far apart.</summary>
    private static void BlurAlong(Vector4[] from, Vector4[] to, int stride, int length, int reach, float tap)
    {
        for (int start = 0; start < from.Length; start += stride * length)
        {
            for (int i = 0; i < length; i++)
            {
                int own = start + (i * stride), before = start + (Math.Max(0, i - reach) * stride);
                int after = start + (Math.Min(length - 1, i + reach) * stride);
                for (int j = 0; j < stride; j++)
                {
                    to[own + j] = (from[own + j] * (1 - (2 * tap))) + ((from[before + j] + from[after + j]) * tap);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector4 Between(int at, float share) => FastMath.Lerp(_nodes[at], _nodes[at + 1], share);

    private Vector4[] Gather(KeyTints key, Func<int, int, float> weightAt)
    {
        var nodes = new Vector4[_size.Area * Bins];
        for (int y = 0; y < key.Size.Height; y++)
        {
            for (int x = 0; x < key.Size.Width; x++)
            {
                Vector4 pixel = key.OfPixel(x, y), weighted = (pixel with { W = 1 }) * (weightAt(x, y) / (_spacing * _spacing));
                float level = pixel.W / LevelsPerBin;
                int bin = FastMath.Truncate(level), at = (((y / _spacing * _size.Width) + (x / _spacing)) * Bins) + bin;
                nodes[at] += weighted * (1 - (level - bin));
                nodes[at + 1] += weighted * (level - bin);
            }
        }

        return nodes;
    }

    private void Normalize()
    {
        var wholeKey = new Vector4[Bins];
        float all = LeastWeight;
        for (int i = 0; i < _nodes.Length; i++)
        {
            wholeKey[i % Bins] += _nodes[i];
            all += _nodes[i].W;
        }

        for (int start = 0; start < _nodes.Length; start += Bins)
        {
            Span<Vector4> bins = _nodes.AsSpan(start, Bins);
            float total = 0;
            for (int bin = 0; bin < Bins; bin++)
            {
                bins[bin] += (wholeKey[bin] * (WholeKeyWeight / all)) + (Vector4.UnitW * LeastWeight);
                total += bins[bin].W;
            }

            foreach (ref Vector4 bin in bins)
            {
                bin /= total;
            }
        }
    }
}
