namespace Likewise.StyleBlit.Tests;

public class GridScaleTests
{
    [Fact]
    public void Halving_and_doubling_agree_with_single_samples_at_any_width()
    {
        var random = new Random(1);
        for (int width = 1; width < 40; width++)
        {
            const int Height = 3;
            float[] large = GridScale.NewPlane(4 * width * Height), small = GridScale.NewPlane(width * Height);
            float[] row = GridScale.NewRow(width);
            for (int i = 0; i < large.Length; i++)
            {
                large[i] = random.Next(256);
            }

            GridScale.Halve(large, small, width, Height);
            for (int y = 0; y < 2 * Height; y++)
            {
                GridScale.DoubleRow(small, new(width, Height, y, 0, width), row);
                for (int x = 0; x < 2 * width; x++)
                {
                    Vector2 cell = new(x / 2, y / 2);
                    Assert.Equal(
                        GridFilter.At(large, 2 * width, 2 * Height, Picture.Scaling(2).Apply(cell)),
                        small[(y / 2 * width) + (x / 2)], 0.01);
                    Assert.Equal(GridFilter.At(small, width, Height, Picture.Scaling(0.5f).Apply(new(x, y))), row[x], 0.01);
                }
            }
        }
    }
}
