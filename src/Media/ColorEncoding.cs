using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;

namespace Likewise.Media;

/// <summary>The primaries that need converting, by their numbers in ITU-T H.273. Those of SD and HD video count as sRGB's.</summary>
internal enum Primaries
{
    Srgb = 1,
    Bt2020 = 9,
    DciP3 = 11,
    DisplayP3 = 12,
}

/// <summary>The transfer curves that need converting, numbered likewise. Those of ordinary video count as sRGB's, as on a screen.</summary>
internal enum Transfer
{
    Linear = 8,
    Srgb = 13,
    Pq = 16,
    Hlg = 18,
}

/// <summary>Colours as video names them, and their way to sRGB. Stills and clips share it, so an exported frame matches its clip.</summary>
internal sealed class ColorEncoding(Primaries primaries, Transfer transfer)
{
    /// <summary>In cd/m² (BT.2408). Light is measured in this unit.</summary>
    private const double ReferenceWhite = 203;

    /// <summary>Light up to the knee is kept, and from there a Möbius curve takes the peak to white.</summary>
    private const float Knee = 0.6f, Peak = 10;

    private const int SignalBits = 12;
    private const int LightSteps = 16383;

    private Tables? _tables;

    public bool IsHdr => transfer is Transfer.Pq or Transfer.Hlg;

    private bool IsSrgb =>
        !IsHdr && transfer != Transfer.Linear && primaries is not (Primaries.Bt2020 or Primaries.DciP3 or Primaries.DisplayP3);

    /// <summary>Converts a four-channel image in place.</summary>
    public void ToSrgb(Image image)
    {
        if (IsSrgb)
        {
            return;
        }

        Tables tables = _tables ??= new(this, primaries);
        for (Span<byte> rest = image.Pixels; !rest.IsEmpty; rest = rest[Image.Rgba..])
        {
            tables.Convert(257 * rest[0], 257 * rest[1], 257 * rest[2], rest);
        }
    }

    /// <summary>Converts RGBA pixels of 16 bits, which HDR and linear light need if their shadows are not to band.</summary>
    public void ToSrgb(ReadOnlySpan<ushort> deep, Span<byte> pixels)
    {
        Tables tables = _tables ??= new(this, primaries);
        for (Span<byte> rest = pixels; !rest.IsEmpty; rest = rest[Image.Rgba..], deep = deep[Image.Rgba..])
        {
            tables.Convert(deep[0], deep[1], deep[2], rest);
            rest[3] = (byte)(deep[3] >> 8);
        }
    }

    // The curves of BT.2100, tables 4 and 5, the latter for a display of 1000 cd/m².
    private double LightOf(double signal) => transfer switch
    {
        Transfer.Linear => signal,
        Transfer.Pq when Math.Pow(signal, 1 / 78.84375) is var root =>
            10_000 / ReferenceWhite * Math.Pow(Math.Max(root - 0.8359375, 0) / (18.8515625 - (18.6875 * root)), 1 / 0.1593017578125),
        Transfer.Hlg => 1000 / ReferenceWhite
            * Math.Pow(signal <= 0.5 ? signal * signal / 3 : (Math.Exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12, 1.2),
        _ => signal <= 0.04045 ? signal / 12.92 : Math.Pow((signal + 0.055) / 1.055, 2.4),
    };

    private sealed class Tables
    {
        private readonly float[] _light = new float[1 << SignalBits];
        private readonly byte[] _srgb = new byte[LightSteps + 1];
        private readonly Vector3 _red;
        private readonly Vector3 _green;
        private readonly Vector3 _blue;
        private readonly bool _isHdr;

        public Tables(ColorEncoding encoding, Primaries primaries)
        {
            _isHdr = encoding.IsHdr;
            for (int i = 0; i < _light.Length; i++)
            {
                _light[i] = (float)encoding.LightOf((double)i / (_light.Length - 1));
            }

            for (int i = 0; i < _srgb.Length; i++)
            {
                double light = (double)i / LightSteps;
                _srgb[i] = (byte)((255 * (light <= 0.0031308 ? 12.92 * light : (1.055 * Math.Pow(light, 1 / 2.4)) - 0.055)) + 0.5);
            }

            // Each primary in linear sRGB.
            (_red, _green, _blue) = primaries switch
            {
                Primaries.Bt2020 => (new(1.6605f, -0.1246f, -0.0182f), new(-0.5876f, 1.1329f, -0.1006f), new(-0.0728f, -0.0083f, 1.1187f)),
                Primaries.DciP3 => (new(1.1575f, -0.0415f, -0.0181f), new(-0.1550f, 1.0456f, -0.0786f), new(-0.0026f, -0.0041f, 1.0966f)),
                Primaries.DisplayP3 => (new(1.2249f, -0.0421f, -0.0196f), new(-0.2249f, 1.0421f, -0.0786f), new(0, 0, 1.0983f)),
                _ => (Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ),
            };
        }

        /// <summary>Writes the first three bytes of the pixel, from signals of 16 bits.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Convert(int red, int green, int blue, Span<byte> pixel)
        {
            const int Shift = 16 - SignalBits;
            const float Bend = (1 / (1 - Knee)) - (1 / (Peak - Knee));
            Vector3 light = (_red * _light[red >> Shift]) + (_green * _light[green >> Shift]) + (_blue * _light[blue >> Shift]);

            // Scaling all three channels alike keeps the hue.
            if (_isHdr && float.MaxNative(light.X, float.MaxNative(light.Y, light.Z)) is > Knee and var brightest)
            {
                light *= (Knee + ((brightest - Knee) / (1 + (Bend * (brightest - Knee))))) / brightest;
            }

            light = (Vector3.ClampNative(light, Vector3.Zero, Vector3.One) * LightSteps) + new Vector3(0.5f);
            pixel[0] = _srgb[float.ConvertToIntegerNative<int>(light.X)];
            pixel[1] = _srgb[float.ConvertToIntegerNative<int>(light.Y)];
            pixel[2] = _srgb[float.ConvertToIntegerNative<int>(light.Z)];
        }
    }
}
