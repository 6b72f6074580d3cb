using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Generator.Text;

namespace Likewise.Generator.DynamicText;

/// <summary>
/// A tube along the outline of a tinted face, which fades from pink to blue and back, and stutters once in each loop. The whole sign
/// changes at once, since a wave of colour would break up at the seams of a smooth glow.
/// </summary>
internal sealed class NeonSign
{
    /// <summary>How quickly each channel fills as the light grows.</summary>
    private static readonly Vector3 Pink = new(2.2f, 0.2f, 1), Blue = new(0.15f, 0.9f, 2.4f);

    private readonly Lettering _letters;
    private readonly FloatPlane _light;

    public NeonSign(Lettering letters)
    {
        FloatPlane tube = letters.Map((x, y) => Noise.SmoothStep(2.8f, 0.4f, Math.Abs(letters.Distance(x, y) + 0.5f)));
        FloatPlane halo = Lettering.Blurred(tube, 2), haze = Lettering.Blurred(tube, 8);
        (_letters, _light) = (letters, letters.Map((x, y) => (8 * tube[x, y]) + (1.3f * halo[x, y]) + (1.1f * haze[x, y])));
    }

    public Image Draw(float time)
    {
        // Two dips in a loop of two seconds stay under the three flashes a second that broadcasters allow.
        float power = 0.96f + (0.04f * MathF.Sin(7 * MathF.Tau * time)) - (0.7f * Dip(0.1f, 0.02f)) - (0.5f * Dip(0.18f, 0.02f));
        Vector3 color = Vector3.Lerp(Pink, Blue, Noise.SmoothStep(0.6f, -0.9f, MathF.Cos(MathF.Tau * (time - 0.14f))));
        var board = new Artboard(_letters.Size);
        board.Paint((x, y) =>
        {
            float light = (power * _light[x, y]) + (0.12f * Lettering.Inside(_letters.Distance(x, y)));
            return (Vector3.One - Vector3.Exp(-light * color), 1);
        });
        return board.ToImage();

        float Dip(float at, float width) => MathF.Exp(-MathF.Pow((time - at) / width, 2));
    }
}
