using System.Buffers.Binary;
using Likewise.Engine.Pixels;

namespace Likewise.Media.Stills;

/// <summary>What makes stored pixels upright: first the transposition, then the flips.</summary>
internal readonly record struct Orientation(bool Transpose, bool FlipX, bool FlipY)
{
    private const int Tile = 32;

    public static Orientation FromExif(long value) => new(value is >= 5 and <= 8, value is 2 or 3 or 6 or 7, value is 3 or 4 or 7 or 8);

    /// <summary>From EXIF data, with or without the prefix that it has in a JPEG. Data that says nothing leaves the pixels be.</summary>
    public static Orientation FromExif(ReadOnlySpan<byte> exif)
    {
        const int OrientationTag = 0x112, EntryLength = 12;
        exif = exif.StartsWith("Exif\0\0"u8) ? exif[6..] : exif;
        if (exif.Length < 8)
        {
            return default;
        }

        long directory = exif[0] == 'M'
            ? BinaryPrimitives.ReadUInt32BigEndian(exif[4..])
            : BinaryPrimitives.ReadUInt32LittleEndian(exif[4..]);
        for (long at = directory + 2, i = 0; at + EntryLength <= exif.Length && i < Short(exif, directory); at += EntryLength, i++)
        {
            if (Short(exif, at) == OrientationTag)
            {
                return FromExif(Short(exif, at + 8));
            }
        }

        return default;

        static int Short(ReadOnlySpan<byte> exif, long at) => exif[0] == 'M'
            ? BinaryPrimitives.ReadUInt16BigEndian(exif[(int)at..])
            : BinaryPrimitives.ReadUInt16LittleEndian(exif[(int)at..]);
    }

    public Size Apply(Size stored) => Transpose ? new(stored.Height, stored.Width) : stored;

    public void Apply(Image stored, Image upright)
    {
        ReadOnlySpan<uint> from = stored.Words();
        Span<uint> to = upright.Words();
        var (width, height) = upright.Size;
        var (stepX, stepY) = Transpose ? (stored.Width, 1) : (1, stored.Width);
        int origin = (FlipX ? (width - 1) * stepX : 0) + (FlipY ? (height - 1) * stepY : 0);
        (stepX, stepY) = (FlipX ? -stepX : stepX, FlipY ? -stepY : stepY);

        // Narrow strips keep a transposition's reads in the cache.
        for (int left = 0; left < width; left += Tile)
        {
            for (int y = 0, right = Math.Min(width, left + Tile); y < height; y++)
            {
                for (int x = left; x < right; x++)
                {
                    to[(y * width) + x] = from[origin + (x * stepX) + (y * stepY)];
                }
            }
        }
    }
}
