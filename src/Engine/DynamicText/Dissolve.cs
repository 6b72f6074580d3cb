using Likewise.Engine.Pixels;
using static Likewise.Engine.Pixels.PixelVector;
using static Likewise.Engine.Pixels.Transparency;

namespace Likewise.Engine.DynamicText;

public static class Dissolve
{
    /// <summary>The picture a share of the way from one frame to the next, all with straight alpha. What is still stays exact.</summary>
    public static void Between(Image first, Image second, float share, Image result)
    {
        Span<uint> from = first.Words(), to = second.Words(), mixed = result.Words();
        for (int i = 0; i < mixed.Length; i++)
        {
            mixed[i] = from[i] == to[i]
                ? from[i]
                : Pack(Straight(((1 - share) * Premultiplied(Unpack(from[i]))) + (share * Premultiplied(Unpack(to[i])))));
        }
    }
}
