using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Imaging;

namespace Likewise.Media.Video;

/// <summary>
/// One frame in the planes that nearly all video has, with chroma on every second column from the first and between the rows.
/// Converting here is several times as fast as ffmpeg's exact scaler, and under half as many bytes cross the pipe.
/// </summary>
internal sealed unsafe class Yuv420
{
    public const double Bt601Red = 0.299;
    public const double Bt601Blue = 0.114;
    public const double Bt709Red = 0.2126;
    public const double Bt709Blue = 0.0722;

    private const int Shift = 16;
    private const int Slack = 32;

    private readonly Size _size;
    private readonly Size _chroma;
    private readonly bool _hasAlpha;
    private readonly double _red;
    private readonly double _blue;
    private readonly int _black;
    private readonly double _lumaRange;
    private readonly double _chromaRange;
    private readonly byte[] _planes;
    private readonly int[] _u;
    private readonly int[] _v;
    private readonly uint[] _row;
    private readonly byte[] _levels;

    /// <summary><paramref name="red"/> and <paramref name="blue"/> are those colours' shares of luma.</summary>
    public Yuv420(Size size, bool hasAlpha, double red, double blue, bool isFullRange)
    {
        (_size, _chroma, _hasAlpha, _red, _blue) = (size, size.Halved(), hasAlpha, red, blue);
        (_black, _lumaRange, _chromaRange) = isFullRange ? (0, 1, 1) : (16, 219 / 255.0, 224 / 255.0);
        _planes = new byte[(size.Area * (hasAlpha ? 2 : 1)) + (2 * _chroma.Area) + Slack];
        (_u, _v, _row) = (new int[size.Width + Slack], new int[size.Width + Slack], new uint[size.Width + Slack]);
        _levels = new byte[2 * _row.Length];
    }

    public Span<byte> Bytes => _planes.AsSpan(0, _planes.Length - Slack);

    private double Green => 1 - _red - _blue;

    public void ToRgba(Image frame)
    {
        // Chroma arrives here times eight: four from between the rows, and two from between the columns.
        double unit = 2 / _chromaRange / 8;
        Vector128<int> gain = Fixed(1 / _lumaRange), bias = Fixed(0.5) - (gain * _black);
        Vector128<int> redV = Fixed((1 - _red) * unit), blueU = Fixed((1 - _blue) * unit);
        Vector128<int> greenU = Fixed((1 - _blue) * _blue / Green * unit), greenV = Fixed((1 - _red) * _red / Green * unit);
        fixed (byte* planes = _planes)
        fixed (int* u = _u, v = _v)
        fixed (uint* row = _row)
        {
            for (int y = 0; y < _size.Height; y++)
            {
                BlendRows(planes + _size.Area, y, u);
                BlendRows(planes + _size.Area + _chroma.Area, y, v);
                byte* luma = planes + (y * _size.Width), alpha = luma + _size.Area + (2 * _chroma.Area);
                for (int x = 0; x < _size.Width; x += 4)
                {
                    Vector128<int> level = (Widen(luma + x) * gain) + bias, cb = Double(u + (x >> 1)), cr = Double(v + (x >> 1));
                    Vector128<int> colour = ToByte(
                        level + (cr * redV)) | (ToByte(level - (cb * greenU) - (cr * greenV)) << 8) | (ToByte(level + (cb * blueU)) << 16);
                    (colour | ((_hasAlpha ? Widen(alpha + x) : Vector128<int>.AllBitsSet) << 24)).Store((int*)row + x);
                }

                MemoryMarshal.AsBytes(_row.AsSpan(0, _size.Width)).CopyTo(frame.Row(y));
            }
        }
    }

    /// <summary>A frame that is smaller than the planes has its last column and row repeated.</summary>
    public void FromRgba(Image frame)
    {
        Vector128<int> red = Fixed(_red * _lumaRange), green = Fixed(Green * _lumaRange);
        Vector128<int> blue = Fixed(_blue * _lumaRange), bias = Fixed(_black + 0.5);
        Vector128<int> half = Fixed(_chromaRange / 2), redU = Fixed(_chromaRange / 2 * _red / (1 - _blue));
        Vector128<int> blueV = Fixed(_chromaRange / 2 * _blue / (1 - _red));
        fixed (int* u = _u, v = _v)
        fixed (uint* row = _row)
        fixed (byte* levels = _levels)
        {
            for (int y = 0; y < 2 * _chroma.Height; y++)
            {
                frame.Words(Math.Min(y, frame.Height - 1)).CopyTo(_row);
                _row.AsSpan(frame.Width).Fill(row[frame.Width - 1]);
                Vector128<int> kept = Vector128.Create(-(y & 1));
                for (int x = 0; x <= _size.Width; x += 4)
                {
                    Vector128<int> pixels = Vector128.Load((int*)row + x), mask = Vector128.Create(0xFF);
                    Vector128<int> r = pixels & mask, g = (pixels >>> 8) & mask, b = (pixels >>> 16) & mask;
                    Narrow(((r * red) + (g * green) + (b * blue) + bias) >> Shift, levels + x);
                    Narrow(pixels >>> 24, levels + _row.Length + x);
                    ((Vector128.Load(u + 1 + x) & kept) + ((b - g) * half) + ((g - r) * redU)).Store(u + 1 + x);
                    ((Vector128.Load(v + 1 + x) & kept) + ((r - g) * half) + ((g - b) * blueV)).Store(v + 1 + x);
                }

                StoreRow(y);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Fixed(double value) => Vector128.Create((int)Math.Round(value * (1 << Shift)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Widen(byte* bytes) => PixelVector.Widen(*(uint*)bytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Narrow(Vector128<int> levels, byte* bytes) => *(uint*)bytes = PixelVector.Narrow(levels);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> ToByte(Vector128<int> value) =>
        Vector128.Min(Vector128.Max(value >> Shift, default), Vector128.Create(255));

    /// <summary>Twice the chroma of four pixels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Double(int* samples)
    {
        Vector128<int> near = Vector128.Load(samples);
        return Vector128.Shuffle(near, Vector128.Create(0, 0, 1, 1)) + Vector128.Shuffle(near, Vector128.Create(0, 1, 1, 2));
    }

    /// <summary>Four times the signed chroma at the height of a row of pixels.</summary>
    private void BlendRows(byte* plane, int y, int* blended)
    {
        int width = _chroma.Width;
        byte* near = plane + (y / 2 * width), far = plane + (Math.Clamp((y / 2) + (y % 2 * 2) - 1, 0, _chroma.Height - 1) * width);
        for (int x = 0; x < width; x += 4)
        {
            ((Widen(near + x) * 3) + Widen(far + x) - Vector128.Create(4 * 128)).Store(blended + x);
        }

        blended[width] = blended[width - 1];
    }

    private void StoreRow(int y)
    {
        if (y < _size.Height)
        {
            _levels.AsSpan(0, _size.Width).CopyTo(_planes.AsSpan(y * _size.Width));
            _levels.AsSpan(_row.Length, _hasAlpha ? _size.Width : 0).CopyTo(
                _planes.AsSpan(_hasAlpha ? Bytes.Length - ((_size.Height - y) * _size.Width) : 0));
        }

        if (y % 2 == 1)
        {
            Halve(_u, _planes.AsSpan((int)_size.Area + (y / 2 * _chroma.Width), _chroma.Width));
            Halve(_v, _planes.AsSpan((int)(_size.Area + _chroma.Area) + (y / 2 * _chroma.Width), _chroma.Width));
        }
    }

    /// <summary>From the sums of two rows, which start at index 1.</summary>
    private static void Halve(int[] sums, Span<byte> chroma)
    {
        sums[0] = sums[1];
        fixed (int* first = sums)
        {
            int* at = first;
            for (int x = 0; x < chroma.Length; x++, at += 2)
            {
                chroma[x] = (byte)((at[0] + (2 * at[1]) + at[2] + (257 << (Shift + 2))) >> (Shift + 3));
            }
        }
    }
}
