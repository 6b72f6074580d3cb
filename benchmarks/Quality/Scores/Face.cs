using System.Numerics;
using Likewise.StyleBlit;

namespace Likewise.Quality.Scores;

/// <summary>A picture's face, with its 68 landmarks in the order of iBUG 300-W.</summary>
internal sealed class Face(Picture picture, Vector2[] points)
{
    private const int CloseUpSide = 192;
    private const float CloseUpEyeDistance = 72;

    private static readonly Vector2 CloseUpOrigin = new(96, 60);

    public Picture Picture => picture;

    public Vector2[] Points => points;

    /// <summary>From the face's own axes to the picture: the origin is between the eyes, and one unit is their distance.</summary>
    public Matrix3x2 ToPicture { get; } = AxesOf(points);

    public Matrix3x2 FromPicture => Matrix3x2.Invert(ToPicture, out Matrix3x2 inverse) ? inverse : Matrix3x2.Identity;

    public float EyeDistance => new Vector2(ToPicture.M11, ToPicture.M12).Length();

    /// <summary>The landmarks in the face's own axes.</summary>
    public Vector2[] Shape => [.. points.Select(point => Vector2.Transform(point, FromPicture))];

    /// <summary>Every face of a picture, the largest first.</summary>
    public static Face[] FindAll(Picture picture)
    {
        var frame = new ReadOnlyFrame(new(picture.Width, picture.Height), picture.ToImage().Pixels);
        return
        [
            .. new FaceDetector(FaceModel.Default, new() { MaxFaces = 64 }).Detect(frame)
                .Select(found => new Face(picture, found.Points.ToArray()))
                .OrderByDescending(face => face.EyeDistance),
        ];
    }

    /// <summary>The face at this one's place in a picture of the same size, if one is found there.</summary>
    public Face? FindIn(Picture other) =>
        FindAll(other).FirstOrDefault(face => Vector2.Distance(face.ToPicture.Translation, ToPicture.Translation) < EyeDistance);

    /// <summary>The face level and at a fixed size.</summary>
    public Picture CloseUp() => Resample(place => place);

    /// <summary>The close-up, bent so that its landmarks lie on another shape. Faces of one shape compare pixel by pixel.</summary>
    public Picture CloseUp(Vector2[] shape)
    {
        Vector2[] own = Shape;
        return Resample(place =>
        {
            // Shepard's interpolation of the landmarks' moves.
            Vector2 move = Vector2.Zero;
            float total = 0;
            for (int i = 0; i < shape.Length; i++)
            {
                float nearness = 1 / (Vector2.DistanceSquared(place, shape[i]) + 0.01f);
                move += nearness * nearness * (own[i] - shape[i]);
                total += nearness * nearness;
            }

            return place + (move / total);
        });
    }

    /// <summary>The close-up's pixels from the brows to the chin, clear of the hair and the background.</summary>
    public static IEnumerable<(int X, int Y)> InnerPixels()
    {
        Vector2 middle = CloseUpOrigin + (CloseUpEyeDistance * new Vector2(0, 0.5f));
        Vector2 radii = CloseUpEyeDistance * new Vector2(0.82f, 1.05f);
        return Enumerable.Range(0, CloseUpSide * CloseUpSide)
            .Select(i => (X: i % CloseUpSide, Y: i / CloseUpSide))
            .Where(pixel => ((new Vector2(pixel.X, pixel.Y) - middle) / radii).LengthSquared() < 1);
    }

    private static Matrix3x2 AxesOf(Vector2[] points)
    {
        Vector2 left = points[36..42].Aggregate(Vector2.Add) / 6, right = points[42..48].Aggregate(Vector2.Add) / 6;
        Vector2 across = right - left, origin = (left + right) / 2;
        return new(across.X, across.Y, -across.Y, across.X, origin.X, origin.Y);
    }

    /// <summary>Averages enough samples for each pixel that a large face's grain does not alias.</summary>
    private Picture Resample(Func<Vector2, Vector2> bend)
    {
        float pitch = EyeDistance / CloseUpEyeDistance;
        int samples = (int)MathF.Ceiling(pitch);
        return Picture.Draw(CloseUpSide, CloseUpSide, pixel =>
        {
            Vector2 middle = Vector2.Transform(bend((pixel - CloseUpOrigin) / CloseUpEyeDistance), ToPicture);
            Vector3 sum = Vector3.Zero;
            for (int i = 0; i < samples * samples; i++)
            {
                var step = new Vector2(i % samples, i / samples) - new Vector2((samples - 1) / 2f);
                sum += picture.Sample(middle + (step * pitch / samples));
            }

            return sum / (samples * samples);
        });
    }
}
