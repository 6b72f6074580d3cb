namespace Likewise.StyleBlit;

/// <summary>Small filters on a plane of floats, row by row without padding. Past its edge the plane repeats itself.</summary>
internal static class GridFilter
{
    private interface IOperation
    {
        static abstract Vector<float> Apply(Vector<float> before, Vector<float> own, Vector<float> after);
    }

    /// <summary>
    /// Blurs in place, by 1-2-1 filters that reach 1, 2, 4 and more cells: about a Gaussian, of σ = 0.7, 1.6, 3.2 and so on.
    /// </summary>
    public static void Blur(float[] plane, float[] scratch, int width, int height, int passes, int firstPass = 0)
    {
        for (int pass = firstPass; pass < passes; pass++)
        {
            Run<Binomial>(plane, plane, scratch, width, height, 1 << pass);
        }
    }

    /// <summary>The least of the nine cells at a given reach.</summary>
    public static void Least(float[] from, float[] to, float[] scratch, int width, int height, int reach = 1) =>
        Run<Minimum>(from, to, scratch, width, height, reach);

    /// <summary>The greatest of the nine cells at a given reach.</summary>
    public static void Greatest(float[] from, float[] to, float[] scratch, int width, int height, int reach = 1) =>
        Run<Maximum>(from, to, scratch, width, height, reach);

    /// <summary>
    /// Moves a run of last frame's values towards this frame's. Small changes, which are noise, are averaged over frames,
    /// and one as large as <paramref name="quick"/> is taken at once.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public static void Steady(float[] kept, ReadOnlySpan<float> current, int length, float quick)
    {
        for (int at = 0; at < length; at += Vector<float>.Count)
        {
            Follow(new(kept, at), new(current[at..]), quick).CopyTo(kept, at);
        }
    }

    /// <summary>Interpolates a plane at each cell of another grid.</summary>
    public static void Sample(float[] plane, int width, int height, Similarity gridToPlane, float[] grid, int columns, int rows)
    {
        for (int y = 0; y < rows; y++)
        {
            SampleRow(plane, width, height, gridToPlane.Apply(new(0, y)), gridToPlane.Axis, grid.AsSpan(y * columns, columns));
        }
    }

    /// <summary>Interpolates a row of evenly spaced points.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void SampleRow(float[] plane, int width, int height, Vector2 start, Vector2 step, Span<float> row)
    {
        var line = new SampleLine(width, height, start, step);
        nint right = width > 1 ? 1 : 0, down = height > 1 ? width : 0;
        ref float first = ref plane.AsSpan(0, width * height)[0];
        foreach (ref float value in row)
        {
            line.Next(out long x, out long y);
            ref float at = ref Unsafe.Add(ref first, (nint)(((y >> 16) * width) + (x >> 16)));
            float across = (int)(x & 0xFFFF) * (1f / 65536), below = Unsafe.Add(ref at, down);
            float upper = at + ((Unsafe.Add(ref at, right) - at) * across);
            float lower = below + ((Unsafe.Add(ref at, down + right) - below) * across);
            value = upper + ((lower - upper) * ((int)(y & 0xFFFF) * (1f / 65536)));
        }
    }

    /// <summary>Interpolates between the four cells around a point.</summary>
    [MethodImpl(Kernel.Inline)]
    public static float At(float[] plane, int width, int height, Vector2 point)
    {
        var (at, right, down, share) = Corners(width, height, point);
        float upper = plane[at] + ((plane[at + right] - plane[at]) * share.X);
        float lower = plane[at + down] + ((plane[at + down + right] - plane[at + down]) * share.X);
        return upper + ((lower - upper) * share.Y);
    }

    /// <inheritdoc cref="At(float[], int, int, Vector2)"/>
    [MethodImpl(Kernel.Inline)]
    public static Vector4 At(Vector4[] plane, int width, int height, Vector2 point)
    {
        var (at, right, down, share) = Corners(width, height, point);
        return Kernel.Lerp(
            Kernel.Lerp(plane[at], plane[at + right], share.X), Kernel.Lerp(plane[at + down], plane[at + down + right], share.X), share.Y);
    }

    [MethodImpl(Kernel.Inline)]
    private static Vector<float> Follow(Vector<float> kept, Vector<float> current, float quick) =>
        current - ((current - kept) * (Kernel.Saturate(Vector<float>.One - (Vector.Abs(current - kept) * (1 / quick))) * 0.8f));

    [MethodImpl(Kernel.Inline)]
    private static (int At, int Right, int Down, Vector2 Share) Corners(int width, int height, Vector2 point)
    {
        float x = point.X > 0 ? (point.X < width - 1 ? point.X : width - 1) : 0;
        float y = point.Y > 0 ? (point.Y < height - 1 ? point.Y : height - 1) : 0;
        int column = Kernel.Truncate(x), row = Kernel.Truncate(y);
        return ((row * width) + column, column + 1 < width ? 1 : 0, row + 1 < height ? width : 0, new(x - column, y - row));
    }

    [MethodImpl(Kernel.Hot)]
    private static void Run<TOperation>(float[] from, float[] to, float[] scratch, int width, int height, int reach)
        where TOperation : IOperation
    {
        for (int y = 0; y < height; y++)
        {
            Combine<TOperation>(
                from.AsSpan(Math.Max(0, y - reach) * width, width), from.AsSpan(y * width, width),
                from.AsSpan(Math.Min(height - 1, y + reach) * width, width), scratch.AsSpan(y * width, width));
        }

        for (int y = 0; y < height; y++)
        {
            Span<float> row = scratch.AsSpan(y * width, width), result = to.AsSpan(y * width, width);
            if (width > 2 * reach)
            {
                Combine<TOperation>(row[..^(2 * reach)], row[reach..^reach], row[(2 * reach)..], result[reach..^reach]);
            }

            for (int i = 0; i < Math.Min(reach, width); i++)
            {
                int last = width - 1, other = last - i;
                result[i] = TOperation.Apply(new(row[0]), new(row[i]), new(row[Math.Min(last, i + reach)]))[0];
                result[other] = TOperation.Apply(new(row[Math.Max(0, other - reach)]), new(row[other]), new(row[last]))[0];
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Combine<TOperation>(Span<float> before, Span<float> own, Span<float> after, Span<float> result)
        where TOperation : IOperation
    {
        int last = result.Length - Vector<float>.Count;
        for (int x = 0; last < 0 && x < result.Length; x++)
        {
            result[x] = TOperation.Apply(new(before[x]), new(own[x]), new(after[x]))[0];
        }

        // The last vector overlaps the one before it.
        for (int x = 0; last >= 0 && x < result.Length; x += Vector<float>.Count)
        {
            nuint at = (nuint)Math.Min(x, last);
            TOperation.Apply(Vector.LoadUnsafe(ref before[0], at), Vector.LoadUnsafe(ref own[0], at), Vector.LoadUnsafe(ref after[0], at))
                .StoreUnsafe(ref result[0], at);
        }
    }

    private readonly struct Binomial : IOperation
    {
        public static Vector<float> Apply(Vector<float> before, Vector<float> own, Vector<float> after) =>
            (before + after + own + own) * 0.25f;
    }

    private readonly struct Minimum : IOperation
    {
        public static Vector<float> Apply(Vector<float> before, Vector<float> own, Vector<float> after) =>
            Kernel.Min(own, Kernel.Min(before, after));
    }

    private readonly struct Maximum : IOperation
    {
        public static Vector<float> Apply(Vector<float> before, Vector<float> own, Vector<float> after) =>
            Kernel.Max(own, Kernel.Max(before, after));
    }
}
