using Likewise.Engine.Pixels;

namespace Likewise.Engine.Tests.Pixels;

public class TransparencyTests
{
    [Fact]
    public void Unpremultiplying_rounds_every_level_at_every_alpha()
    {
        for (int alpha = 0; alpha <= byte.MaxValue; alpha++)
        {
            // An odd count leaves pixels beyond the last whole vector.
            int[] levels = [.. Enumerable.Range(0, 256), 77];
            byte[] pixels = [.. levels.SelectMany(level => Pixel(level, 255 - level))];

            Transparency.Unpremultiply(pixels);

            Assert.Equal(levels.SelectMany(level => Pixel(Straight(level), Straight(255 - level))), pixels);

            byte[] Pixel(int outer, int green) => [(byte)outer, (byte)green, (byte)outer, (byte)alpha];

            int Straight(int level) => alpha == 0 ? level : Math.Min(255, ((255 * level) + (alpha / 2)) / alpha);
        }
    }
}
