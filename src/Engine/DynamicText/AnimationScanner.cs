using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.DynamicText;

/// <summary>Watches an animation go by once, and keeps only its keyframes and each pixel's range and mean.</summary>
public sealed class AnimationScanner
{
    private readonly Size _size;
    private readonly int _frameCount;
    private readonly int _wanted;
    private readonly KeyframeChoice _choice;
    private readonly List<Keyframe> _kept = [];

    // Whole vectors: the last is filled up with copies of the last pixel.
    private readonly Vector<int>[] _frame;
    private readonly Vector<int>[] _gray;
    private readonly Vector<int>[] _least;
    private readonly Vector<int>[] _most;

    // Sums of recent frames, two channels in a word, which are carried over before they can overflow.
    private readonly Vector<int>[] _recentRedBlue;
    private readonly Vector<int>[] _recentGreenAlpha;
    private readonly int[] _sums;
    private int _seen;

    public AnimationScanner(Size size, int frameCount, int keyframes, KeyframeChoice choice)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(keyframes);
        (_size, _frameCount, _wanted, _choice) = (size, frameCount, Math.Min(keyframes, frameCount), choice);
        int vectors = (int)((size.Area + Vector<int>.Count - 1) / Vector<int>.Count);
        (_frame, _gray, _least, _most) = (new Vector<int>[vectors],
            new Vector<int>[vectors], new Vector<int>[vectors], new Vector<int>[vectors]);
        (_recentRedBlue, _recentGreenAlpha, _sums) = (new Vector<int>[vectors], new Vector<int>[vectors], new int[size.Area * Image.Rgba]);
        MemoryMarshal.AsBytes(_least.AsSpan()).Fill(byte.MaxValue);
    }

    public static long EstimateMemory(Size size, int keyframes) => size.Area * Image.Rgba * (keyframes + 13);

    /// <summary>Takes the next frame: four channels with straight alpha.</summary>
    public void Add(Image frame)
    {
        frame.Size.Require(_size, nameof(frame));
        ArgumentOutOfRangeException.ThrowIfNotEqual(frame.Channels, Image.Rgba, nameof(frame));
        Span<int> pixels = MemoryMarshal.Cast<Vector<int>, int>(_frame.AsSpan());
        MemoryMarshal.Cast<byte, int>(frame.Pixels).CopyTo(pixels);
        pixels[(int)_size.Area..].Fill(pixels[(int)_size.Area - 1]);
        if (!frame.IsOpaqueRgba())
        {
            Transparency.Premultiply(MemoryMarshal.AsBytes(pixels));
        }

        double motion = Accumulate();
        if (_choice == KeyframeChoice.Uniform)
        {
            bool startsPart = (long)_seen * _wanted % _frameCount < _wanted;
            Offer(startsPart ? 1 : 0);
        }
        else
        {
            // The first frame has none before it to differ from.
            Offer(_seen == 0 ? -1 : motion);
        }

        if (++_seen % 256 == 0 || _seen == _frameCount)
        {
            CarrySums();
        }
    }

    public Animation Finish()
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(_seen, _frameCount);
        Image mean = Image.Uninitialized(_size);
        for (int i = 0; i < _sums.Length; i++)
        {
            mean.Pixels[i] = (byte)((_sums[i] + (_seen / 2)) / _seen);
        }

        return new([.. _kept.Select(key => key.Number)], [.. _kept.Select(key => key.Frame)], ToImage(_least), ToImage(_most), mean);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Channel(Vector<int> pixels, int channel) => (pixels >>> (8 * channel)) & new Vector<int>(0xFF);

    /// <summary>Adds the frame to the statistics, and returns its motion intensity (Men et al. 2019, Eq 1 and 2).</summary>
    private double Accumulate()
    {
        Vector<int> total = default, least = new(int.MaxValue), most = default, change = default;
        for (int i = 0; i < _frame.Length; i++)
        {
            Vector<int> pixels = _frame[i], red = Channel(pixels, 0),
                green = Channel(pixels, 1), blue = Channel(pixels, 2), alpha = pixels >>> 24;
            _least[i] = Vector.Min(_least[i].As<int, byte>(), pixels.As<int, byte>()).As<byte, int>();
            _most[i] = Vector.Max(_most[i].As<int, byte>(), pixels.As<int, byte>()).As<byte, int>();
            _recentRedBlue[i] += red | (blue << 16);
            _recentGreenAlpha[i] += green | (alpha << 16);

            // Over mid-grey, so that both black smoke and white steam show against transparency.
            Vector<int> gray = FastMath.Truncate(Luma.Of(pixels) + new Vector<float>(0.5f)) + ((new Vector<int>(255) - alpha) >> 1);
            change = Vector.Abs(gray - _gray[i]);
            (_gray[i], total, least, most) = (gray, total + change, Vector.Min(least, change), Vector.Max(most, change));
        }

        long sum = -((_frame.Length * (long)Vector<int>.Count) - _size.Area) * change[Vector<int>.Count - 1];
        int min = int.MaxValue, max = 0;
        for (int lane = 0; lane < Vector<int>.Count; lane++)
        {
            (sum, min, max) = (sum + (uint)total[lane], Math.Min(min, least[lane]), Math.Max(max, most[lane]));
        }

        return max > min ? (double)(sum - (_size.Area * min)) / (max - min) : 0;
    }

    private void CarrySums()
    {
        Span<uint> redBlue = MemoryMarshal.Cast<Vector<int>, uint>(_recentRedBlue.AsSpan()),
            greenAlpha = MemoryMarshal.Cast<Vector<int>, uint>(_recentGreenAlpha.AsSpan());
        for (int i = 0, at = 0; at < _sums.Length; i++, at += Image.Rgba)
        {
            _sums[at] += (ushort)redBlue[i];
            _sums[at + 1] += (ushort)greenAlpha[i];
            _sums[at + 2] += (int)(redBlue[i] >> 16);
            _sums[at + 3] += (int)(greenAlpha[i] >> 16);
        }

        redBlue.Clear();
        greenAlpha.Clear();
    }

    private void Offer(double merit)
    {
        Image? buffer = null;
        if (_kept.Count == _wanted)
        {
            Keyframe weakest = _kept.Aggregate((first, second) => first.Merit < second.Merit ? first : second);
            if (merit <= weakest.Merit)
            {
                return;
            }

            _kept.Remove(weakest);
            buffer = weakest.Frame;
        }

        _kept.Add(new(_seen, merit, ToImage(_frame, buffer)));
    }

    private Image ToImage(Vector<int>[] pixels, Image? buffer = null)
    {
        buffer ??= Image.Uninitialized(_size);
        MemoryMarshal.AsBytes(pixels.AsSpan())[..buffer.Pixels.Length].CopyTo(buffer.Pixels);
        return buffer;
    }

    private sealed record Keyframe(int Number, double Merit, Image Frame);
}
