namespace Likewise.Engine.Search;

/// <summary>The large parts of a source in which the guides are alike, such as a doodle's labels.</summary>
/// <param name="OfSquares">For each square of a <see cref="SourceUsage"/>, the number of its label, or 0 outside all.</param>
/// <param name="Sizes">The squares of each number.</param>
internal sealed record SourceLabels(byte[] OfSquares, int[] Sizes)
{
    private const int BinBits = 12;

    /// <summary>A label has at least this share of the source, so there are no more than a byte can number.</summary>
    private const double LeastShare = 0.02;

    /// <summary>On the smallest levels every square would have that share.</summary>
    private const int LeastSquares = 3;

    private const double MostUnlabelled = 0.2;

    /// <summary>Null unless several labels cover nearly all of the source.</summary>
    public static SourceLabels? Find(FeatureMap source, int firstGuide, int squareShift)
    {
        int[] bins = BinsOfSquares(source, firstGuide, squareShift), binSizes = new int[1 << BinBits];
        foreach (int bin in bins)
        {
            binSizes[bin]++;
        }

        List<int> sizes = [bins.Length];
        byte[] labelOfBin = new byte[binSizes.Length];
        for (int bin = 0; bin < binSizes.Length; bin++)
        {
            if (binSizes[bin] >= Math.Max(LeastSquares, LeastShare * bins.Length))
            {
                labelOfBin[bin] = (byte)sizes.Count;
                sizes.Add(binSizes[bin]);
                sizes[0] -= binSizes[bin];
            }
        }

        int labelCount = sizes.Count - 1;
        if (labelCount < 2 || sizes[0] > MostUnlabelled * bins.Length)
        {
            return null;
        }

        byte[] labels = new byte[bins.Length];
        for (int square = 0; square < labels.Length; square++)
        {
            labels[square] = labelOfBin[bins[square]];
        }

        return new(labels, [.. sizes]);
    }

    /// <summary>A hash of the guides in the middle of each square.</summary>
    private static int[] BinsOfSquares(FeatureMap source, int firstGuide, int squareShift)
    {
        var (columns, rows) = source.Size.Halved(squareShift);
        int[] bins = new int[columns * rows];
        int middle = 1 << (squareShift - 1);
        for (int row = 0; row < rows; row++)
        {
            Span<byte> pixels = source.Row(Math.Min(source.Size.Height - 1, (row << squareShift) + middle));
            for (int column = 0; column < columns; column++)
            {
                int x = Math.Min(source.Size.Width - 1, (column << squareShift) + middle);
                uint hash = 0;
                foreach (byte guide in pixels.Slice(x * source.PixelBytes, source.PixelBytes)[firstGuide..])
                {
                    hash = GuideBins.Add(hash, guide);
                }

                bins[(row * columns) + column] = (int)(hash >> (32 - BinBits));
            }
        }

        return bins;
    }
}
