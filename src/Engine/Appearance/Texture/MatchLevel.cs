using System.Numerics;
using System.Runtime.InteropServices;
using Likewise.Engine.Imaging;
using Likewise.Engine.PatchSearch;

namespace Likewise.Engine.Appearance.Texture;

/// <summary>The matches between the stacked source and exemplar, and target and output, at one size (Okura et al. 2015, Eq 2).</summary>
internal sealed class MatchLevel
{
    private const int PatchSize = 7, Channels = 8;

    // Both terms of Eq 2 weigh the same. Colours are halved, so that no difference saturates the search's bytes.
    private const uint HalfOfEachByte = 0x7F7F_7F7F;

    // The levels from the top of the frame to its foot. They keep sky to sky, and near texture to the foreground.
    private const float HeightLevels = 110;

    // Small levels decide the layout, so they search more widely and hold a match on every pixel.
    private const int ThoroughArea = 6000, DenseArea = 10_000, SettledArea = 200_000;

    private const int ColorUniformity = 300, TextureUniformity = 5000, UniformityLimit = 80_000;

    private readonly Scene _target;
    private readonly Searcher _searcher;
    private readonly SegmentRule? _segments;
    private readonly FeatureMap _exemplar, _votes;
    private readonly Voter _voter;
    private readonly MatchCost _cost;
    private SearchPass _pass;

    /// <summary>While the target has no <see cref="Scene.After"/>, only the photos before the change are compared.</summary>
    public MatchLevel(Scene example, Scene target, FloatPlane? need, MatchField? coarser, ulong seed, Compute compute)
    {
        _target = target;
        bool isSmall = target.Size.Area < DenseArea;
        Field = new(target.Size, example.Size, PatchSize, isSmall ? 1 : 2);
        _searcher = new(new(target.Size, Channels, PatchSize), new(example.Size, Channels, PatchSize), Field);
        Image? compared = target.After is null ? null : example.After;
        Encode(example, compared, _searcher.Source, compute);
        Encode(target, target.After, _searcher.Target, compute);
        (_exemplar, _votes) = (FeatureMap.Of(example.After!, PatchSize, compute), new(target.Size, Image.Rgba, 1));
        _voter = new(Field, Image.Rgba, Image.Rgba);
        _pass = new()
        {
            Seed = seed,
            NearSamples = target.Size.Area < SettledArea ? 2 : 1,
            NearRadius = isSmall ? 4 : 3,
            FarAbove = target.Size.Area < ThoroughArea ? 0 : 2,
            Uniformity = target.After is null ? ColorUniformity : TextureUniformity,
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

        _segments = example.Labels is null ? null : new(example.Labels, target.Labels ?? new(1, 1, 1), Field);
        _segments?.Enforce(Field, seed, compute);
        _cost = new(Field, compared, need, _segments, compute);
    }

    public MatchField Field { get; }

    public void Search(Compute compute)
    {
        _searcher.Search(_pass, _cost, compute);
        _pass = _pass with { Number = _pass.Number + 1 };
    }

    /// <summary>Writes the mean of the exemplar's patches over each pixel: their colour, and their predicted error.</summary>
    public void Vote(Image into, Compute compute)
    {
        _voter.Vote(_exemplar, _votes, compute);
        for (int y = 0; y < into.Height; y++)
        {
            _votes.Row(y).CopyTo(into.Row(y));
        }
    }

    /// <summary>Takes the output so far, with its mask in the fourth channel, for the next search to agree with.</summary>
    public void Follow(Image output, Compute compute)
    {
        Encode(_target, output, _searcher.Target, compute);
        if (_segments is not null)
        {
            _segments.Update(Field, output, compute);
            _segments.Enforce(Field, _pass.Seed, compute);
            _searcher.Restart();
        }
    }

    private static void Encode(Scene scene, Image? after, FeatureMap map, Compute compute) =>
        compute.ForRows(map.Size.Width, map.Size.Height, (first, end) =>
        {
            for (int y = first; y < end; y++)
            {
                float height = scene.Heights.Top + ((scene.Heights.Bottom - scene.Heights.Top) * (y + 0.5f) / map.Size.Height);
                uint level = (uint)(height * HeightLevels) << 24;
                ReadOnlySpan<uint> before = scene.Before.Words(y);
                ReadOnlySpan<uint> changed = after is null ? default : after.Words(y);
                Span<ulong> features = MemoryMarshal.Cast<byte, ulong>(map.Row(y));
                Interleave(changed, level, before, features);

                map.ReplicateBorder(y);
            }
        });

    private static void Interleave(ReadOnlySpan<uint> changed, uint level, ReadOnlySpan<uint> before, Span<ulong> features)
    {
        // Before there is a changed picture, any will do under a mask of nothing.
        uint colours = changed.IsEmpty ? 0 : HalfOfEachByte >> 8;
        changed = changed.IsEmpty ? before : changed;
        ReadOnlySpan<Vector<uint>> lows = MemoryMarshal.Cast<uint, Vector<uint>>(changed);
        ReadOnlySpan<Vector<uint>> highs = MemoryMarshal.Cast<uint, Vector<uint>>(before);
        Span<Vector<ulong>> pairs = MemoryMarshal.Cast<ulong, Vector<ulong>>(features);
        for (int i = 0; i < lows.Length; i++)
        {
            Vector<uint> low = ((lows[i] >> 1) & new Vector<uint>(colours)) | new Vector<uint>(level);
            Vector<uint> high = (highs[i] >> 1) & new Vector<uint>(HalfOfEachByte);
            pairs[2 * i] = Vector.WidenLower(low) | (Vector.WidenLower(high) << 32);
            pairs[(2 * i) + 1] = Vector.WidenUpper(low) | (Vector.WidenUpper(high) << 32);
        }

        for (int x = lows.Length * Vector<uint>.Count; x < before.Length; x++)
        {
            features[x] = ((changed[x] >> 1) & colours) | level | ((ulong)((before[x] >> 1) & HalfOfEachByte) << 32);
        }
    }
}
