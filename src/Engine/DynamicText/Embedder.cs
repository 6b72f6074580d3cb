using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelVector;
using static Likewise.Engine.Pixels.Transparency;

namespace Likewise.Engine.DynamicText;

public enum Blend
{
    /// <summary>The effect's gradients are set into the background, whose light it takes on.</summary>
    Poisson,

    /// <summary>The effect is cut out and laid on top, in its own colours.</summary>
    Matte,
}

/// <summary>
/// Sets result frames into a background (Men et al. 2019, section 3.6). The guidance field (Pérez et al. 2003) is the gradient of the
/// frame less the example's ground, plus the background's own gradient as far as the effect leaves it uncovered. Region and cover are
/// the same in all frames, so the equation is solved once for each background, and what is still stays still.
/// </summary>
public sealed class Embedder
{
    /// <summary>The difference from the ground at which an opaque example's effect hides what is behind it.</summary>
    private const float Solid = 96;

    private const int Faint = 4;

    private readonly bool _hasAlpha;
    private readonly Image _ground;
    private readonly Image _extent;
    private readonly Image _region;
    private readonly PoissonSolver? _solver;
    private readonly (int X, int Y) _corner;

    /// <summary>The part of a result frame that lies on the canvas.</summary>
    private readonly (int Left, int Top, Size Size) _shown;
    private Image? _background;

    /// <summary>
    /// The result goes on backgrounds of the size <paramref name="canvas"/>, in the middle or with its top left at
    /// <paramref name="corner"/>. What reaches over an edge is cut off.
    /// </summary>
    public Embedder(
        Animation animation, Figure source, Animator animator, Size canvas, Blend blend, Compute compute, (int X, int Y)? corner = null)
    {
        var (width, height) = animator.Size;
        var (x, y) = corner ?? ((canvas.Width - width) / 2, (canvas.Height - height) / 2);
        (_hasAlpha, _corner) = (animation.IsTransparent, (Math.Max(0, x), Math.Max(0, y)));
        var shown = new Size(Math.Min(canvas.Width, x + width) - _corner.X, Math.Min(canvas.Height, y + height) - _corner.Y);
        _shown = (_corner.X - x, _corner.Y - y, shown);

        // The ground goes through the same matches as the frames, so its patchwork cancels out.
        Image ground = animation.FindGround(IsClearOf(source), compute);
        (_ground, _extent) = (Rendered(ground), Rendered(Extent(animation, ground, source)));
        _region = Morphology.Dilate(PixelMask.Where(shown, i => _extent.Pixels[i * Image.Rgba] > Faint), 2);
        if (blend == Blend.Poisson)
        {
            _solver = new(PixelMask.Where(shown, i => _region.Pixels[i] != 0 && !shown.IsAtEdge(i)));
        }

        Image Rendered(Image picture)
        {
            var result = Image.Uninitialized(animator.Size);
            animator.Render(picture, result, compute);
            return result.Crop(_shown.Left, _shown.Top, shown);
        }
    }

    public static long EstimateMemory(Size source, Size target, Size canvas) => (70 * (source.Area + target.Area)) + (12 * canvas.Area);

    /// <summary>Takes the background of the frames to come: four channels of the canvas's size, which must not change meanwhile.</summary>
    public void SetBackground(Image background, Compute compute)
    {
        _background = background;
        byte[] extent = _extent.Pixels;
        Func<int, int, float> cover = (pixel, other) => Math.Max(extent[(pixel * Image.Rgba) + 1], extent[(other * Image.Rgba) + 1]) / 255f;
        if (_solver is not null)
        {
            Image behind = background.Crop(_corner.X, _corner.Y, _region.Size);
            _solver.Solve((x, y) => PoissonSolver.Pull(behind, x, y, cover), compute);
        }
    }

    /// <summary>Fills <paramref name="canvas"/> with the background and a frame of the result.</summary>
    public void Embed(Image frame, Image canvas, Compute compute)
    {
        (_background ?? throw new InvalidOperationException("No background is set.")).Pixels.CopyTo(canvas.Pixels, 0);
        var (left, top, (width, height)) = _shown;
        compute.ForEachRow(width / 4, height, y =>
        {
            Span<uint> from = frame.Words(top + y).Slice(left, width), to = canvas.Words(_corner.Y + y)[_corner.X..];
            if (_solver is null)
            {
                LayRow(from, y, to);
            }
            else
            {
                CloneRow(from, y, _solver, to);
            }
        });
    }

    /// <summary>Takes the example's ground out of a frame of the result, in place, which leaves the effect with a soft alpha.</summary>
    public void Lift(Image frame, Compute compute)
    {
        if (_hasAlpha)
        {
            return;
        }

        compute.ForEachRow(frame.Width / 4, frame.Height, y =>
        {
            Span<uint> row = frame.Words(y), grounds = _ground.Words(y);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = _region[x, y] != 0 ? Pack(Lifted(Unpack(row[x]), Unpack(grounds[x]), _extent[x, y, 2] / 255f)) : 0;
            }

            Unpremultiply(frame.Row(y));
        });
    }

    /// <summary>Ink is solid wherever it shows at all. Around it the effect is as clear as it can be, like flame or spray.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector4 Lifted(Vector4 color, Vector4 ground, float ink)
    {
        float contrast = Matte.Contrast(color, ground);
        float alpha = MathF.Max(Matte.LeastAlpha(color, ground), ink * MathF.Min(1, 2 * contrast / Solid));
        return Matte.Paint(color, ground, MathF.Min(1, alpha) * Matte.Ramp(contrast, Faint, 2 * Animation.Noise));
    }

    /// <summary>Still glows and shadows lie near a glyph. A doodle's ground is the colour that fills most of its edge.</summary>
    private static Func<int, bool> IsClearOf(Figure source)
    {
        float[] distances = source.Distance.Values;
        int[] edge = [.. Enumerable.Range(0, distances.Length).Where(source.Size.IsAtEdge)];
        int[] tried = [.. edge.Where((_, i) => i % ((edge.Length / 32) + 1) == 0)];
        int outside = tried.MaxBy(pixel => tried.Count(other => IsLike(pixel, other)));
        float clearance = MathF.Min(0.15f * source.Size.ShortSide, 0.5f * edge.Max(i => distances[i]));
        return i => distances[i] >= clearance && !source.IsInk(i) && (source.Mask is not null || IsLike(i, outside));

        bool IsLike(int pixel, int other) => source.Mismatch(pixel, source, other) < Doodle.ColorGap;
    }

    /// <summary>
    /// Red is how far a pixel ever departs from the ground, green how much of it the effect covers on average, and blue its ink.
    /// </summary>
    private static Image Extent(Animation animation, Image ground, Figure source)
    {
        var extent = new Image(ground.Width, ground.Height);
        bool hasAlpha = animation.IsTransparent;
        for (int i = 0, at = 0; at < extent.Pixels.Length; i++, at += Image.Rgba)
        {
            extent.Pixels[at] = (byte)Math.Max(
                Animation.Contrast(animation.Least, ground, i), Animation.Contrast(animation.Most, ground, i));
            extent.Pixels[at + 1] = (byte)Math.Min(255, Animation.Contrast(animation.Mean, ground, i) * (hasAlpha ? 1 : 255 / Solid));
            (extent.Pixels[at + 2], extent.Pixels[at + 3]) = (source.Mask?.Pixels[i] ?? byte.MaxValue, byte.MaxValue);
        }

        return extent;
    }

    private void LayRow(ReadOnlySpan<uint> frame, int y, Span<uint> canvas)
    {
        ReadOnlySpan<uint> grounds = _ground.Words(y);
        ReadOnlySpan<byte> region = _region.Row(y), extent = _extent.Row(y);
        for (int x = 0; x < frame.Length; x++)
        {
            if (region[x] == 0 || frame[x] == grounds[x])
            {
                continue;
            }

            Vector4 pixel = Unpack(frame[x]), behind = Unpack(canvas[x]);
            Vector4 paint = _hasAlpha ? Premultiplied(pixel) : Lifted(pixel, Unpack(grounds[x]), extent[(x * Image.Rgba) + 2] / 255f);
            canvas[x] = Pack(behind.W == byte.MaxValue ? Over(paint, behind) : Straight(Over(paint, Premultiplied(behind))));
        }
    }

    private void CloneRow(ReadOnlySpan<uint> frame, int y, PoissonSolver solver, Span<uint> canvas)
    {
        ReadOnlySpan<uint> grounds = _ground.Words(y);
        for (int x = 0; x < frame.Length; x++)
        {
            if (_region[x, y] == 0)
            {
                continue;
            }

            Vector4 pixel = Premultiplied(Unpack(frame[x])), ground = Unpack(grounds[x]), behind = Unpack(canvas[x]);
            float hidden = _hasAlpha ? pixel.W / 255 : MathF.Min(1, Matte.Contrast(pixel, ground) / Solid);
            Vector4 color = pixel - ground + Premultiplied((behind + solver[x, y]) with { W = behind.W });
            float alpha = (255 * hidden) + ((1 - hidden) * behind.W);
            canvas[x] = Pack(Straight(color with { W = alpha }));
        }
    }
}
