using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;

namespace Likewise.Media.Video;

/// <summary>
/// Converts to and from the planes that nearly all video has, with chroma on every second column from the first and between the rows.
/// Converting here is several times as fast as ffmpeg's exact scaler, and under half as many bytes cross the pipe.
/// A lane holds one chroma sample, and so an even and an odd pixel.
/// </summary>
internal sealed unsafe class Yuv420
{
    public const double Bt601Red = 0.299;
    public const double Bt601Blue = 0.114;
    public const double Bt709Red = 0.2126;
    public const double Bt709Blue = 0.0722;

    private const int Shift = 16;

    /// <summary>Room for whole vectors after the end of a row.</summary>
    private const int Slack = 256;

    private readonly Size _size;
    private readonly Size _chroma;
    private readonly bool _hasAlpha;
    private readonly double _red;
    private readonly double _blue;
    private readonly int _black;
    private readonly double _lumaRange;
    private readonly double _chromaRange;
    private readonly int[] _u;
    private readonly int[] _v;
    private readonly uint[] _row;
    private readonly byte[] _levels;

    /// <summary><paramref name="red"/> and <paramref name="blue"/> are those colours' shares of luma.</summary>
    public Yuv420(Size size, bool hasAlpha, double red, double blue, bool isFullRange)
    {
        (_size, _chroma, _hasAlpha, _red, _blue) = (size, size.Halved(), hasAlpha, red, blue);
        (_black, _lumaRange, _chromaRange) = isFullRange ? (0, 1, 1) : (16, 219 / 255.0, 224 / 255.0);
        Length = (int)((size.Area * (hasAlpha ? 2 : 1)) + (2 * _chroma.Area));
        (_u, _v, _row) = (new int[size.Width + Slack], new int[size.Width + Slack], new uint[size.Width + Slack]);
        _levels = new byte[2 * _row.Length];
    }

    /// <summary>The bytes of one frame, which are the first of a <see cref="NewBuffer"/>.</summary>
    public int Length { get; }

    private double Green => 1 - _red - _blue;

    /// <summary>Where the sums of the odd pixels begin, after those of the even ones and one spare.</summary>
    private int Odd => _u.Length / 2;

    public byte[] NewBuffer() => new byte[Length + Slack];

    public void ToRgba(byte[] buffer, Image frame)
    {
        // Chroma arrives here times eight: four from between the rows, and two from between the columns.
        double unit = 2 / _chromaRange / 8;
        Vector<int> gain = Fixed(1 / _lumaRange), bias = Fixed(0.5) - (gain * _black), mask = new(0xFF);
        Vector<int> redV = Fixed((1 - _red) * unit), blueU = Fixed((1 - _blue) * unit);
        Vector<int> greenU = Fixed((1 - _blue) * _blue / Green * unit), greenV = Fixed((1 - _red) * _red / Green * unit);
        fixed (byte* planes = buffer)
        fixed (int* u = _u, v = _v)
        fixed (uint* row = _row)
        {
            for (int y = 0; y < _size.Height; y++)
            {
                BlendRows(planes + _size.Area, y, u);
                BlendRows(planes + _size.Area + _chroma.Area, y, v);
                ushort* luma = (ushort*)(planes + (y * _size.Width)), alpha = (ushort*)((byte*)luma + _size.Area + (2 * _chroma.Area));
                for (nint x = 0, end = _chroma.Width; x < end; x += Vector<int>.Count)
                {
                    Vector<int> levels = Pairs(luma + x), cover = _hasAlpha ? Pairs(alpha + x) : Vector<int>.AllBitsSet;
                    Vector<int> cb = Vector.Load(u + x), cr = Vector.Load(v + x);
                    Vector<int> level = ((levels & mask) * gain) + bias, twiceU = cb + cb, twiceV = cr + cr;
                    Vector<int> even = Color(level, twiceV * redV, (twiceU * greenU) + (twiceV * greenV), twiceU * blueU, cover);
                    level = ((levels >>> 8) * gain) + bias;
                    twiceU = cb + Vector.Load(u + x + 1);
                    twiceV = cr + Vector.Load(v + x + 1);
                    Vector<int> odd = Color(level, twiceV * redV, (twiceU * greenU) + (twiceV * greenV), twiceU * blueU, cover >>> 8);
                    StorePairs(Vector.AsVectorUInt32(even), Vector.AsVectorUInt32(odd), (ulong*)row + x);
                }

                _row.AsSpan(0, _size.Width).CopyTo(frame.Words(y));
            }
        }
    }

    /// <summary>A frame that is smaller than the planes has its last column and row repeated.</summary>
    public void FromRgba(Image frame, byte[] buffer)
    {
        Vector<int> red = Fixed(_red * _lumaRange), green = Fixed(Green * _lumaRange), blue = Fixed(_blue * _lumaRange);
        Vector<int> bias = Fixed(_black + 0.5), half = Fixed(_chromaRange / 2), mask = new(0xFF);
        Vector<int> redU = Fixed(_chromaRange / 2 * _red / (1 - _blue)), blueV = Fixed(_chromaRange / 2 * _blue / (1 - _red));
        fixed (int* u = _u, v = _v)
        fixed (uint* row = _row)
        fixed (byte* levels = _levels)
        {
            for (int y = 0; y < 2 * _chroma.Height; y++)
            {
                frame.Words(Math.Min(y, frame.Height - 1)).CopyTo(_row);
                row[frame.Width] = row[frame.Width + 1] = row[frame.Width - 1];
                var kept = new Vector<int>(-(y & 1));
                for (nint x = 0, end = _chroma.Width; x < end; x += Vector<int>.Count)
                {
                    Vector<ulong> lower = Vector.Load((ulong*)row + x), upper = Vector.Load((ulong*)row + x + Vector<ulong>.Count);
                    Vector<int> luma = default, cover = default;
                    for (int side = 0; side < 2; side++, lower >>>= 32, upper >>>= 32)
                    {
                        Vector<int> pixels = Vector.AsVectorInt32(Vector.Narrow(lower, upper));
                        Vector<int> r = pixels & mask, g = (pixels >>> 8) & mask, b = (pixels >>> 16) & mask;
                        luma |= (((r * red) + (g * green) + (b * blue) + bias) >> Shift) << (8 * side);
                        cover |= pixels >>> 24 << (8 * side);
                        nint at = x + (side * Odd);
                        ((Vector.Load(u + at) & kept) + ((b - g) * half) + ((g - r) * redU)).Store(u + at);
                        ((Vector.Load(v + at) & kept) + ((r - g) * half) + ((g - b) * blueV)).Store(v + at);
                    }

                    Vector.Narrow(luma, luma).Store((short*)levels + x);
                    Vector.Narrow(cover, cover).Store((short*)(levels + _row.Length) + x);
                }

                StoreRow(y, buffer.AsSpan(0, Length));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Fixed(double value) => new((int)Math.Round(value * (1 << Shift)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Pairs(ushort* pairs) => Vector.AsVectorInt32(Vector.WidenLower(Vector.Load(pairs)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Widen(byte* bytes) => Vector.AsVectorInt32(Vector.WidenLower(Vector.WidenLower(Vector.Load(bytes))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> ToByte(Vector<int> value) => Vector.Min(Vector.Max(value >> Shift, default), new Vector<int>(255));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Color(Vector<int> level, Vector<int> red, Vector<int> lessGreen, Vector<int> blue, Vector<int> alpha) =>
        ToByte(level + red) | (ToByte(level - lessGreen) << 8) | (ToByte(level + blue) << 16) | (alpha << 24);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StorePairs(Vector<uint> even, Vector<uint> odd, ulong* pairs)
    {
        (Vector.WidenLower(even) | (Vector.WidenLower(odd) << 32)).Store(pairs);
        (Vector.WidenUpper(even) | (Vector.WidenUpper(odd) << 32)).Store(pairs + Vector<ulong>.Count);
    }

    /// <summary>Four times the signed chroma at the height of a row of pixels.</summary>
    private void BlendRows(byte* plane, int y, int* blended)
    {
        int width = _chroma.Width;
        byte* near = plane + (y / 2 * width), far = plane + (Math.Clamp((y / 2) + (y % 2 * 2) - 1, 0, _chroma.Height - 1) * width);
        for (nint x = 0; x < width; x += Vector<int>.Count)
        {
            Vector<int> own = Widen(near + x);
            (own + own + own + Widen(far + x) - new Vector<int>(4 * 128)).Store(blended + x);
        }

        blended[width] = blended[width - 1];
    }

    private void StoreRow(int y, Span<byte> planes)
    {
        if (y < _size.Height)
        {
            _levels.AsSpan(0, _size.Width).CopyTo(planes[(y * _size.Width)..]);
            if (_hasAlpha)
            {
                _levels.AsSpan(_row.Length, _size.Width).CopyTo(planes[^((_size.Height - y) * _size.Width)..]);
            }
        }

        if (y % 2 == 1)
        {
            Halve(_u, planes.Slice((int)_size.Area + (y / 2 * _chroma.Width), _chroma.Width));
            Halve(_v, planes.Slice((int)(_size.Area + _chroma.Area) + (y / 2 * _chroma.Width), _chroma.Width));
        }
    }

    /// <summary>From the sums of two rows, with the weights 1, 2, 1 around each even pixel.</summary>
    private void Halve(int[] sums, Span<byte> chroma)
    {
        sums[Odd - 1] = sums[0];
        fixed (int* even = sums, odd = &sums[Odd])
        fixed (byte* levels = _levels)
        {
            for (nint x = 0; x < chroma.Length; x += Vector<int>.Count)
            {
                Vector<int> sum = Vector.Load(odd + x - 1) + (Vector.Load(even + x) << 1) + Vector.Load(odd + x);
                sum = (sum + new Vector<int>(257 << (Shift + 2))) >> (Shift + 3);
                Vector<short> words = Vector.Narrow(sum, sum);
                Vector.Narrow(words, words).Store((sbyte*)levels + x);
            }
        }

        _levels.AsSpan(0, chroma.Length).CopyTo(chroma);
    }
}
