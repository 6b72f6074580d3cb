using System.Numerics;
using System.Runtime.InteropServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Texture;

/// <summary>The matches between the stacked source and exemplar, and target and output, at one size (Okura et al. 2015, Eq 2).</summary>
internal sealed class MatchLevel : ISearchLevel
{
    private const int PatchSize = 7, Channels = 8;

    // Algorithm 1 filters the mask after every vote. It changes slowly, and that would take longer than the vote.
    private const int VotesPerMask = 3;

    // Both terms of Eq 2 weigh the same. Colours are halved, so that no difference saturates the search's bytes.
    private const uint HalfOfEachByte = 0x7F7F_7F7F;

    // The levels from the horizon to the foot of the frame. They keep sky to sky, and make texture smaller towards the horizon.
    private const float HeightLevels = 80, HorizonLevel = 160;

    private const int Uniformity = 5000, UniformityLimit = 80_000;

    // The search's patches overlap so much that their mean is soft. The last vote is of their middles alone.
    private const int CrispPatchSize = 3;

    /// <summary>A level takes the first row that has room for its pixels. Small ones decide the layout, so they search harder.</summary>
    private static readonly Tier[] BySize =
    [
        new(Below: 6000, Step: 1, NearSamples: 2, NearRadius: 4, FarAbove: 0),
        new(Below: 10_000, Step: 1, NearSamples: 2, NearRadius: 4, FarAbove: 2),
        new(Below: 200_000, Step: 2, NearSamples: 2, NearRadius: 3, FarAbove: 2),
        new(Below: long.MaxValue, Step: 2, NearSamples: 1, NearRadius: 3, FarAbove: 2),
    ];

    private readonly SceneAnalogy _scenes;
    private readonly float? _threshold;
    private readonly Searcher _searcher;
    private readonly SegmentRule? _segments;
    private readonly FeatureMap _exemplar;
    private readonly Voter _voter;
    private readonly AppearanceCost _cost;
    private readonly SearchPass _pass;

    /// <summary>Votes take turns in these, so that the last one's mask can be kept.</summary>
    private readonly Image[] _pictures;

    private int _votes;

    /// <summary>It takes the <paramref name="arena"/> over from the level before it, of which only the matches stay usable.</summary>
    public MatchLevel(SceneAnalogy scenes, Selection? selection, MatchField? coarser, ulong seed, Arena arena, Compute compute)
    {
        arena.Reset();
        (_scenes, _threshold) = (scenes, selection?.Threshold);
        var (source, exemplar, target, recolored) = scenes;
        Tier tier = Array.Find(BySize, tier => target.Size.Area < tier.Below)!;
        Field = new(target.Size, source.Size, PatchSize, tier.Step);
        _searcher = new(new(target.Size, Channels, PatchSize, arena), new(source.Size, Channels, PatchSize, arena), Field);
        Encode(source, exemplar.Packed, _searcher.Source, compute);
        Encode(target, recolored.Packed, _searcher.Target, compute);
        _exemplar = FeatureMap.Of(exemplar.Packed, PatchSize, compute, arena);
        (_voter, _pictures) = (new(Field, Image.Rgba, Image.Rgba), [Image.Uninitialized(target.Size), Image.Uninitialized(target.Size)]);
        _pass = new()
        {
            Seed = seed,
            NearSamples = tier.NearSamples,
            NearRadius = tier.NearRadius,
            FarAbove = tier.FarAbove,
            SettledBelow = tier.Step > 1 ? 1 : 0,
            Uniformity = Uniformity,
            UniformityLimit = UniformityLimit,
        };
        if (coarser is null)
        {
            Field.Randomize(seed, compute);
        }
        else
        {
            Field.InheritScaled(
                coarser, (float)target.Size.Width / coarser.Target.Width, (float)target.Size.Height / coarser.Target.Height, compute);
        }

        _segments = source.Labels is null ? null : new(source.Labels, target.Labels ?? new(1, 1, 1), Field);
        _segments?.Enforce(Field, seed, compute);
        if (selection is not null && tier.Step > 1)
        {
            _searcher.LimitCells(OpenCells(selection, compute));
        }

        _cost = new(Field, exemplar, selection?.Need, _segments, compute);
    }

    public MatchField Field { get; }

    /// <summary>Room for the maps of a level of these sizes, or of any smaller one.</summary>
    public static Arena ArenaFor(Size source, Size target) => new(((Channels + Image.Rgba) * Padded(source)) + (Channels * Padded(target)));

    public void Search(int pass, Compute compute) => _searcher.Search(_pass with { Number = pass }, _cost, compute);

    /// <summary>Makes the output so far what the next search must agree with.</summary>
    public void Vote(Compute compute)
    {
        MappedPicture<IRepainted> output = Compose(keepsMask: _votes % VotesPerMask != 0, compute);
        Encode(_scenes.Target, output.Packed, _searcher.Target, compute);
        if (_segments is not null)
        {
            _segments.Update(Field, output, compute);
            _segments.Enforce(Field, _pass.Seed, compute);
            _searcher.Restart();
        }
    }

    /// <summary>The last vote, not yet laid over the colour transfer.</summary>
    public MappedPicture<IRepainted> Finish(Compute compute)
    {
        var middles = new MatchField(Field.Target, Field.Source, CrispPatchSize, Field.Step);
        middles.Inherit(Field, 0, compute);
        Image vote = Voter.Paint(middles, _scenes.Exemplar.Packed, compute);
        return Repainting.Select(new(vote), _scenes.Recolored, _threshold, compute);
    }

    private static long Padded(Size size) => (size.Width + PatchSize) * (size.Height + PatchSize + 1L);

    private static void Encode(Scene scene, Image after, FeatureMap map, Compute compute) =>
        compute.ForEachRow(map.Size.Width, map.Size.Height, y =>
        {
            float below = scene.Horizon.Below((y + 0.5f) / map.Size.Height);
            uint level = (uint)FastMath.Clamp(HorizonLevel + (below * HeightLevels), 0, 255) << 24;
            Interleave(after.Words(y), level, scene.Photo.Packed.Words(y), MemoryMarshal.Cast<byte, ulong>(map.Row(y)));
            map.ReplicateBorder(y);
        });

    private static void Interleave(ReadOnlySpan<uint> changed, uint level, ReadOnlySpan<uint> before, Span<ulong> features)
    {
        const uint Colors = HalfOfEachByte >> 8;
        ReadOnlySpan<Vector<uint>> lows = MemoryMarshal.Cast<uint, Vector<uint>>(changed);
        ReadOnlySpan<Vector<uint>> highs = MemoryMarshal.Cast<uint, Vector<uint>>(before);
        Span<Vector<ulong>> pairs = MemoryMarshal.Cast<ulong, Vector<ulong>>(features);
        for (int i = 0; i < lows.Length; i++)
        {
            Vector<uint> low = ((lows[i] >> 1) & new Vector<uint>(Colors)) | new Vector<uint>(level);
            Vector<uint> high = (highs[i] >> 1) & new Vector<uint>(HalfOfEachByte);
            pairs[2 * i] = Vector.WidenLower(low) | (Vector.WidenLower(high) << 32);
            pairs[(2 * i) + 1] = Vector.WidenUpper(low) | (Vector.WidenUpper(high) << 32);
        }

        for (int x = lows.Length * Vector<uint>.Count; x < before.Length; x++)
        {
            features[x] = ((changed[x] >> 1) & Colors) | level | ((ulong)((before[x] >> 1) & HalfOfEachByte) << 32);
        }
    }

    // The cells whose patches reach what may be repainted.
    private byte[] OpenCells(Selection selection, Compute compute)
    {
        Image open = Resampler.Resize(selection.Open, new(Field.Columns, Field.Rows), compute);
        return Morphology.Dilate(open, (PatchSize / 2 / Field.Step) + 1).Pixels;
    }

    private MappedPicture<IRepainted> Compose(bool keepsMask, Compute compute)
    {
        Image earlier = _pictures[_votes++ % 2], vote = _pictures[_votes % 2];
        _voter.Vote(_exemplar, vote.Pixels, compute);
        return Repainting.Compose(new(vote), _scenes.Recolored, _threshold, keepsMask ? new(earlier) : null, compute);
    }

    private sealed record Tier(long Below, int Step, int NearSamples, int NearRadius, double FarAbove);
}
