using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Painting;
using Likewise.Engine.Video.Tracking;
using Words = System.Runtime.Intrinsics.Vector256<short>;

namespace Likewise.Engine.Video.Look;

/// <summary>
/// A look is drawn anew in each frame, so its lines would crawl with the clip's noise. Where it redraws, this mixes in the last frame's
/// paint along the flow. That is kept unmixed, so nothing trails or softens for longer than a frame.
/// </summary>
/// <param name="scale">Pixels of the frame to one of the footage.</param>
internal sealed unsafe class FlickerDamper(int scale)
{
    private const int Block = KeySampler.Block;

    /// <summary>The last frame's share under the strongest look.</summary>
    private const float LargestShare = 0.3f;

    /// <summary>The mean difference, in levels, at which a block takes half of that share: there the flow may be wrong.</summary>
    private const float OtherPaint = 15;

    private KeySampler? _last, _spare;

    /// <summary>Keeps a frame's premultiplied paint for the next to mix with.</summary>
    public void Keep(Image paint) => (_last, _spare) = (new(paint, fold: 2 * paint.Width, _spare), _last);

    /// <summary>Keeps the paint, and mixes the last into it.</summary>
    /// <param name="paint">Premultiplied.</param>
    /// <param name="early">The matches to the key before, which know the flow.</param>
    /// <param name="late">Those to the key after, or the same.</param>
    /// <param name="strength">From 0 to 1: how much of the paint is a look's.</param>
    /// <param name="compute">The threads to use.</param>
    public void Mix(Image paint, AnchorField early, AnchorField late, float strength, Compute compute)
    {
        Keep(paint);
        if (_spare is { } last)
        {
            compute.ForEachRow(Block * paint.Width, paint.Height / Block, row => MixRow(paint, last, early, late, strength, row * Block));
        }
    }

    /// <param name="baton">Takes or gives the paint that was kept.</param>
    /// <param name="canvas">Any picture of the frame's size.</param>
    public void Carry(Baton baton, Image canvas)
    {
        if (baton.Carry(_last is not null))
        {
            (_last ??= new(canvas, fold: 2 * canvas.Width)).Carry(baton);
        }
    }

    [SkipLocalsInit]
    private void MixRow(Image paint, KeySampler last, AnchorField early, AnchorField late, float strength, int top)
    {
        Words* own = stackalloc Words[Block], changes = stackalloc Words[Block];
        int shift = int.Log2(AnchorField.Step * scale), width = paint.Width;
        Span<Anchor> anchors = early.Row(top >> shift), others = late.Row(top >> shift);
        Span<uint> rows = paint.Words().Slice(top * width, Block * width);
        for (int left = 0; left + Block <= width; left += Block)
        {
            ref Anchor anchor = ref anchors[left >> shift];
            if (anchor.IsRevealed || FastMath.Min(anchor.Error, others[left >> shift].Error) < LookPainter.LeastRedrawnError)
            {
                continue;
            }

            Vector2 before = new Vector2(left, top) + (anchor.Shift * scale);
            last.ReadBlock(before.X, before.Y, changes);
            Words sizes = default;
            for (int y = 0; y < Block; y++)
            {
                KeySampler.FetchAhead((byte*)Unsafe.AsPointer(ref rows[(y * width) + left]));
                Vector128<byte> pixels = Vector128.LoadUnsafe(ref rows[(y * width) + left]).AsByte();
                own[y] = Vector256.WidenLower(pixels.ToVector256Unsafe()).AsInt16();
                changes[y] -= own[y];
                sizes += Vector256.Abs(changes[y]);
            }

            float misfit = Vector256.Sum(sizes) / (3 * Block * Block * OtherPaint);
            short share = (short)FastMath.Round(StrokeFilter.Unit * LargestShare * strength / (1 + (misfit * misfit)));
            for (int y = 0; y < Block; y++)
            {
                Words change = ((changes[y] * share) + Vector256.Create<short>(StrokeFilter.Unit / 2)) >> StrokeFilter.UnitBits;
                PremultipliedPaint.Pack(own[y] + change, default).GetLower().StoreUnsafe(ref rows[(y * width) + left]);
            }
        }
    }
}
