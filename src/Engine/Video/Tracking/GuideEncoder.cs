using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Flow;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Video.Tracking;

/// <summary>
/// Packs the guides of Jamriska et al. 2019 for the search, one pixel to an anchor: paint (the temporal guide), colour, mask
/// and edge. A further guide, the amount of fine detail, keeps a blurred background from matching everything, and the mask's
/// channel also says whether a cell shows a thing.
/// The position guide would lose its precision in bytes, so <see cref="TemporalCost"/> adds it.
/// </summary>
internal sealed class GuideEncoder
{
    public const int Channels = 12;

    // Edges and detail are faint beside colours, so they are amplified before they are weighed.
    private const float EdgeGain = 1.5f;
    private const float DetailGain = 50;

    // Hue tells things apart better than brightness does, so it counts again on its own.
    private const float HueGain = 1.5f;

    private const float PositionGain = 2000;

    // The levels between ground and thing: for footage in black and white, and from the mean saturation below. Motion is a rough guide,
    // which is needed most where hue cannot tell things apart.
    private const float GrayThingGain = 64;
    private const float ColorThingGain = 24;
    private const float Colorful = 8;

    private const int MaskChannel = 7;

    private readonly float _thing;
    private readonly float _paint;
    private readonly float _edge;
    private readonly float _color;

    public GuideEncoder(VideoOptions options, Footage key)
    {
        Colorfulness = Math.Min(1, Saturation(key.Colors) / Colorful);
        _thing = FastMath.Lerp(GrayThingGain, ColorThingGain, Colorfulness);
        double heaviest = Math.Max(options.ColorWeight, Math.Max(options.TemporalWeight, 3 * options.EdgeWeight));
        PositionCost = (float)(PositionGain * options.PositionWeight / heaviest);
        _paint = (float)Math.Sqrt(options.TemporalWeight / heaviest);
        _edge = (float)Math.Sqrt(3 * options.EdgeWeight / heaviest);
        _color = (float)Math.Sqrt(options.ColorWeight / heaviest);
    }

    /// <summary>From 0 for footage in black and white to 1 for ordinary colours.</summary>
    public float Colorfulness { get; }

    /// <summary>The cost, at one pixel, of a match that is the frame's long side away from the position guide.</summary>
    public float PositionCost { get; }

    /// <summary>Writes every channel but the paint.</summary>
    public void EncodeScene(Footage footage, Vector4 exposure, FeatureMap map, Compute compute) =>
        compute.ForRows(8 * map.Size.Width, map.Size.Height, (first, end) => EncodeRows(footage, exposure, map, first, end));

    /// <summary>Writes one row's paint, read from the key at each anchor's match, or at the same place without any.</summary>
    public void EncodePaint(Image key, ReadOnlySpan<Anchor> anchors, FeatureMap map, int row)
    {
        Span<uint> features = MemoryMarshal.Cast<byte, uint>(map.Row(row));
        for (int column = 0; column < map.Size.Width; column++)
        {
            var point = new Vector2(column, row) * AnchorField.Step;
            features[3 * column] = ToBytes(Footage.ColorAt(key, anchors.IsEmpty ? point : point + anchors[column].Offset) * _paint);
        }

        map.ReplicateBorder(row);
    }

    /// <summary>Gives a cell the paint of another in its row.</summary>
    public static void CopyPaint(FeatureMap map, int row, int from, int to) =>
        map.Row(row).Slice(Channels * from, Image.Rgba).CopyTo(map.Row(row)[(Channels * to)..]);

    /// <summary>Adds the anchors' labels to a row that <see cref="EncodeScene"/> has just written.</summary>
    public void AddThings(ReadOnlySpan<Anchor> anchors, FeatureMap map, int row)
    {
        Span<byte> features = map.Row(row);
        for (int column = 0; column < anchors.Length; column++)
        {
            features[(Channels * column) + MaskChannel] += LevelOf(anchors[column].Thing);
        }
    }

    /// <summary>Brings a row of the key's features, and of its mirror image, from the levels that were last added to new labels.</summary>
    public void RenewThings(ReadOnlySpan<float> labels, Span<byte> added, FeatureMap map, int row)
    {
        Span<byte> features = map.Row(row);
        for (int column = 0; column < added.Length; column++)
        {
            byte level = LevelOf(labels[column < labels.Length ? column : added.Length - 1 - column]);
            if (level != added[column])
            {
                features[(Channels * column) + MaskChannel] += (byte)(level - added[column]);
                added[column] = level;
            }
        }

        map.ReplicateBorder(row);
    }

    private static float Saturation(Image colors)
    {
        const int Stride = 61 * Image.Rgba;
        byte[] pixels = colors.Pixels;
        float sum = 0, count = 0;
        for (int i = 0; i < pixels.Length; i += Stride, count++)
        {
            sum += Math.Abs(pixels[i] - pixels[i + 1]) + Math.Abs(pixels[i + 2] - pixels[i + 1]);
        }

        return sum / count;
    }

    // It is rounded down, so that the channel cannot overflow.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte LevelOf(float label) => (byte)FastMath.Truncate((_thing - 1) * label);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint ToBytes(Vector128<float> values) => PixelVector.Pack(values.AsVector4());

    private void EncodeRows(Footage footage, Vector4 exposure, FeatureMap map, int first, int end)
    {
        // Sums down the columns, from two pixels left of the frame: of a cell's two rows, of the six around, and of detail.
        int length = footage.Colors.Width + 5;
        float[] inner = new float[length + EightPixels.Count], outer = new float[length + EightPixels.Count],
            detail = new float[length + EightPixels.Count];
        Vector128<float> gain = (exposure * _color).AsVector128().WithElement(3, 1 - (_thing / byte.MaxValue));
        for (int row = first; row < end; row++)
        {
            for (int x = 0; x < length; x += EightPixels.Count)
            {
                EightPixels luma = footage.Luma.Levels[0].At(x - 2, 2 * row);
                Vector256<float> fine = default;
                for (int y = -1; y <= 2; y++)
                {
                    fine += Vector256.Abs((luma[0, y] * 4) - (luma[-1, y] + luma[1, y] + luma[0, y - 1] + luma[0, y + 1]));
                }

                fine.CopyTo(detail, x);
                (luma[0, 0] + luma[0, 1]).CopyTo(inner, x);
                (luma[0, -2] + luma[0, -1] + luma[0, 0] + luma[0, 1] + luma[0, 2] + luma[0, 3]).CopyTo(outer, x);
            }

            Span<uint> features = MemoryMarshal.Cast<byte, uint>(map.Row(row));
            for (int column = 0, x = 0; column < map.Size.Width; column++, x += 2)
            {
                float around = outer[x] + outer[x + 1] + outer[x + 2] + outer[x + 3] + outer[x + 4] + outer[x + 5];
                float edge = (((inner[x + 2] + inner[x + 3]) * (1f / 4)) - (around * (1f / 36))) * exposure.Y;
                float amount = MathF.Sqrt((detail[x + 1] + detail[x + 2] + detail[x + 3] + detail[x + 4]) * (1f / 64) * exposure.Y);
                Vector128<float> color = Footage.ColorAt(footage.Colors, new(x, 2 * row)) * gain;
                features[(3 * column) + 1] = ToBytes(color);
                float redness = (color[0] - color[1]) * HueGain, blueness = (color[2] - color[1]) * (HueGain / 2);
                features[(3 * column) + 2] = ToBytes(
                    Vector128.Create(128 + (edge * EdgeGain * _edge), amount * DetailGain * _edge, 128 + redness, 128 + blueness));
            }
        }
    }
}
