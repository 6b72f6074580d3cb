using System.Numerics;

namespace Likewise.Quality.Drawings;

/// <summary>A look that follows from the frame alone, which gives any footage a right answer.</summary>
internal static class Cartoon
{
    /// <summary>Softened colours with their hues turned, in bands of lightness, and ink on the dark side of each edge.</summary>
    public static Picture Of(Picture frame) => frame.Blur(1).Combine(frame.Blur(2.2f), (near, around) =>
    {
        const float Band = 64;
        float gray = Picture.Mean(near);
        float banded = gray - (0.7f * Band / MathF.Tau * MathF.Sin(MathF.Tau * gray / Band));
        Vector3 color = new Vector3(28 + (0.85f * banded)) + (1.5f * (new Vector3(near.Z, near.X, near.Y) - new Vector3(gray)));
        return Vector3.Clamp(color, Vector3.Zero, new(255)).Fill(gray - Picture.Mean(around) + 5, new(24, 18, 40), softness: 6);
    });
}
