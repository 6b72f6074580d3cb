using System.Numerics;
using Likewise.Engine.Pixels;

namespace Likewise.Generator.Text;

/// <summary>Premultiplied colour that effects paint layer by layer. It starts transparent.</summary>
internal sealed class Artboard(Size size)
{
    private readonly Vector4[] _pixels = new Vector4[size.Area];

    public static Vector3 Rgb(int hex) => new Vector3((hex >> 16) & 255, (hex >> 8) & 255, hex & 255) / 255;

    /// <summary>The colour at a place from 0 to 1 among evenly spaced stops.</summary>
    public static Vector3 Ramp(float place, params ReadOnlySpan<int> stops)
    {
        place = Math.Clamp(place, 0, 0.9999f) * (stops.Length - 1);
        return Vector3.Lerp(Rgb(stops[(int)place]), Rgb(stops[(int)place + 1]), place % 1);
    }

    public void Paint(Func<int, int, (Vector3 Color, float Opacity)> layer)
    {
        for (int i = 0; i < _pixels.Length; i++)
        {
            var (color, opacity) = layer(i % size.Width, i / size.Width);
            Blend(i, color, opacity);
        }
    }

    /// <summary>Paints a stroke whose round ends may differ in radius.</summary>
    public void Stroke(Vector2 from, Vector2 to, float fromRadius, float toRadius, Vector3 color, float opacity = 1)
    {
        var reach = new Vector2(Math.Max(fromRadius, toRadius) + 1);
        Vector2 low = Vector2.Min(from, to) - reach, high = Vector2.Max(from, to) + reach, span = to - from;
        for (int y = Math.Max(0, (int)low.Y); y < Math.Min(size.Height, high.Y); y++)
        {
            for (int x = Math.Max(0, (int)low.X); x < Math.Min(size.Width, high.X); x++)
            {
                Vector2 offset = new Vector2(x, y) - from;
                float along = Math.Clamp(Vector2.Dot(offset, span) / (span.LengthSquared() + 1e-6f), 0, 1);
                float distance = (offset - (along * span)).Length() - float.Lerp(fromRadius, toRadius, along);
                Blend((y * size.Width) + x, color, opacity * Lettering.Inside(distance));
            }
        }
    }

    public Image ToImage()
    {
        var image = new Image(size.Width, size.Height);
        for (int i = 0; i < image.Pixels.Length; i++)
        {
            Vector4 pixel = _pixels[i / 4];
            float value = i % 4 == 3 ? pixel.W : pixel.W * 255 < 0.5f ? 0 : pixel[i % 4] / pixel.W;
            image.Pixels[i] = byte.CreateSaturating((value * 255) + 0.5f);
        }

        return image;
    }

    private void Blend(int index, Vector3 color, float opacity) =>
        _pixels[index] = Vector4.Lerp(_pixels[index], new(Vector3.Clamp(color, Vector3.Zero, Vector3.One), 1), Math.Clamp(opacity, 0, 1));
}
