namespace Likewise.StyleBlit.Tests;

public class DetectionTests
{
    private static FaceModel Model => FaceModel.Default;

    [Theory]
    [InlineData(PixelFormat.Rgba, FrameRotation.None, 0)]
    [InlineData(PixelFormat.Bgra, FrameRotation.Clockwise180, 35)]
    [InlineData(PixelFormat.Nv21, FrameRotation.Clockwise90, -30)]
    [Trait("Length", "Long")]
    public void A_face_is_found_in_upright_coordinates(PixelFormat format, FrameRotation rotation, float lean)
    {
        FaceLandmarks face = Faces.At(130, 120, 56, lean);
        var (layout, bytes) = Faces.Stored(Faces.Photo(240, 300, face), format, rotation);

        AssertNear(face, Assert.Single(new FaceDetector(Model).Detect(new(layout, bytes))));
    }

    [Fact]
    public void Several_faces_come_largest_first()
    {
        FaceLandmarks[] faces = [Faces.At(300, 110, 60), Faces.At(90, 120, 36)];

        FaceLandmarks[] found = new FaceDetector(Model).Detect(Faces.Photo(420, 260, faces).Frame);

        Assert.Collection(found, first => AssertNear(faces[0], first), second => AssertNear(faces[1], second));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(700, 3)]
    [InlineData(200, 160)]
    [Trait("Length", "Long")]
    public void Noise_has_no_face(int width, int height)
    {
        Picture noise = Faces.Noisy(Faces.Photo(width, height), 90, seed: 1);

        Assert.Empty(new FaceDetector(Model).Detect(noise.Frame));
        Assert.True(new FaceTracker(Model).Track(noise.Frame).IsEmpty);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void A_tracker_follows_a_face_loses_it_at_once_and_finds_it_again_without_allocating()
    {
        var tracker = new FaceTracker(Model);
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
    [Trait("Length", "Long")]
    public void A_tracker_takes_in_a_second_face_after_the_first()
    {
        FaceLandmarks first = Faces.At(90, 110, 40), second = Faces.At(270, 100, 52);
        var tracker = new FaceTracker(Model, new() { SmallestFace = 0.3f });
        tracker.Track(Faces.Photo(380, 240, first).Frame);
        Picture both = Faces.Photo(380, 240, first, second);
        for (int i = 0; i < 45; i++)
        {
            tracker.Track(both.Frame);
        }

        Assert.Collection(tracker.Track(both.Frame).ToArray(), face => AssertNear(first, face), face => AssertNear(second, face));
    }

    [Theory]
    [InlineData(80)]
    [InlineData(135)]
    [InlineData(250)]
    [Trait("Length", "Long")]
    public void A_face_is_found_at_any_lean(float lean)
    {
        FaceLandmarks face = Faces.At(100, 100, 36, lean);

        AssertNear(face, Assert.Single(new FaceDetector(Model).Detect(Faces.Photo(200, 200, face).Frame)));
    }

    [Theory]
    [InlineData(0, 0.1f)]
    [InlineData(150, 0.15f)]
    [Trait("Length", "Long")]
    public void A_dark_or_washed_out_face_is_found(float black, float contrast)
    {
        FaceLandmarks face = Faces.At(100, 90, 40);
        uint[] dim = Array.ConvertAll(
            Faces.Photo(200, 200, face).Pixels, pixel => Rgba.Pack((Rgba.Unpack(pixel) * contrast) + new Vector4(black)) | Rgba.Opaque);

        AssertNear(face, Assert.Single(new FaceDetector(Model).Detect(new Picture(200, 200, dim).Frame)));
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Faces_too_small_for_the_whole_picture_are_found_in_its_tiles()
    {
        FaceLandmarks[] crowd = [.. Enumerable.Range(0, 6).Select(i => Faces.At(90 + (310 * i), 70 + (29 * i), 19 - (i * 0.6f)))];

        FaceLandmarks[] found = new FaceDetector(Model, new() { MaxFaces = 64, SmallestFace = 0.1f }).Detect(
            Faces.Photo(1800, 300, crowd).Frame);

        Assert.Equal(crowd.Length, found.Length);
        Assert.All(crowd.Zip(found.OrderBy(face => face.Points[0].X)), pair => AssertNear(pair.First, pair.Second));
    }

    [Fact]
    public void A_poor_second_fit_is_the_same_face_and_a_head_beside_it_is_not()
    {
        FaceLandmarks face = Faces.At(100, 100, 14), turned = new([.. face.Points.ToArray().Select(point => point * new Vector2(0.6f, 1))]);
        static Vector2[] Moved(FaceLandmarks face, float x, float y) =>
            [.. face.Points.ToArray().Select(point => point + new Vector2(x, y))];

        Assert.True(FaceShape.IsSameFace(face.Points, Moved(face, 4, 16)));
        Assert.True(FaceShape.IsSameFace(turned.Points, Moved(turned, 9, 9)));
        Assert.False(FaceShape.IsSameFace(face.Points, Moved(face, 26, 0)));
    }

    [Fact]
    public void Every_face_of_the_wanted_size_lies_whole_in_a_tile_that_it_is_large_in()
    {
        var random = new Random(3);
        for (int round = 0; round < 200; round++)
        {
            var (layout, smallest) =
                (new FrameLayout(random.Next(300, 6000), random.Next(300, 6000)), 0.02f + (0.2f * random.NextSingle()));
            float shortSide = Math.Min(layout.Width, layout.Height);
            float width = Math.Min(shortSide, Math.Max(24, smallest * shortSide) * (1 + (4 * random.NextSingle())));
            Vector2 corner = new(random.NextSingle() * (layout.Width - width), random.NextSingle() * (layout.Height - width));
            var tiling = new Tiling(layout, smallest);

            Assert.Contains(Enumerable.Range(0, tiling.Count).Select(index => tiling.At(index, 0)), tile =>
                Vector2.Abs(corner + new Vector2((width - 1) / 2) - tile.Center) is var off
                && Math.Max(off.X, off.Y) + (width / 2) <= (tile.Axis.X / 2) + 0.01f && width >= 0.07f * tile.Axis.X);
        }
    }

    private static void AssertNear(FaceLandmarks expected, FaceLandmarks found) =>
        Assert.InRange(
            FaceShape.Gap(expected.Points[FaceShape.Jaw.End..], found.Points[FaceShape.Jaw.End..]) / expected.EyeDistance, 0, 0.08);
}
