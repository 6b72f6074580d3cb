using System.Runtime.CompilerServices;
using Likewise.Engine.Imaging;
using Likewise.StyleBlit;

namespace Likewise.Engine.Text;

/// <summary>The pyramid's geometry: two levels to the octave, with level 0 at full size.</summary>
internal static class TextPyramid
{
    public const int PatchSize = 5;
    public const int PerOctave = 2;

    /// <summary>The full-size pixels across one pixel of a level.</summary>
    public static float Pitch(int level) => (1 << (level / 2)) * (level % 2 == 0 ? 1 : MathF.Sqrt(2));

    public static Size SizeAt(Size full, int level) =>
        new((int)MathF.Ceiling(full.Width / Pitch(level)), (int)MathF.Ceiling(full.Height / Pitch(level)));

    /// <summary>How many levels keep the short side at least this long. One at the least.</summary>
    public static int Count(Size full, int shortSide)
    {
        int count = 1;
        while (full.ShortSide >= shortSide * Pitch(count))
        {
            count++;
        }

        return count;
    }

    /// <summary>An RGBA image at every level.</summary>
    public static Image[] Pyramid(Image image, int count, Compute compute)
    {
        var levels = new Image[count];
        levels[0] = image;
        for (int level = 1; level < count; level++)
        {
            var (width, height) = SizeAt(image.Size, level);
            Image from = levels[Math.Max(0, level - 2)], to = levels[level] = Image.Uninitialized(width, height);
            float ratio = Pitch(Math.Min(level, 2));
            compute.ForEachRow(width, height, y => ShrinkRow(from, to, ratio, y));
        }

        return levels;
    }

    /// <summary>The two pixels around the centre of a pixel that is so many times wider, and the second one's share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int First, int Second, float Share) Between(int pixel, float ratio, int length)
    {
        float centre = ((pixel + 0.5f) * ratio) - 0.5f;
        int first = FastMath.Truncate(centre);
        return (Math.Min(first, length - 1), Math.Min(first + 1, length - 1), centre - first);
    }

    private static void ShrinkRow(Image from, Image to, float ratio, int y)
    {
        var (top, bottom, down) = Between(y, ratio, from.Height);
        Span<uint> upper = from.Words(top), lower = from.Words(bottom);
        Span<uint> row = to.Words(y);
        for (int x = 0; x < row.Length; x++)
        {
            var (left, right, across) = Between(x, ratio, from.Width);
            row[x] = Mix(Mix(upper[left], upper[right], across), Mix(lower[left], lower[right], across), down);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Mix(uint a, uint b, float share) => Rgba.Mix(a, b, (uint)FastMath.Truncate(share * Rgba.Whole));
}
