using System.Runtime.InteropServices;

namespace Likewise.StyleBlit;

/// <summary>Upright RGBA pixels of our own, row by row without padding.</summary>
internal sealed class Picture(int width, int height, uint[] pixels)
{
    public Picture(int width, int height)
        : this(width, height, new uint[checked(width * height)])
    {
    }

    public int Width => width;

    public int Height => height;

    /// <summary>The pixels. Pictures that are never needed together may share one array, which may then be longer.</summary>
    public uint[] Pixels => pixels;

    public Span<byte> Bytes => MemoryMarshal.AsBytes(pixels.AsSpan(0, width * height));

    public Frame Frame => new(new(width, height), Bytes);

    /// <summary>A picture that can be worked on in whole vectors.</summary>
    public static Picture WithSlack(int width, int height) => new(width, height, new uint[checked(width * height) + GridScale.Slack]);

    public static Picture From(in ReadOnlyFrame frame)
    {
        var picture = new Picture(frame.Layout.UprightWidth, frame.Layout.UprightHeight);
        picture.Frame.CopyFrom(frame);
        return picture;
    }

    /// <summary>The place in a row or column that a place beyond it shows, when it is repeated in mirror image.</summary>
    [MethodImpl(Kernel.Inline)]
    public static int Fold(int place, int length) =>
        (uint)place < (uint)length ? place : length - 1 - Math.Abs((Math.Abs(place) % Math.Max(1, (2 * length) - 2)) - (length - 1));

    public Span<uint> Row(int y) => pixels.AsSpan(y * width, width);

    [MethodImpl(Kernel.Inline)]
    public uint Nearest(int x, int y) => pixels[(Math.Clamp(y, 0, height - 1) * width) + Math.Clamp(x, 0, width - 1)];

    /// <summary>A copy of a rectangle. Where it reaches outside, the edge is repeated.</summary>
    [MethodImpl(Kernel.Hot)]
    public Picture Crop(Box box)
    {
        var crop = new Picture(box.Width, box.Height);
        int first = Math.Clamp(-box.Left, 0, box.Width), end = Math.Clamp(width - box.Left, first, box.Width);
        for (int y = 0; y < box.Height; y++)
        {
            Span<uint> from = Row(Math.Clamp(box.Top + y, 0, height - 1)), to = crop.Row(y);
            to[..first].Fill(from[0]);
            from.Slice(Math.Clamp(box.Left, 0, width), end - first).CopyTo(to[first..]);
            to[end..].Fill(from[^1]);
        }

        return crop;
    }

    /// <summary>Maps pixel centres to those of a copy resized by the given factor.</summary>
    public static Similarity Scaling(float scale) => new(new(scale, 0), new((scale - 1) / 2));

    /// <summary>A window of a copy resampled with a cubic filter (Keys 1981) that widens as the picture shrinks.</summary>
    public Picture Resize(Vector2 scale, Box window, Crew? crew = null)
    {
        if (scale == Vector2.One)
        {
            return Crop(window);
        }

        Taps across = new(window.Left, window.Width, width, scale.X), down = new(window.Top, window.Height, height, scale.Y);
        var resized = new Picture(window.Width, window.Height);
        (crew ?? Crew.Alone).ForRows(resized.Height, (first, end) => ResizeRows(across, down, resized, first, end));
        return resized;
    }

    public Picture Resize(float scale) =>
        Resize(new(scale), new(0, 0, Math.Max(2, (int)(width * scale)), Math.Max(2, (int)(height * scale))));

    /// <summary>Adds the contrast that drawing with bilinear samples takes away again, on average.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Sharpen()
    {
        const float Amount = 0.1f;
        uint[] above = Row(0).ToArray();
        for (int y = 0; y < height; y++)
        {
            Span<uint> row = Row(y), below = Row(Math.Min(height - 1, y + 1));
            Vector4 left = Rgba.Unpack(row[0]), own = left;
            for (int x = 0; x < row.Length; x++)
            {
                Vector4 right = Rgba.Unpack(row[Math.Min(row.Length - 1, x + 1)]);
                Vector4 around = left + right + Rgba.Unpack(above[x]) + Rgba.Unpack(below[x]);
                (above[x], row[x]) = (row[x], Rgba.Pack(own + (((own * 4) - around) * Amount)));
                (left, own) = (own, right);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void ResizeRows(Taps across, Taps down, Picture resized, int first, int end)
    {
        int left = across.Places[0], right = across.Places[^1] + 1;
        var line = new Vector4[width];
        for (int y = first; y < end; y++)
        {
            line.AsSpan().Clear();
            for (int tap = y * down.Count; tap < (y + 1) * down.Count; tap++)
            {
                Span<uint> row = Row(down.Places[tap]);
                float weight = down.Weights[tap];
                for (int x = left; x < right; x++)
                {
                    line[x] += Rgba.Unpack(row[x]) * weight;
                }
            }

            Span<uint> result = resized.Row(y);
            for (int x = 0, tap = 0; x < result.Length; x++)
            {
                Vector4 sum = default;
                for (int next = tap + across.Count; tap < next; tap++)
                {
                    sum += line[across.Places[tap]] * across.Weights[tap];
                }

                result[x] = Rgba.Pack(sum);
            }
        }
    }

    private readonly struct Taps
    {
        public Taps(int start, int length, int sourceLength, float scale)
        {
            float stretch = Math.Max(1, 1 / scale);
            Count = (int)MathF.Ceiling(4 * stretch);
            (Places, Weights) = (new int[length * Count], new float[length * Count]);
            for (int i = 0; i < length; i++)
            {
                float center = ((start + i + 0.5f) / scale) - 0.5f, total = 0;
                int first = (int)MathF.Floor(center - (2 * stretch)) + 1;
                for (int tap = 0; tap < Count; tap++)
                {
                    Places[(i * Count) + tap] = Math.Clamp(first + tap, 0, sourceLength - 1);
                    total += Weights[(i * Count) + tap] = Cubic(Math.Abs(first + tap - center) / stretch);
                }

                foreach (ref float weight in Weights.AsSpan(i * Count, Count))
                {
                    weight /= total;
                }
            }
        }

        public int Count { get; }

        public int[] Places { get; }

        public float[] Weights { get; }

        private static float Cubic(float t) =>
            t < 1 ? (((1.5f * t) - 2.5f) * t * t) + 1 : t < 2 ? (((((-0.5f * t) + 2.5f) * t) - 4) * t) + 2 : 0;
    }
}
