namespace Likewise.StyleBlit;

/// <summary>
/// The appearance guide (Moravcová 2019, section 4.2.2.2): luma less its blur, stretched for the style
/// and matched to the style's histogram for a target.
/// </summary>
/// <param name="capacity">The cells of the largest grid.</param>
internal sealed class AppearanceGuide(int capacity)
{
    private const int BinsPerLevel = 4;
    private const int Bins = 256 * BinsPerLevel;

    // The levels on either side of grey that hold 99 % of a style's face. With the thesis's weights, more cuts its strokes to pieces.
    private const float StretchedSpread = 40;

    private readonly float[] _blurred = new float[capacity + 4];
    private readonly float[] _scratch = new float[capacity + 4];
    private readonly int[] _bins = new int[capacity + 4];
    private readonly int[] _histogram = new int[Bins];
    private readonly byte[] _levels = new byte[Bins];

    /// <summary>Finds the detail in a box of a grid. The luma must be known <c>2 * radius</c> cells beyond the box.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Extract(float[] luma, int width, Box box, int radius)
    {
        // Two box filters each way make a tent.
        Box wide = box.Grown(radius), wider = box.Grown(2 * radius);
        Blur(luma, _scratch, width, wider with { Top = wide.Top, Bottom = wide.Bottom }, width, radius);
        Blur(_scratch, _blurred, width, wider with { Top = box.Top, Bottom = box.Bottom }, width, radius);
        Blur(_blurred, _scratch, width, wide with { Top = box.Top, Bottom = box.Bottom }, 1, radius);
        Blur(_scratch, _blurred, width, box, 1, radius);
        for (int y = box.Top; y < box.Bottom; y++)
        {
            for (int at = (y * width) + box.Left; at < (y * width) + box.Right; at += 4)
            {
                Vector128<float> detail = Vector128.Create(luma, at) - Vector128.Create(_blurred, at);
                Vector128<int> bins = Kernel.Round(detail * BinsPerLevel) + Vector128.Create(Bins / 2);
                Vector128.Min(Vector128.Max(bins, Vector128<int>.Zero), Vector128.Create(Bins - 1)).CopyTo(_bins, at);
            }
        }
    }

    /// <summary>Stretches a style's detail over the bytes, by its spread within the face.</summary>
    /// <returns>For each level, the share of the face at or below it.</returns>
    public float[] Stretch(Mosaic face, Box box, byte[] guide)
    {
        int total = Count(face, box), reach = Bins / 2;
        for (int outside = 0; reach > 8 * BinsPerLevel && outside < total / 100; reach--)
        {
            outside += _histogram[(Bins / 2) - reach] + _histogram[(Bins / 2) + reach - 1];
        }

        float[] shares = new float[256];
        for (int bin = 0; bin < Bins; bin++)
        {
            _levels[bin] = (byte)Math.Clamp(128.5f + ((bin - (Bins / 2)) * StretchedSpread / reach), 0, 255);
            shares[_levels[bin]] += (float)_histogram[bin] / total;
        }

        for (int level = 1; level < shares.Length; level++)
        {
            shares[level] += shares[level - 1];
        }

        Map(face.Width, box, guide);
        return shares;
    }

    /// <summary>Gives each cell the level that has its rank in the style.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Match(Mosaic face, Box box, float[] shares, byte[] guide)
    {
        int total = Count(face, box);
        for (int bin = 0, below = 0, level = 0; bin < Bins; below += _histogram[bin++])
        {
            // Equal values share their middle rank, so flat skin stays neutral.
            float rank = (below + (_histogram[bin] / 2f) + 0.5f) / (total + 1);
            while (level < 255 && shares[level] < rank)
            {
                level++;
            }

            _levels[bin] = (byte)level;
        }

        Map(face.Width, box, guide);
    }

    [MethodImpl(Kernel.Hot)]
    private static void Blur(float[] from, float[] to, int width, Box box, int step, int radius)
    {
        float share = 1f / ((2 * radius) + 1);
        for (int y = box.Top; y < box.Bottom; y++)
        {
            int start = (y * width) + box.Left, length = (box.Width + 3) & ~3;
            ref float first = ref from.AsSpan(start - (radius * step), length + (2 * radius * step))[0];
            Span<float> row = to.AsSpan(start, length);
            for (int x = 0; x < length; x += 4)
            {
                ref float tap = ref Unsafe.Add(ref first, x);
                Vector128<float> sum = Vector128.LoadUnsafe(ref tap);
                for (int i = 0; i < radius; i++, tap = ref Unsafe.Add(ref tap, 2 * step))
                {
                    sum += Vector128.LoadUnsafe(ref tap, (nuint)step) + Vector128.LoadUnsafe(ref tap, (nuint)(2 * step));
                }

                (sum * share).StoreUnsafe(ref row[x]);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private int Count(Mosaic face, Box box)
    {
        int total = 0;
        int[] histogram = _histogram;
        histogram.AsSpan().Clear();
        for (int y = box.Top; y < box.Bottom; y++)
        {
            var (first, end) = face.Inside(y);
            total += end - first;
            foreach (int bin in _bins.AsSpan((y * face.Width) + first, end - first))
            {
                histogram[bin]++;
            }
        }

        return total;
    }

    [MethodImpl(Kernel.Hot)]
    private void Map(int width, Box box, byte[] guide)
    {
        byte[] levels = _levels;
        for (int y = box.Top; y < box.Bottom; y++)
        {
            Span<int> bins = _bins.AsSpan((y * width) + box.Left, box.Width);
            Span<byte> row = guide.AsSpan((y * width) + box.Left, bins.Length);
            for (int x = 0; x < bins.Length; x++)
            {
                row[x] = levels[bins[x]];
            }
        }
    }
}
