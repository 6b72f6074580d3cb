using System.Numerics;

namespace Likewise.Quality.Scores;

/// <summary>Scores pictures against a truth whose grain they cannot match pixel for pixel. Errors are in levels of 0 to 255.</summary>
internal sealed class StillJudge(Picture target, Picture truth)
{
    private const int SquareSide = 16;
    private const double WorstShare = 0.02;

    private readonly Vector3[] _truthContrast = Contrast(truth);
    private readonly Picture _edges = EdgeStrength(target);

    public Score[] Judge(Picture result)
    {
        Picture difference = result.Combine(truth, Vector3.Subtract);
        float[] squares = [.. SquareMeans(difference.Blur(3).Map(Vector3.Abs)).Select(Picture.Mean).OrderDescending()];
        Picture atEdges = difference.Blur(1).Combine(_edges, (error, strength) => Vector3.Abs(error) * strength);
        return
        [
            new("Colour", squares.Average()),
            new("Worst", squares.Take((int)Math.Ceiling(squares.Length * WorstShare)).Average()),
            new("Outline", atEdges.Pixels.Sum(Picture.Mean) / Math.Max(_edges.Pixels.Sum(Picture.Mean), 1)),
            new("Texture", Contrast(result).Zip(_truthContrast, (found, wanted) => Vector3.Sum(Vector3.Abs(found - wanted))).Average()),
        ];
    }

    /// <summary>The squared gradient, once a blur has taken the grain out.</summary>
    private static Picture EdgeStrength(Picture picture)
    {
        Picture soft = picture.Blur(1.5f);
        return Picture.Draw(soft.Width, soft.Height, point =>
        {
            int x = (int)point.X, y = (int)point.Y;
            return new(Vector3.DistanceSquared(soft[x + 1, y], soft[x - 1, y]) + Vector3.DistanceSquared(soft[x, y + 1], soft[x, y - 1]));
        });
    }

    /// <summary>Each square's fine contrast across and down, which tells the way that strokes run, and its coarse contrast.</summary>
    private static Vector3[] Contrast(Picture picture)
    {
        Picture gray = picture.Gray(), soft = gray.Blur(1), softer = gray.Blur(3);
        return SquareMeans(Picture.Draw(gray.Width, gray.Height, point =>
        {
            int x = (int)point.X, y = (int)point.Y;
            return Vector3.Abs(new(gray[x + 1, y].X - gray[x, y].X, gray[x, y + 1].X - gray[x, y].X, soft[x, y].X - softer[x, y].X));
        }));
    }

    private static Vector3[] SquareMeans(Picture picture)
    {
        int columns = Math.Max(picture.Width / SquareSide, 1), rows = Math.Max(picture.Height / SquareSide, 1);
        var sums = new Vector3[columns * rows];
        int[] counts = new int[sums.Length];
        for (int y = 0; y < picture.Height; y++)
        {
            for (int x = 0; x < picture.Width; x++)
            {
                int square = (y * rows / picture.Height * columns) + (x * columns / picture.Width);
                sums[square] += picture[x, y];
                counts[square]++;
            }
        }

        return [.. sums.Zip(counts, (sum, count) => sum / count)];
    }
}
