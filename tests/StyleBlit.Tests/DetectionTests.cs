namespace Likewise.StyleBlit.Tests;

/// <summary>With the models of Debian's opencv-data and libdlib-data.</summary>
public class DetectionTests
{
    private static readonly Lazy<FaceModel> Model = new(() =>
    {
        using FileStream cascade = Open("LIKEWISE_FACE_CASCADE", "/usr/share/opencv4/haarcascades/haarcascade_frontalface_alt2.xml");
        using FileStream predictor = Open("LIKEWISE_FACE_PREDICTOR", "/usr/share/dlib/shape_predictor_68_face_landmarks.dat");
        using var compact = new MemoryStream();
        FaceModel.Convert(cascade, predictor).Save(compact);
        compact.Position = 0;
        return FaceModel.Load(compact);
    });

    [Theory]
    [InlineData(PixelFormat.Rgba, FrameRotation.None, 0)]
    [InlineData(PixelFormat.Bgra, FrameRotation.Clockwise180, 35)]
    [InlineData(PixelFormat.Nv21, FrameRotation.Clockwise90, -30)]
    public void A_face_is_found_in_upright_coordinates(PixelFormat format, FrameRotation rotation, float lean)
    {
        FaceLandmarks face = Faces.At(130, 120, 56, lean);
        var (layout, bytes) = Faces.Stored(Faces.Photo(240, 300, face), format, rotation);

        AssertNear(face, Assert.Single(new FaceDetector(Model.Value).Detect(new(layout, bytes))));
    }

    [Fact]
    public void Several_faces_come_largest_first()
    {
        FaceLandmarks[] faces = [Faces.At(300, 110, 60), Faces.At(90, 120, 36)];

        FaceLandmarks[] found = new FaceDetector(Model.Value).Detect(Faces.Photo(420, 260, faces).Frame);

        Assert.Collection(found, first => AssertNear(faces[0], first), second => AssertNear(faces[1], second));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(700, 3)]
    [InlineData(200, 160)]
    public void Noise_has_no_face(int width, int height)
    {
        Picture noise = Faces.Noisy(Faces.Photo(width, height), 90, seed: 1);

        Assert.Empty(new FaceDetector(Model.Value).Detect(noise.Frame));
        Assert.True(new FaceTracker(Model.Value).Track(noise.Frame).IsEmpty);
    }

    [Fact]
    public void A_tracker_follows_a_face_loses_it_at_once_and_finds_it_again_without_allocating()
    {
        var tracker = new FaceTracker(Model.Value);
        for (int i = 0; i < 46; i++)
        {
            FaceLandmarks face = Faces.At(90 + (3 * i), 110, 44 + (i / 3f), degrees: i < 24 ? 2 * i : 0);
            bool isGone = i is >= 24 and < 28;
            Picture frame = Faces.Noisy(isGone ? Faces.Photo(320, 240) : Faces.Photo(320, 240, face), 3, seed: i);

            long before = GC.GetAllocatedBytesForCurrentThread();
            ReadOnlySpan<FaceLandmarks> found = tracker.Track(frame.Frame);

            Assert.True(i == 0 || before == GC.GetAllocatedBytesForCurrentThread(), $"frame {i} allocated");

            // The search for a face that comes back is spread over a few frames.
            if (i is < 28 or > 42)
            {
                Assert.True(found.Length == (isGone ? 0 : 1), $"frame {i} has {found.Length} faces");
                Assert.All(found.ToArray(), each => AssertNear(face, each));
            }
        }
    }

    [Fact]
    public void A_tracker_takes_in_a_second_face_after_the_first()
    {
        FaceLandmarks first = Faces.At(90, 110, 40), second = Faces.At(270, 100, 52);
        var tracker = new FaceTracker(Model.Value, new() { SmallestFace = 0.3f });
        tracker.Track(Faces.Photo(380, 240, first).Frame);
        Picture both = Faces.Photo(380, 240, first, second);
        for (int i = 0; i < 45; i++)
        {
            tracker.Track(both.Frame);
        }

        Assert.Collection(tracker.Track(both.Frame).ToArray(), face => AssertNear(first, face), face => AssertNear(second, face));
    }

    [Fact]
    public void Smoothing_removes_jitter_and_does_not_lag_behind_a_quick_move()
    {
        var (smoother, random, still) = (new LandmarkSmoother(), new Random(1), Faces.At(200, 200, 100));
        (float Raw, float Smooth) gaps = default;
        for (int i = 0; i < 20; i++)
        {
            var face = new FaceLandmarks(
                [.. still.Points.ToArray().Select(point => point + new Vector2(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f))]);
            gaps.Raw = FaceShape.Gap(still.Points, face.Points);
            smoother.Smooth(face);
            gaps.Smooth = FaceShape.Gap(still.Points, face.Points);
        }

        FaceLandmarks moved = Faces.At(215, 200, 100, lipGap: 0.15f), smoothed = new(moved.Points);
        smoother.Smooth(smoothed);

        Assert.InRange(gaps.Smooth, 0, gaps.Raw / 2);
        Assert.InRange(FaceShape.Gap(moved.Points, smoothed.Points), 0, 0.5);
    }

    private static FileStream Open(string variable, string usual) => File.OpenRead(Environment.GetEnvironmentVariable(variable) ?? usual);

    private static void AssertNear(FaceLandmarks expected, FaceLandmarks found) =>
        Assert.InRange(
            FaceShape.Gap(expected.Points[FaceShape.Jaw.End..], found.Points[FaceShape.Jaw.End..]) / expected.EyeDistance, 0, 0.08);
}
