using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.DynamicText;

/// <summary>
/// Four guide channels from 0 to 127, on the scale of one source. The paper has only the figure's colours, with which flames
/// also hang from letters and stray over the ground; so the rest say how far away the outline is, and on which side the ink.
/// </summary>
internal sealed class FigureGuides
{
    private const float Top = 127;
    private const float ShadowTop = 100;

    private readonly float _outside = 1;
    private readonly float _inside;

    public FigureGuides(Figure source)
    {
        float[] distances = source.Distance.Values;
        for (int i = 0; i < distances.Length; i++)
        {
            if (source.IsInk(i))
            {
                _inside = FastMath.Max(_inside, distances[i]);
            }
            else
            {
                _outside = FastMath.Max(_outside, distances[i]);
            }
        }

        // The farthest distance is found only in a corner, which is too little ground to copy from.
        _outside *= 0.7f;
    }

    /// <summary>A doodle's colours, or a glyph's mask and the ink below and above; and then the signed distance.</summary>
    public Image Of(Figure figure, Compute compute)
    {
        var guides = Image.Uninitialized(figure.Size);
        compute.ForRows(guides.Width, guides.Height, (first, end) => Fill(figure, guides.Pixels, first * guides.Width, end * guides.Width));
        if (figure.Mask is { } mask)
        {
            compute.For(2, side => CastShadow(mask, guides, 1 + side, upwards: side == 0));
        }

        return guides;
    }

    // Distances are held to what the source has, and are finer near the outline.
    private void Fill(Figure figure, byte[] guides, int first, int end)
    {
        float zero = MathF.Sqrt(_inside), scale = Top / (zero + MathF.Sqrt(_outside));
        float[] distances = figure.Distance.Values;
        for (int i = first, channels = figure.Colors.Channels; i < end; i++)
        {
            for (int c = 0; c < channels; c++)
            {
                guides[(i * Image.Rgba) + c] = (byte)(figure.Colors.Pixels[(i * channels) + c] >> 1);
            }

            float root = figure.IsInk(i) ? -MathF.Sqrt(Math.Min(distances[i], _inside)) : MathF.Sqrt(Math.Min(distances[i], _outside));
            guides[(i * Image.Rgba) + 3] = (byte)((zero + root) * scale);
        }
    }

    /// <summary>The ink, drifting up or down like smoke: it spreads and fades.</summary>
    private void CastShadow(Image mask, Image guides, int channel, bool upwards)
    {
        float kept = 1 - (1 / (2 + _outside));
        float[] last = new float[mask.Width + 2], next = new float[mask.Width + 2];
        for (int i = 0; i < mask.Height; i++, (last, next) = (next, last))
        {
            int y = upwards ? mask.Height - 1 - i : i;
            Span<byte> ink = mask.Row(y), row = guides.Row(y);
            for (int x = 0; x < ink.Length; x++)
            {
                // Too faint a trace is dropped before it becomes a slow denormal number.
                float drifted = kept * (last[x] + last[x + 1] + last[x + 2]) / 3;
                next[x + 1] = Math.Max(drifted > 1e-4f ? drifted : 0, ink[x] / 255f);
                row[(x * Image.Rgba) + channel] = (byte)(ShadowTop * MathF.Sqrt(next[x + 1]));
            }
        }
    }
}
