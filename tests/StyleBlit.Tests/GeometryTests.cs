using System.Runtime.Intrinsics;

namespace Likewise.StyleBlit.Tests;

public class GeometryTests
{
    [Fact]
    public void The_deformation_takes_each_handle_to_its_goal()
    {
        Vector2[] from =
            [.. Faces.At(200, 200, 100).Points[..48]], to = [.. from.Select(point => point + new Vector2(MathF.Sin(point.Y / 20) * 9, 0))];

        Assert.All(from.Zip(to), pair => Assert.InRange(Vector2.Distance(Deform(from, to, pair.First), pair.Second), 0, 0.05));
    }

    [Fact]
    public void The_deformation_of_a_similarity_is_that_similarity_even_far_away()
    {
        var move = new Similarity(new(0.9f, 0.3f), new(40, -7));
        Vector2[] from = [.. Faces.At(200, 200, 100).Points], to = [.. from.Select(move.Apply)];

        Assert.All<Vector2>([new(201, 260), new(0, 0), new(900, -400)],
            point => Assert.InRange(Vector2.Distance(Deform(from, to, point), move.Apply(point)), 0, 0.2));
    }

    [Fact]
    public void Depth_is_the_signed_distance_in_either_winding()
    {
        Vector2[] square = [new(0, 0), new(10, 0), new(10, 10), new(0, 10)];
        var (x, y) = (Vector128.Create(5f, 2, -3, 13), Vector128.Create(5f, 7, 0, 14));

        Assert.Equal(Vector128.Create(5f, 2, -3, -5), Polygon.Depth(square, x, y));
        Assert.Equal(Vector128.Create(5f, 2, -3, -5), Polygon.Depth([.. Enumerable.Reverse(square)], x, y));
    }

    [Fact]
    public void A_warp_between_pixels_mixes_its_four_neighbors()
    {
        Picture picture = Faces.Noisy(Faces.Photo(64, 64), 90, seed: 3), drawn = new(37, 29);

        TileWarp.Draw(drawn.Frame, new(0, 0, 37, 29), 16, picture, new Shift(), over: false);

        for (int i = 0; i < drawn.Pixels.Length; i++)
        {
            Vector4 At(int dx, int dy) => Rgba.Unpack(picture.Nearest((i % 37) + 3 + dx, (i / 37) + 5 + dy));
            uint expected = Rgba.Pack((((3 * At(0, 0)) + At(1, 0)) + ((3 * At(0, 1)) + At(1, 1))) / 8);
            Assert.InRange(GuideStyle.Distance(expected, drawn.Pixels[i]), 0, 3);
        }
    }

    private static Vector2 Deform(Vector2[] from, Vector2[] to, Vector2 point)
    {
        var (x, y) = (Vector128.Create(point.X), Vector128.Create(point.Y));
        MovingLeastSquares.Deform(from, to, 0.5f, ref x, ref y);
        return new(x[0], y[0]);
    }

    private readonly struct Shift : IWarp
    {
        public void Map(
            Vector128<float> x, Vector128<float> y, out Vector128<float> u, out Vector128<float> v, out Vector128<float> cover) =>
            (u, v, cover) = (x + Vector128.Create(3.25f), y + Vector128.Create(5.5f), Vector128.Create(1f));
    }
}
