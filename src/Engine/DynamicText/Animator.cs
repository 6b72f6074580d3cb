using System.Runtime.Intrinsics;
using Likewise.Engine.Imaging;
using Likewise.Engine.PatchSearch;

namespace Likewise.Engine.DynamicText;

/// <summary>Turns any frame of the example into the same frame of the result. The final vote is decided once, for all frames.</summary>
public sealed class Animator
{
    private readonly int[] _origins;
    private readonly Mix[][] _mixes;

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

    public Size Size => Matches.Target;

    public MatchField Matches { get; }

    /// <summary>Both images have four channels with straight alpha.</summary>
    public void Render(Image frame, Image result, Compute compute)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual((frame.Size, frame.Channels), (Matches.Source, Image.Rgba), nameof(frame));
        ArgumentOutOfRangeException.ThrowIfNotEqual((result.Size, result.Channels), (Size, Image.Rgba), nameof(result));

        // A copy is quick, and the decoder and encoder need the other cores, so only large frames are shared out.
        compute.ForEachRow(Size.Width / 16, Size.Height, y => RenderRow(frame.Words(), y, result.Words(y)));
    }

    private void RenderRow(ReadOnlySpan<uint> frame, int y, Span<uint> row)
    {
        ReadOnlySpan<int> origins = _origins.AsSpan(y * row.Length, row.Length);
        for (int x = 0; x < row.Length; x++)
        {
            // The hidden colour of a transparent pixel may change from frame to frame.
            uint pixel = frame[origins[x]];
            row[x] = pixel & (uint)(-(int)(pixel >> 24) >> 31);
        }

        foreach (ref readonly Mix mix in _mixes[y].AsSpan())
        {
            Vector128<uint> color = default;
            uint coverage = 0;
            for (int i = 0; i < Mix.Parts; i++)
            {
                uint pixel = frame[mix.Origins[i]], share = mix.Shares[i] * (pixel >> 24);
                (color, coverage) = (color + (PixelVector.Widen(pixel).AsUInt32() * share), coverage + share);
            }

            Vector128<float> mean = (Vector128.ConvertToSingle(color.AsInt32()) / Math.Max(1, coverage)) + Vector128.Create(0.5f);
            row[mix.X] = (PixelVector.Narrow(FastMath.Truncate(mean)) & 0xFF_FFFF) | (((coverage + (Mix.Whole / 2)) / Mix.Whole) << 24);
        }
    }
}
