using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Search;

/// <summary>
/// Moves matches that plainly defy the guides to places that obey them. The search cannot: a region in the wrong texture has voted
/// for itself, so each of its patches would lose more in style than it gains in guides. Such regions begin wherever a label is too
/// thin or too scarce to have a patch on a coarse level.
/// </summary>
internal sealed unsafe class GuideRepair
{
    private const int Alike = GuideBins.Side;

    /// <summary>How many times nearer a place's guides must be, in squares, to replace a match whatever its style.</summary>
    private const int Plainly = 6;

    /// <summary>The sum of squares, from a label's pixel to four others, that compression may leave.</summary>
    private const int Noise = 24;

    /// <summary>
    /// The source is sampled at about so many places, but closely enough to find a label a few pixels wider than a patch.
    /// </summary>
    private const int ListedPlaces = 10_000, MaxPitch = 4;

    private const int Samples = 6, BandRows = 16;

    private readonly Searcher _searcher;
    private readonly int _firstGuide, _guideBytes;

    /// <summary>The source's patches that are all of one label, by the bin of their guides. Few levels need it.</summary>
    private readonly Lazy<Dictionary<int, List<int>>> _labels;

    public GuideRepair(Searcher searcher, int styleChannels) =>
        (_searcher, _firstGuide, _guideBytes, _labels) =
            (searcher, styleChannels, searcher.Source.PixelBytes - styleChannels, new(FindLabels));

    /// <summary>Looks only at the matches that cost much in the last search, which may have been on a coarser level.</summary>
    public void Run(Searcher last, ulong seed, Compute compute)
    {
        MatchField field = _searcher.Field, searched = last.Field;
        int costly = (int)Math.Min(2 * (last.MeanCost ?? 0), 4 * Alike * Alike * searched.PatchSize * searched.PatchSize);
        int[] columns = new int[field.Columns];
        for (int column = 0; column < columns.Length; column++)
        {
            columns[column] = column * searched.Columns / field.Columns;
        }

        compute.For((field.Rows + BandRows - 1) / BandRows, band =>
        {
            for (int row = band * BandRows; row < Math.Min(field.Rows, (band + 1) * BandRows); row++)
            {
                ReadOnlySpan<int> costs = searched.Costs.AsSpan(row * searched.Rows / field.Rows * searched.Columns);
                for (int column = 0; column < columns.Length; column++)
                {
                    if (costs[columns[column]] >= costly && IsAstray(column, row))
                    {
                        Repair(seed, column, row, mayLookUp: row > band * BandRows);
                    }
                }
            }
        });
    }

    /// <summary>Whether a match lies on another label, or reaches into one although its cell is far from any border.</summary>
    private bool IsAstray(int column, int row)
    {
        MatchField field = _searcher.Field;
        int x = column * field.Step, y = row * field.Step, radius = field.PatchSize / 2, cell = (row * field.Columns) + column;
        Offset offset = field.Offsets[cell];
        return IsFlat(_searcher.Target, x, y, 1)
            && GapAt(x - radius, y - radius, offset) + GapAt(x + radius, y + radius, offset) > Alike * Alike
            && (GapAt(x, y, offset) > Alike * Alike || IsFlat(_searcher.Target, x, y, 2 * radius));
    }

    private void Repair(ulong seed, int column, int row, bool mayLookUp)
    {
        MatchField field = _searcher.Field;
        int x = column * field.Step, y = row * field.Step, cell = (row * field.Columns) + column;

        // The neighbours come first and win ties, so that a region is refilled in whole pieces.
        Offset own = field.Offsets[cell];
        var best = new Candidate(own, PatchGap(x, y, own) / Plainly);
        best = Better(best, x, y, field.Offsets[column > 0 ? cell - 1 : cell]);
        best = Better(best, x, y, field.Offsets[mayLookUp ? cell - field.Columns : cell]);
        for (int i = 0; i < Samples && best.Gap > 0; i++)
        {
            ulong bits = PositionHash.Of(seed, cell, i);
            if (_labels.Value.TryGetValue(BinOf(_searcher.Target.DangerousAt(x, y), bits >> 32, i * Alike / 4), out List<int>? places))
            {
                var (sourceY, sourceX) = Math.DivRem(places[PositionHash.Below((uint)bits, places.Count)], field.Source.Width);
                best = Better(best, x, y, new((short)(sourceX - x), (short)(sourceY - y)));
            }
        }

        field.Offsets[cell] = best.Offset;
    }

    private Dictionary<int, List<int>> FindLabels()
    {
        MatchField field = _searcher.Field;
        var (width, height) = field.Source;
        int radius = field.Margin(field.Source.ShortSide),
            pitch = Math.Clamp((int)Math.Sqrt(field.Source.Area / ListedPlaces), 1, MaxPitch);
        Dictionary<int, List<int>> labels = [];
        for (int y = radius; y < height - radius; y += pitch)
        {
            for (int x = radius; x < width - radius; x += pitch)
            {
                if (_searcher.UsableCenters?[(y * width) + x] != 0 && IsFlat(_searcher.Source, x, y, radius))
                {
                    (CollectionsMarshal.GetValueRefOrAddDefault(labels, BinOf(_searcher.Source.DangerousAt(x, y), 0, 0), out _) ??= [])
                        .Add((y * width) + x);
                }
            }
        }

        return labels;
    }

    private Candidate Better(Candidate best, int x, int y, Offset offset)
    {
        MatchField field = _searcher.Field;
        var (across, down) = (field.RangeAcross(x), field.RangeDown(y));
        int sourceX = x + offset.X, sourceY = y + offset.Y;
        bool isAllowed = sourceX >= across.First && sourceX <= across.Last && sourceY >= down.First && sourceY <= down.Last
            && _searcher.UsableCenters?[(sourceY * field.Source.Width) + sourceX] != 0;
        return isAllowed && offset != best.Offset && PatchGap(x, y, offset) is var gap && gap < best.Gap ? new(offset, gap) : best;
    }

    /// <summary>The guides' squared difference at a patch's centre, corners and the middles of its sides.</summary>
    private int PatchGap(int x, int y, Offset offset)
    {
        int gap = 0;
        for (int radius = _searcher.Field.PatchSize / 2, down = -radius; down <= radius; down += radius)
        {
            gap += GapAt(x - radius, y + down, offset) + GapAt(x, y + down, offset) + GapAt(x + radius, y + down, offset);
        }

        return gap;
    }

    private bool IsFlat(FeatureMap map, int x, int y, int radius)
    {
        byte* center = map.DangerousAt(x, y);
        int left = Math.Max(0, x - radius), right = Math.Min(map.Size.Width - 1, x + radius);
        int top = Math.Max(0, y - radius), bottom = Math.Min(map.Size.Height - 1, y + radius);
        return Gap(center, map.DangerousAt(left, top)) + Gap(center, map.DangerousAt(right, bottom))
            + Gap(center, map.DangerousAt(right, top)) + Gap(center, map.DangerousAt(left, bottom)) <= Noise;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int GapAt(int x, int y, Offset offset) =>
        Gap(_searcher.Target.DangerousAt(x, y), _searcher.Source.DangerousAt(x + offset.X, y + offset.Y));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Gap(byte* first, byte* second)
    {
        Vector128<uint> sums = default;
        for (int i = 0; i < _guideBytes; i += Vector128<short>.Count)
        {
            Vector128<short> gaps = (Vector128.WidenLower(Vector128.Load(first + _firstGuide + i))
                - Vector128.WidenLower(Vector128.Load(second + _firstGuide + i))).AsInt16();
            gaps &= Vector128.LessThan(Vector128<short>.Indices, Vector128.Create((short)(_guideBytes - i)));
            Vector128<uint> pairs = (gaps * gaps).AsUInt32();
            sums += (pairs >> 16) + (pairs & Vector128.Create(0xFFFFu));
        }

        return (int)Vector128.Sum(sums);
    }

    /// <summary>A hash of the guides' bin. A look-up moves them by up to some levels at random, to find a label a shade off.</summary>
    private int BinOf(byte* pixel, ulong bits, int levels)
    {
        uint hash = 0;
        for (int i = _firstGuide; i < _firstGuide + _guideBytes; i++, bits = (bits >> 5) | (bits << 27))
        {
            hash = GuideBins.Add(hash, Math.Clamp(pixel[i] + ((((int)bits & 31) - 16) * levels / 16), 0, byte.MaxValue));
        }

        return (int)hash;
    }

    private readonly record struct Candidate(Offset Offset, int Gap);
}
