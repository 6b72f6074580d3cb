using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Guided;

/// <summary>
/// How badly each pixel's patch matches, on ebsynth's scale: the squared differences of style and guides, summed over the patch, with
/// each picture's weight split over its channels. The search's own costs are rounded and scaled, so they are measured anew.
/// Pixels between the cells that hold a match are interpolated.
/// </summary>
public sealed class MatchCosts
{
    private readonly Size _size;

    /// <summary>The cost of a patch that is one level off everywhere.</summary>
    private readonly double _unit;

    /// <param name="analogy">Its pictures have four channels.</param>
    /// <param name="synthesis">What was made of it.</param>
    /// <param name="compute">The threads to use.</param>
    public MatchCosts(Analogy analogy, Synthesis synthesis, Compute compute)
    {
        MatchField matches = synthesis.Matches;
        Guide[] pairs = [new(analogy.Style, synthesis.Result, analogy.StyleWeight), .. analogy.Guides];
        WeightedPair[] weighted = [.. pairs.Where(pair => pair.Weight > 0).Select(pair => new WeightedPair(pair))];
        (_size, _unit) = (matches.Target, matches.PatchSize * matches.PatchSize * pairs.Sum(pair => pair.Weight));
        var cells = new FloatPlane(matches.Columns, matches.Rows);
        compute.ForEachRow(_size.Width, matches.Rows, row => MeasureRow(row, matches, weighted, cells.Row(row)));
        Values = new float[_size.Area];
        compute.ForEachRow(_size.Width, _size.Height, y =>
        {
            for (int x = 0; x < _size.Width; x++)
            {
                Values[(y * _size.Width) + x] = cells.Sample((float)x / matches.Step, (float)y / matches.Step);
            }
        });
    }

    /// <summary>Row by row from the top left.</summary>
    public float[] Values { get; }

    /// <summary>One channel: the weighted root mean square difference, in levels.</summary>
    public Image ToPicture() =>
        new(_size.Width, _size.Height, 1, Array.ConvertAll(Values, cost => (byte)Math.Min(255, Math.Round(Math.Sqrt(cost / _unit)))));

    private void MeasureRow(int row, MatchField matches, WeightedPair[] weighted, Span<float> costs)
    {
        int side = matches.PatchSize, radius = side / 2, step = matches.Step, y = row * step;
        float[] columns = new float[side];
        (int X, int Y) next = (-1, -1);
        for (int x = 0; x < _size.Width; x += step)
        {
            // Where the match moves on with the cell, the columns that two patches share are known.
            (int X, int Y) source = matches[x / step, row];
            for (int column = source == next ? radius + 1 - step : -radius; column <= radius; column++)
            {
                float sum = 0;
                foreach (WeightedPair pair in weighted)
                {
                    sum += pair.Column(x + column, y, source.X + column, source.Y, radius);
                }

                columns[(x + column + side) % side] = sum;
            }

            (costs[x / step], next) = (columns.Sum(), (source.X + step, source.Y));
        }
    }

    private sealed class WeightedPair
    {
        private readonly Guide _pair;
        private readonly float _colorWeight;
        private readonly float _alphaWeight;

        // To ebsynth, grey is one channel, and the alpha of opaque pictures is none.
        public WeightedPair(Guide pair)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(pair.Source.Channels, Image.Rgba);
            ArgumentOutOfRangeException.ThrowIfNotEqual(pair.Target.Channels, Image.Rgba);
            double alphaShare = 0;
            if (!pair.Source.IsOpaqueRgba() || !pair.Target.IsOpaqueRgba())
            {
                alphaShare = IsGray(pair.Source) && IsGray(pair.Target) ? 0.5 : 0.25;
            }

            (_pair, _colorWeight, _alphaWeight) = (pair, (float)(pair.Weight * (1 - alphaShare) / 3), (float)(pair.Weight * alphaShare));
        }

        /// <summary>The cost of one column of a patch. Beyond a picture's edge, the edge repeats.</summary>
        public float Column(int x, int y, int sourceX, int sourceY, int radius)
        {
            (Image source, Image target) = (_pair.Source, _pair.Target);
            (x, sourceX) = (FastMath.Clamp(x, target.Width - 1), FastMath.Clamp(sourceX, source.Width - 1));
            Vector128<int> squares = default;
            for (int row = -radius; row <= radius; row++)
            {
                Vector128<int> difference = PixelVector.Widen(target.Words(FastMath.Clamp(y + row, target.Height - 1))[x])
                    - PixelVector.Widen(source.Words(FastMath.Clamp(sourceY + row, source.Height - 1))[sourceX]);
                squares += difference * difference;
            }

            return (_colorWeight * (squares[0] + squares[1] + squares[2])) + (_alphaWeight * squares[3]);
        }

        private static bool IsGray(Image picture)
        {
            foreach (uint pixel in picture.Words())
            {
                if ((pixel & 0xFFFF) != ((pixel >> 8) & 0xFFFF))
                {
                    return false;
                }
            }

            return true;
        }
    }
}
