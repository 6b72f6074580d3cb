using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Video.Keys;

/// <summary>Where a picture's edges lie and which way they run, which a painter keeps whatever the colours.</summary>
public sealed class Outlines
{
    public const int MostPixels = 130_000;

    private const int Tile = 8;

    // An edge counts half where its channels' squared slopes add up to the first, plus so many times the picture's mean.
    // Outlines then stand out from a painting's strokes.
    private const float FaintEdge = 300;
    private const float OverMean = 3;

    /// <summary>The sum of a tile's squared edges at which it counts half.</summary>
    private const float FewEdges = 1;

    private readonly Size _size;

    // At twice the edge's angle, so that dark on light and light on dark are the same.
    private readonly Vector2[] _edges;
    private readonly float[] _amounts;

    /// <param name="picture">A key or a frame, of any size.</param>
    /// <param name="clip">The clip's size.</param>
    /// <param name="compute">The threads to use.</param>
    public Outlines(Image picture, Size clip, Compute compute)
    {
        _size = clip.AtMost(MostPixels);
        Image small = Shrink(picture.Premultiplied(), compute);
        _edges = new Vector2[_size.Area];
        float[] strengths = new float[_size.Area];
        compute.ForEachRow(_size.Width, _size.Height, y => FindEdges(small, strengths, y));
        float faint = FaintEdge + (OverMean * strengths.Average());
        for (int i = 0; i < strengths.Length; i++)
        {
            _edges[i] /= strengths[i] + faint;
        }

        _amounts = Products(this);
        Weight = _amounts.Sum(amount => amount / (amount + FewEdges));
    }

    /// <summary>About the number of tiles that have edges.</summary>
    public float Weight { get; }

    /// <summary>How well a key's outlines follow a frame's.</summary>
    public KeyFit FitTo(Outlines frame)
    {
        float[] tiles = Products(frame);
        for (int i = 0; i < tiles.Length; i++)
        {
            tiles[i] /= MathF.Sqrt((_amounts[i] + FewEdges) * (frame._amounts[i] + FewEdges));
        }

        return new(tiles, tiles.Sum() / Math.Max(1, Weight));
    }

    /// <summary>Whole squares take a picture most of the way, for a tenth of what the resampler costs.</summary>
    private Image Shrink(Image picture, Compute compute)
    {
        int side = 1;
        while ((picture.Width | picture.Height) % (2 * side) == 0 && picture.Width >= 2 * side * _size.Width)
        {
            side *= 2;
        }

        Image squares = side == 1 ? picture : BoxShrink.Into(Image.Uninitialized(picture.Size.InSquares(side)), picture, side, compute);
        return Resampler.Resize(squares, _size, compute);
    }

    private void FindEdges(Image picture, float[] strengths, int y)
    {
        Span<uint> above = picture.Words(Math.Max(0, y - 1)), row = picture.Words(y);
        Span<uint> below = picture.Words(Math.Min(picture.Height - 1, y + 1));
        for (int x = 1; x < row.Length - 1; x++)
        {
            Vector4 across = PixelVector.Unpack(row[x + 1]) - PixelVector.Unpack(row[x - 1]);
            Vector4 down = PixelVector.Unpack(below[x]) - PixelVector.Unpack(above[x]);

            // These sums are whole numbers, and so the same on any processor.
            float xx = Vector4.Dot(across, across), yy = Vector4.Dot(down, down), xy = Vector4.Dot(across, down);
            _edges[(y * _size.Width) + x] = new(xx - yy, 2 * xy);
            strengths[(y * _size.Width) + x] = xx + yy;
        }
    }

    private float[] Products(Outlines other)
    {
        Size tiles = _size.InSquares(Tile);
        float[] sums = new float[tiles.Area];
        for (int y = 0, i = 0; y < _size.Height; y++)
        {
            Span<float> row = sums.AsSpan(y / Tile * tiles.Width);
            for (int x = 0; x < _size.Width; x++, i++)
            {
                Vector2 product = _edges[i] * other._edges[i];
                row[x / Tile] += product.X + product.Y;
            }
        }

        return sums;
    }
}

/// <param name="Tiles">For each tile, the correlation between a key's outlines and a frame's.</param>
/// <param name="Score">Their mean: 1 for a copy of the frame, 0.1 to 0.3 for a free painting of it, and 0 for another.</param>
public sealed record KeyFit(float[] Tiles, float Score)
{
    private const float LeastScore = 0.04f;

    /// <summary>A tile's lead up to this is put down to noise and compression.</summary>
    private const float Noise = 0.04f;

    // A lead is clear from so many standard errors, if it is also this share of all that the tiles differ by.
    private const float LeastSignificance = 3.2f;
    private const float LeastAgreement = 0.4f;

    /// <summary>Whether the key was painted over this frame or one like it.</summary>
    public bool IsRelated => Score > LeastScore && Beats(new(new float[Tiles.Length], 0));

    /// <summary>Whether the key clearly fits this frame better. Only tiles that differ count, so a small moving thing is enough.</summary>
    public bool Beats(KeyFit other)
    {
        float sum = 0, sizes = 0, squares = 0;
        for (int i = 0; i < Tiles.Length; i++)
        {
            float lead = Tiles[i] - other.Tiles[i];
            lead -= FastMath.Clamp(lead, -Noise, Noise);
            (sum, sizes, squares) = (sum + lead, sizes + Math.Abs(lead), squares + (lead * lead));
        }

        return sum > LeastSignificance * MathF.Sqrt(squares) && sum > LeastAgreement * sizes;
    }
}
