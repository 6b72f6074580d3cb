namespace Likewise.StyleBlit;

/// <summary>For each part and each luma of the sitter, the shade of strokes and the colour that the painter would give it.</summary>
internal sealed class ToneMap(PersonStyle style, PortraitColors colors)
{
    private const int Parts = 3;

    // How much of the sitter's own lightness a part keeps, so that fair hair stays fair and a white coat light.
    private const float OwnShare = 0.45f;

    private readonly ToneRange[] _sitter = new ToneRange[Parts];

    /// <summary>By part and then by luma.</summary>
    public byte[] Shades { get; } = new byte[Parts * 256];

    /// <inheritdoc cref="Shades"/>
    public uint[] Colors { get; } = new uint[Parts * 256];

    /// <summary>For each luma, how well it suits each part. That moves the borders between parts onto the sitter's edges.</summary>
    public Vector4[] Fits { get; } = new Vector4[256];

    [MethodImpl(Kernel.Hot)]
    public void Update(Figures figures, bool isFresh)
    {
        Vector4 weights = default, sums = default, squares = default;
        for (int i = 0; i < figures.Coarse.Count; i++)
        {
            if (figures.CoarseCover[i] > 0.8f)
            {
                Vector4 shares = figures.CoarseShares[i] * figures.CoarseShares[i];
                float luma = Rgba.Luma(figures.Coarse.Colors[i]);
                (weights, sums, squares) = (weights + shares, sums + (shares * luma), squares + (shares * (luma * luma)));
            }
        }

        for (int part = 0; part < Parts; part++)
        {
            ToneRange now = ToneRange.Of(weights[part], sums[part], squares[part]), before = isFresh ? now : _sitter[part];
            _sitter[part] = new(before.Mean + ((now.Mean - before.Mean) * 0.08f), before.Spread + ((now.Spread - before.Spread) * 0.08f));
        }

        for (int part = 0; part < Parts; part++)
        {
            Fill(part);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Fill(int part)
    {
        var (palette, sitter) = (style.Palettes[part], _sitter[part]);

        // A photo's exposure is judged by its skin, within what skin itself may explain.
        float exposure = Math.Clamp(150 / (_sitter[(int)Part.Skin].Mean + 1), 0.85f, 1.8f);
        float own = Math.Min(235, sitter.Mean * exposure);
        float mean = palette.Tones.Mean + (part == (int)Part.Skin ? 0 : OwnShare * (own - palette.Tones.Mean));
        float gain = Math.Clamp(Math.Max(30, 1.1f * palette.Tones.Spread) / (sitter.Spread + 1), 0.8f, 2.2f * exposure);
        for (int luma = 0; luma < 256; luma++)
        {
            // Tones far from the mean ease into black and white instead of clipping.
            float step = (luma - sitter.Mean) * gain, room = step > 0 ? 256 - mean : mean + 1;
            int tone = colors == PortraitColors.Photo ? luma
                : (int)Math.Clamp(mean + (step * room / MathF.Sqrt((room * room) + (0.6f * step * step))), 0, 255);

            // Skin and clothes have two kinds of stroke, which must part along the sitter's shadows and not along the chunks' edges.
            int shade = part == (int)Part.Hair ? sitter.Shade(luma, reach: 2) : palette.Tones.Shade(tone + 6, reach: 0.5f);
            (Shades[(part * 256) + luma], Colors[(part * 256) + luma]) = ((byte)shade, Rgba.Pack(palette.Colors[tone]));
            float distance = (luma - sitter.Mean) / (sitter.Spread + 12);
            Fits[luma][part] = 1 / (1 + (0.12f * Math.Min(12, distance * distance)));
        }
    }
}
