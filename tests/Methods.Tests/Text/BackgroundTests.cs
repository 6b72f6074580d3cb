using Likewise.Engine.Pixels;

namespace Likewise.Methods.Tests.Text;

public sealed class BackgroundTests : TextJobs
{
    [Theory]
    [InlineData(64)]
    [InlineData(256)]
    public void A_transparent_background_leaves_the_ink_and_its_border(int side)
    {
        Image result = Result(("target", Plus(side)), "background=transparent", $"effectScale={side / 64}");
        int middle = side / 2, border = (side / 4) - (side / 40);
        Assert.Equal((0, 255, 255), (result[2, 2, 3], result[middle, middle, 3], result[middle, border, 3]));
    }

    [Fact]
    public void Jpeg_cannot_be_transparent() =>
        Assert.Contains("no transparency", Refusal(("target", Plus(64)), "background=transparent", "format=jpeg"));
}
