using System.Numerics;
using Likewise.Quality.Scores;

namespace Likewise.Quality.Tests;

/// <summary>Ways to spoil a right answer.</summary>
internal static class Faults
{
    public static Picture Shifted(this Picture picture, float across, float down = 0) =>
        Picture.Draw(picture.Width, picture.Height, point => picture.Sample(point - new Vector2(across, down)));

    public static Picture Tinted(this Picture picture, float red, float green, float blue) =>
        picture.Map(color => color + new Vector3(red, green, blue));

    public static double Of(this IEnumerable<Score> scores, string name) => scores.Single(score => score.Name == name).Value;
}
