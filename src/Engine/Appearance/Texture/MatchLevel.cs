using System.Numerics;
using System.Runtime.InteropServices;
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

    // The levels from the top of the frame to its foot. They keep sky to sky, and near texture to the foreground.
    private const float HeightLevels = 110;

    private const int ColorUniformity = 300, TextureUniformity = 5000, UniformityLimit = 80_000;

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

    /// <summary>Until there is a <see cref="SceneAnalogy.Recolored"/>, only the photos before the change are compared.</summary>
    /// <remarks>It takes the <paramref name="arena"/> over from the level before it, of which only the matches stay usable.</remarks>
    public MatchLevel(SceneAnalogy scenes, Selection? selection, MatchField? coarser, ulong seed, Arena arena, Compute compute)
    {
        arena.Reset();
        (_scenes, _threshold) = (scenes, selection?.Threshold);
        var (source, exemplar, target, recolored) = scenes;
        Tier tier = Array.Find(BySize, tier => target.Size.Area < tier.Below)!;
        Field = new(target.Size, source.Size, PatchSize, tier.Step);
        _searcher = new(new(target.Size, Channels, PatchSize, arena), new(source.Size, Channels, PatchSize, arena), Field);
        MappedPicture<IPredictedError>? compared = recolored is null ? null : exemplar;
        Encode(source, compared?.Packed, _searcher.Source, compute);
        Encode(target, recolored?.Packed, _searcher.Target, compute);
        _exemplar = FeatureMap.Of(exemplar.Packed, PatchSize, compute, arena);
        (_voter, _pictures) = (new(Field, Image.Rgba, Image.Rgba), [Image.Uninitialized(target.Size), Image.Uninitialized(target.Size)]);
        _pass = new()
        {
            Seed = seed,
            NearSamples = tier.NearSamples,
            NearRadius = tier.NearRadius,
            FarAbove = tier.FarAbove,
            SettledBelow = tier.Step > 1 && recolored is not null ? 1 : 0,
            Uniformity = recolored is null ? ColorUniformity : TextureUniformity,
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
        _cost = new(Field, compared, selection?.Need, _segments, compute);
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

    /// <summary>The output so far, which holds until the next vote.</summary>
    public MappedPicture<IRepainted> Compose(Compute compute) => Compose(keepsMask: false, compute);

    private static long Padded(Size size) => (size.Width + PatchSize) * (size.Height + PatchSize + 1L);

    private static void Encode(Scene scene, Image? after, FeatureMap map, Compute compute) =>
        compute.ForEachRow(map.Size.Width, map.Size.Height, y =>
        {
            float height = scene.Heights.Top + ((scene.Heights.Bottom - scene.Heights.Top) * (y + 0.5f) / map.Size.Height);
            uint level = (uint)(height * HeightLevels) << 24;
            ReadOnlySpan<uint> before = scene.Photo.Packed.Words(y);
            ReadOnlySpan<uint> changed = after is null ? default : after.Words(y);
            Span<ulong> features = MemoryMarshal.Cast<byte, ulong>(map.Row(y));
            Interleave(changed, level, before, features);

            map.ReplicateBorder(y);
        });

    private static void Interleave(ReadOnlySpan<uint> changed, uint level, ReadOnlySpan<uint> before, Span<ulong> features)
    {
        // Before there is a changed picture, any will do under a mask of nothing.
        uint colors = changed.IsEmpty ? 0 : HalfOfEachByte >> 8;
        if (changed.IsEmpty)
        {
            changed = before;
        }

        ReadOnlySpan<Vector<uint>> lows = MemoryMarshal.Cast<uint, Vector<uint>>(changed);
        ReadOnlySpan<Vector<uint>> highs = MemoryMarshal.Cast<uint, Vector<uint>>(before);
        Span<Vector<ulong>> pairs = MemoryMarshal.Cast<ulong, Vector<ulong>>(features);
        for (int i = 0; i < lows.Length; i++)
        {
            Vector<uint> low = ((lows[i] >> 1) & new Vector<uint>(colors)) | new Vector<uint>(level);
            Vector<uint> high = (highs[i] >> 1) & new Vector<uint>(HalfOfEachByte);
            pairs[2 * i] = Vector.WidenLower(low) | (Vector.WidenLower(high) << 32);
            pairs[(2 * i) + 1] = Vector.WidenUpper(low) | (Vector.WidenUpper(high) << 32);
        }

        for (int x = lows.Length * Vector<uint>.Count; x < before.Length; x++)
        {
            features[x] = ((changed[x] >> 1) & colors) | level | ((ulong)((before[x] >> 1) & HalfOfEachByte) << 32);
        }
    }

    private MappedPicture<IRepainted> Compose(bool keepsMask, Compute compute)
    {
        Image earlier = _pictures[_votes++ % 2], vote = _voter.Vote(_exemplar, _pictures[_votes % 2], compute);
        return Repainting.Compose(new(vote), _scenes.Recolored, _threshold, keepsMask ? new(earlier) : null, compute);
    }

    private sealed record Tier(long Below, int Step, int NearSamples, int NearRadius, double FarAbove);
}
