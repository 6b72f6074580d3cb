using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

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
            Image from = levels[Math.Max(0, level - 2)];
            var resampler = new Resampler(from.Size, SizeAt(image.Size, level), ResampleFilter.Bilinear, Pitch(Math.Min(level, 2)));
            levels[level] = resampler.Apply(from, compute);
        }

        return levels;
    }

    /// <summary>The full-size pixel at or before the centre of a level's pixel, along an axis of this full length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FullSizePixel(int pixel, float pitch, int length) =>
        Math.Min(FastMath.Truncate(((pixel + 0.5f) * pitch) - 0.5f), length - 1);
}
