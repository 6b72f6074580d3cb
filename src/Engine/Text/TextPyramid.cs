using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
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
            Between[] columns = Columns(width, ratio, from.Width);
            compute.ForEachRow(width, height, y => ShrinkRow(from, Between.At(y, ratio, from.Height), columns, to.Words(y)));
        }

        return levels;
    }

    /// <summary><see cref="Between.At"/> for each of so many columns.</summary>
    public static Between[] Columns(int count, float ratio, int length) =>
        [.. Enumerable.Range(0, count).Select(x => Between.At(x, ratio, length))];

    private static void ShrinkRow(Image from, Between rows, Between[] columns, Span<uint> row)
    {
        Span<uint> upper = from.Words(rows.First), lower = from.Words(rows.Second);
        for (int x = 0; x < columns.Length; x++)
        {
            var (left, right, across) = columns[x];
            row[x] = Mix(Mix(upper[left], upper[right], across), Mix(lower[left], lower[right], across), rows.Share);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Mix(uint a, uint b, float share) => Rgba.Mix(a, b, (uint)FastMath.Truncate(share * Rgba.Whole));
}

/// <summary>The two pixels around the centre of a wider one, and the second one's share.</summary>
internal readonly record struct Between(int First, int Second, float Share)
{
    public static Between At(int pixel, float ratio, int length)
    {
        float center = ((pixel + 0.5f) * ratio) - 0.5f;
        int first = FastMath.Truncate(center);
        return new(Math.Min(first, length - 1), Math.Min(first + 1, length - 1), center - first);
    }
}
