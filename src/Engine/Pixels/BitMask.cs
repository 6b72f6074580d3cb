namespace Likewise.Engine.Pixels;

/// <summary>A set of pixels, 64 to a word, and its morphology. Its width is rounded up to whole words.</summary>
internal sealed class BitMask(int width, int height)
{
    private readonly int _stride = (width + 63) / 64;
    private readonly ulong[] _words = new ulong[(width + 63) / 64 * height];

    public Size Size => new(width, height);

    public bool this[int x, int y] => ((_words[(y * _stride) + (x >> 6)] >> x) & 1) != 0;

    public static BitMask Where(Size size, Func<int, int, bool> isSet)
    {
        var mask = new BitMask(size.Width, size.Height);
        for (int y = 0; y < size.Height; y++)
        {
            for (int x = 0; x < size.Width; x++)
            {
                mask._words[(y * mask._stride) + (x >> 6)] |= (isSet(x, y) ? 1UL : 0) << x;
            }
        }

        return mask;
    }

    public void Set(int x, int y) => _words[(y * _stride) + (x >> 6)] |= 1UL << x;

    /// <summary>With a square of side 2 · radius + 1.</summary>
    public BitMask Dilate(int radius) => Spread(radius, 0);

    /// <summary>The dilation of the complement.</summary>
    public BitMask Erode(int radius) => Spread(radius, ulong.MaxValue);

    /// <summary>
    /// The morphological skeleton: what each erosion holds that its opening does not. Blobs deeper than
    /// <paramref name="depth"/> keep their core.
    /// </summary>
    public BitMask Skeleton(int depth)
    {
        var skeleton = new BitMask(width, height);
        BitMask layer = this;
        for (int step = 0; step <= depth; step++)
        {
            BitMask inner = layer.Erode(1), opened = step < depth ? inner.Dilate(1) : new(width, height);
            for (int i = 0; i < _words.Length; i++)
            {
                skeleton._words[i] |= layer._words[i] & ~opened._words[i];
            }

            layer = inner;
        }

        return skeleton;
    }

    /// <summary>Clears the pixels that have fewer than two of their eight neighbours set.</summary>
    public BitMask WithoutSpecks()
    {
        var kept = new BitMask(width, height);
        for (int i = 0; i < _words.Length; i++)
        {
            ulong once = 0, twice = 0;
            for (int row = i - _stride; row <= i + _stride; row += _stride)
            {
                if (row >= 0 && row < _words.Length)
                {
                    var (left, right) = Beside(_words, row, i % _stride, 0);
                    ulong center = row == i ? 0 : _words[row];
                    twice |= (once & (left | center | right)) | (left & (center | right)) | (center & right);
                    once |= left | center | right;
                }
            }

            kept._words[i] = _words[i] & twice;
        }

        return kept;
    }

    private BitMask Spread(int radius, ulong flip)
    {
        var result = new BitMask(width, height);
        ulong[] words = result._words, across = new ulong[words.Length];
        _words.CopyTo(words, 0);
        for (int step = 0; step < radius; step++)
        {
            for (int i = 0, column = 0; i < words.Length; i++, column = column + 1 == _stride ? 0 : column + 1)
            {
                var (left, right) = Beside(words, i, column, flip);
                across[i] = left | (words[i] ^ flip) | right;
            }

            for (int i = 0; i < words.Length; i++)
            {
                words[i] =
                    (across[i] | across[i >= _stride ? i - _stride : i] | across[i + _stride < words.Length ? i + _stride : i]) ^ flip;
            }
        }

        return result;
    }

    private (ulong Left, ulong Right) Beside(ulong[] words, int i, int column, ulong flip) => (
        ((words[i] ^ flip) << 1) | (column > 0 ? (words[i - 1] ^ flip) >> 63 : 0),
        ((words[i] ^ flip) >> 1) | (column + 1 < _stride ? (words[i + 1] ^ flip) << 63 : 0));
}
