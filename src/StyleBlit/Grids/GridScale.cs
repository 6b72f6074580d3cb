namespace Likewise.StyleBlit;

/// <summary>
/// Halves and doubles planes and pictures. Rows are worked on in whole vectors, so every array needs <see cref="Slack"/>.
/// </summary>
internal static class GridScale
{
    /// <summary>The values past an array's end that may be read or written.</summary>
    public const int Slack = 64;

    public static float[] NewPlane(int length) => new float[length + Slack];

    /// <summary>The mean of each 2x2. The size is the result's.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Halve(float[] from, float[] to, int width, int height)
    {
        int lanes = Vector<float>.Count;
        for (int y = 0; y < height; y++)
        {
            for (int x = 0, upper = 4 * y * width, lower = upper + (2 * width); x < width; x += lanes)
            {
                var (upperLeft, upperRight) = Deinterleave(from, upper + (2 * x));
                var (lowerLeft, lowerRight) = Deinterleave(from, lower + (2 * x));
                ((upperLeft + upperRight + lowerLeft + lowerRight) * 0.25f).CopyTo(to, (y * width) + x);
            }
        }
    }

    /// <summary>The even and the odd values of two vectors.</summary>
    [MethodImpl(Kernel.Inline)]
    public static (Vector<float> Even, Vector<float> Odd) Deinterleave(float[] plane, int at)
    {
        Vector<ulong> first = Vector.AsVectorUInt64(new Vector<float>(plane, at));
        Vector<ulong> second = Vector.AsVectorUInt64(new Vector<float>(plane, at + Vector<float>.Count));
        return (Vector.AsVectorSingle(Vector.Narrow(first, second)), Vector.AsVectorSingle(Vector.Narrow(first >> 32, second >> 32)));
    }

    /// <summary>Interpolates part of one row of a plane at twice its size.</summary>
    /// <param name="plane">The small plane.</param>
    /// <param name="run">Which row and which columns.</param>
    /// <param name="row">The result from the run's start, with room for three times the width. Its last third is scratch.</param>
    [MethodImpl(Kernel.Hot)]
    public static void DoubleRow(float[] plane, in RowRun run, float[] row)
    {
        int near = run.Near, far = run.Far, length = run.Length, line = (2 * length) + Slack;
        for (int x = 0; x < length; x += Vector<float>.Count)
        {
            ((new Vector<float>(plane, near + x) * 0.1875f) + (new Vector<float>(plane, far + x) * 0.0625f)).CopyTo(row, line + x);
        }

        (row[line - 1], row[line + length]) = (row[line], row[line + length - 1]);
        for (int x = 0; x < length; x += Vector<float>.Count)
        {
            Vector<float> own = new Vector<float>(row, line + x) * 3;
            var (first, second) = Interleave(
                Vector.AsVectorUInt32(own + new Vector<float>(row, line + x - 1)),
                Vector.AsVectorUInt32(own + new Vector<float>(row, line + x + 1)));
            Vector.AsVectorSingle(first).CopyTo(row, 2 * x);
            Vector.AsVectorSingle(second).CopyTo(row, (2 * x) + Vector<float>.Count);
        }
    }

    /// <summary>A buffer for <see cref="DoubleRow(float[], in RowRun, float[])"/>.</summary>
    public static float[] NewRow(int width) => new float[(3 * width) + (2 * Slack)];

    /// <summary>The same for a picture. It overwrites some pixels past the run.</summary>
    /// <param name="from">The small picture's pixels.</param>
    /// <param name="run">Which row and which columns.</param>
    /// <param name="line">Scratch for a row of the small picture.</param>
    /// <param name="to">Where the run's pixels go.</param>
    [MethodImpl(Kernel.Hot)]
    public static void DoubleRow(uint[] from, in RowRun run, uint[] line, Span<uint> to)
    {
        int near = run.Near, far = run.Far, width = run.Length;
        for (int x = 0; x < width; x += Vector<uint>.Count)
        {
            ThreeToOne(new(from, near + x), new(from, far + x)).CopyTo(line, x + 1);
        }

        (line[0], line[width + 1]) = (line[1], line[width]);
        for (int x = 0; x < width; x += Vector<uint>.Count)
        {
            Vector<uint> own = new(line, x + 1);
            var (first, second) = Interleave(ThreeToOne(own, new(line, x)), ThreeToOne(own, new(line, x + 2)));
            first.CopyTo(to[(2 * x)..]);
            second.CopyTo(to[((2 * x) + Vector<uint>.Count)..]);
        }
    }

    /// <summary>Two means of bytes, one rounded down and one up.</summary>
    [MethodImpl(Kernel.Inline)]
    private static Vector<uint> ThreeToOne(Vector<uint> near, Vector<uint> far)
    {
        var sevenBits = new Vector<uint>(0x7F7F7F7F);
        Vector<uint> middle = (near & far) + (((near ^ far) >> 1) & sevenBits);
        return (near | middle) - (((near ^ middle) >> 1) & sevenBits);
    }

    [MethodImpl(Kernel.Inline)]
    private static (Vector<uint> First, Vector<uint> Second) Interleave(Vector<uint> even, Vector<uint> odd) => (
        Vector.AsVectorUInt32(Vector.WidenLower(even) | (Vector.WidenLower(odd) << 32)),
        Vector.AsVectorUInt32(Vector.WidenUpper(even) | (Vector.WidenUpper(odd) << 32)));
}

/// <summary>Some columns of a small grid, on a row of the grid that is twice as large.</summary>
/// <param name="Width">The small grid's width.</param>
/// <param name="Height">Its height.</param>
/// <param name="Y">The row of the large grid.</param>
/// <param name="First">The first column of the small grid.</param>
/// <param name="Length">The number of its columns.</param>
internal readonly record struct RowRun(int Width, int Height, int Y, int First, int Length)
{
    /// <summary>Where it starts in the nearest row of the small grid.</summary>
    public int Near => ((Y >> 1) * Width) + First;

    /// <summary>And in the next nearest.</summary>
    public int Far => (Math.Clamp((Y >> 1) + (2 * (Y & 1)) - 1, 0, Height - 1) * Width) + First;

    /// <summary>Where it starts in the large grid.</summary>
    public int Doubled => 2 * ((Y * Width) + First);
}
