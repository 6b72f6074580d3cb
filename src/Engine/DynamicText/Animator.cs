using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.DynamicText;

/// <summary>Turns any frame of the example into the same frame of the result. The final vote is decided once, for all frames.</summary>
public sealed class Animator
{
    private readonly int[] _origins;
    private readonly Mix[][] _mixes;
    private readonly OutlineEnlarger? _enlarger;

    internal Animator(Animation animation, Figure source, Figure target, MatchField field, WeightMap weights, Compute compute)
    {
        (Matches, _origins, _mixes) = (field, new int[field.Target.Area], new Mix[field.Rows][]);
        var vote = new FinalVote(animation, source, target, field, weights, compute);
        compute.ForRows(4 * Size.Width, Size.Height, (first, end) =>
        {
            List<Mix> mixes = [];
            for (int y = first; y < end; y++)
            {
                mixes.Clear();
                vote.Row(y, _origins.AsSpan(y * Size.Width, Size.Width), mixes);
                _mixes[y] = [.. mixes];
            }
        });
    }

    private Animator(Animator small, OutlineEnlarger enlarger) =>
        (Matches, _origins, _mixes, _enlarger) = (small.Matches, small._origins, small._mixes, enlarger);

    public Size Size => _enlarger?.Size ?? Matches.Target;

    public MatchField Matches { get; }

    /// <summary>One whose frames have another size, and the outline of a mask of that size if there is one.</summary>
    public Animator Enlarge(Size size, Image? mask, Animation animation, Compute compute)
    {
        if (size == Size)
        {
            return this;
        }

        var typical = Image.Uninitialized(Matches.Target);
        Copy(animation.Mean, typical, compute);
        return new(this, new(typical, size, mask, compute));
    }

    /// <summary>Both images have four channels with straight alpha.</summary>
    public void Render(Image frame, Image result, Compute compute)
    {
        frame.Size.Require(Matches.Source, nameof(frame));
        ArgumentOutOfRangeException.ThrowIfNotEqual(frame.Channels, Image.Rgba, nameof(frame));
        result.Size.Require(Size, nameof(result));
        ArgumentOutOfRangeException.ThrowIfNotEqual(result.Channels, Image.Rgba, nameof(result));
        if (_enlarger is null)
        {
            Copy(frame, result, compute);
            return;
        }

        var small = Image.Uninitialized(Matches.Target);
        Copy(frame, small, compute);
        _enlarger.Enlarge(small, result, compute);
    }

    /// <summary>Two channels at a time, since shares and levels fit in 16 bits together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe uint MixOpaque(uint first, uint second, uint third, byte* shares)
    {
        const uint Even = 0x00FF_00FF, Half = Mix.Whole / 2 * 0x0001_0001;
        uint redBlue = ((first & Even) * shares[0]) + ((second & Even) * shares[1]) + ((third & Even) * shares[2]) + Half;
        uint greenAlpha = (((first >> 8) & Even) * shares[0]) + (((second >> 8) & Even) * shares[1]) + (((third >> 8) & Even) * shares[2]);
        return ((redBlue / Mix.Whole) & Even) | ((((greenAlpha + Half) / Mix.Whole) & Even) << 8);
    }

    private static unsafe uint MixByAlpha(uint* frame, Mix* mix)
    {
        Vector128<uint> color = default;
        uint coverage = 0;
        for (int i = 0; i < Mix.Parts; i++)
        {
            uint pixel = frame[mix->Origins[i]], share = mix->Shares[i] * (pixel >> 24);
            (color, coverage) = (color + (PixelVector.Widen(pixel).AsUInt32() * share), coverage + share);
        }

        Vector128<float> mean = (Vector128.ConvertToSingle(color.AsInt32()) / Math.Max(1, coverage)) + Vector128.Create(0.5f);
        return (PixelVector.Narrow(FastMath.Truncate(mean)) & 0xFF_FFFF) | (((coverage + (Mix.Whole / 2)) / Mix.Whole) << 24);
    }

    // A copy is quick, and the decoder and encoder need the other cores, so only large frames are shared out.
    private void Copy(Image frame, Image result, Compute compute) =>
        compute.ForEachRow(result.Width / 16, result.Height, y => RenderRow(frame.Words(), y, result.Words(y)));

    // Every origin lies in the source, whose size the frame has.
    private unsafe void RenderRow(ReadOnlySpan<uint> source, int y, Span<uint> row)
    {
        ReadOnlySpan<int> origins = _origins.AsSpan(y * row.Length, row.Length);
        fixed (uint* frame = source)
        fixed (Mix* mixes = _mixes[y])
        {
            for (int x = 0; x < row.Length; x += Vector<int>.Count)
            {
                Debug.Assert((uint)origins[x] < source.Length);
                Vector<int> from = PixelLanes.Load(MemoryMarshal.Cast<int, uint>(origins), x);
                Vector<int> pixels = from == Vector<int>.Indices + new Vector<int>(origins[x])
                    ? Vector.Load((int*)frame + origins[x])
                    : Vector.AsVectorInt32(PixelLanes.DangerousGather((float*)frame, source.Length, from));

                // The hidden colour of a transparent pixel may change from frame to frame.
                PixelLanes.Store(Vector.AndNot(pixels, Vector.Equals(pixels >>> 24, default)), row, x);
            }

            for (Mix* mix = mixes, end = mixes + _mixes[y].Length; mix < end; mix++)
            {
                Debug.Assert(!new Span<int>(mix->Origins, Mix.Parts).ContainsAnyExceptInRange(0, source.Length - 1));
                uint first = frame[mix->Origins[0]], second = frame[mix->Origins[1]], third = frame[mix->Origins[2]];
                row[mix->X] = (first & second & third) >= 0xFF00_0000
                    ? MixOpaque(first, second, third, mix->Shares)
                    : MixByAlpha(frame, mix);
            }
        }
    }
}
