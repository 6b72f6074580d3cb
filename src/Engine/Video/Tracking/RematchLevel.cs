using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Video.Tracking;

/// <summary>The patch search at one resolution, restarted for each frame from what the last one left.</summary>
internal sealed class RematchLevel
{
    public const int PatchSize = 5;

    private const float Uniformity = 30 * PatchSize * PatchSize;

    private readonly Searcher _searcher;
    private readonly TemporalCost _cost;

    /// <param name="cells">The frame's size at this level.</param>
    /// <param name="source">The key's features.</param>
    /// <param name="positionCost">The cost at one pixel of being the frame's long side from home.</param>
    public RematchLevel(Size cells, FeatureMap source, float positionCost)
    {
        _searcher = new(new(cells, GuideEncoder.Channels, PatchSize), source, new(cells, source.Size, PatchSize));
        Priors = new Prior[cells.Area];
        _cost = new(Field, Priors, positionCost / cells.LongSide);

        // The list of cells is rewritten for each frame. Source usage is priced as if all of them were searched.
        Active = new byte[cells.Area];
        Array.Fill(Active, (byte)1);
        _searcher.LimitCells(Active);
    }

    public FeatureMap Target => _searcher.Target;

    public FeatureMap Source => _searcher.Source;

    public MatchField Field => _searcher.Field;

    public Prior[] Priors { get; }

    /// <summary>Nonzero for each cell to search.</summary>
    public byte[] Active { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start(int column, int row, Prior prior, bool active)
    {
        int cell = (row * Field.Columns) + column;
        (Priors[cell], Active[cell], Field[column, row]) = (prior, active ? (byte)1 : (byte)0, (prior.X, prior.Y));
    }

    public void Search(SearchPass pass, Compute compute)
    {
        _searcher.Restart();
        _searcher.Search(pass with { FarAbove = 0, Uniformity = Uniformity }, new TermCost<TemporalCost>(_cost), compute);
    }

    /// <summary>
    /// Tries the mirror image near each cell's home, at about its height: that is where the other eye or ear of a turning head
    /// is, and random samples of the whole key would seldom find it.
    /// </summary>
    public void TryTwins(ulong seed, int samples, int first, int end, VectorWidth width)
    {
        var distance = new PatchDistance(Target, _searcher.Source, PatchSize, width);
        int across = Field.Target.LongSide / 6, down = Field.Target.LongSide / 40;
        for (int row = first; row < end; row++)
        {
            for (int column = 0, cell = row * Field.Columns; column < Field.Columns; column++, cell++)
            {
                if (Active[cell] == 0)
                {
                    continue;
                }

                var (x, y) = Field[column, row];
                for (int i = 0, best = Alone(distance, column, row, x, y); i < samples; i++)
                {
                    ulong bits = PositionHash.Of(seed, cell, i);
                    x = FastMath.Clamp(Field.Source.Width - 1 - Priors[cell].HomeX + Spread((uint)bits, across), Field.Source.Width - 1);
                    y = FastMath.Clamp(Priors[cell].HomeY + Spread((uint)(bits >> 32), down), Field.Source.Height - 1);
                    if (Alone(distance, column, row, x, y) is var cost && cost < best)
                    {
                        (best, Field[column, row]) = (cost, (x, y));
                    }
                }
            }
        }

        static int Spread(uint bits, int radius) => PositionHash.Below(bits, (2 * radius) + 1) - radius;
    }

    /// <summary>Gives cells back the match that the flow brought, where it is better on its own than what they have now.</summary>
    public void KeepBetterPriors(int first, int end, VectorWidth width)
    {
        var distance = new PatchDistance(Target, _searcher.Source, PatchSize, width);
        for (int row = first; row < end; row++)
        {
            for (int column = 0, cell = row * Field.Columns; column < Field.Columns; column++, cell++)
            {
                Prior prior = Priors[cell];
                if (Active[cell] != 0 && Field[column, row] is var (x, y) && !prior.Holds(x, y)
                    && (uint)prior.X < Field.Source.Width && (uint)prior.Y < Field.Source.Height
                    && Alone(distance, column, row, prior.X, prior.Y) < Alone(distance, column, row, x, y))
                {
                    Field[column, row] = (prior.X, prior.Y);
                }
            }
        }
    }

    private int Alone(PatchDistance distance, int column, int row, int x, int y) =>
        _cost.Cost(distance.DangerousBetween(column, row, x, y), column, row, x, y, seams: 0);
}
