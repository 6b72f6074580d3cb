using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Text;
using Likewise.Engine.Threads;
using static Likewise.Engine.Glyphs.Faces.CrossSections;

namespace Likewise.Engine.Glyphs.Faces;

/// <summary>
/// Moves a mask's outline, by up to a few pixels, to where the styled picture looks the same all along it. Patches copied along an
/// outline that is off carry ink into the ground and ground into the ink.
/// </summary>
public static class EdgeFit
{
    private const int Rounds = 3, Samples = 400, Choices = (2 * Reach) + 1;

    /// <summary>The pixels along the outline, to either side, that move together.</summary>
    private const int Pooled = 3;

    /// <summary>How many times better a fit must agree than the given outline. Moving sections singly also fits noise, by less.</summary>
    private const float Clearly = 1.6f;

    /// <summary>The agreement of a hard edge, which a glow or a fur never reaches, and that of a faint one.</summary>
    private const float Hard = 2.5f, Faint = 1.5f;

    /// <summary>A move of the whole mask cannot fit noise, so less of a gain is proof.</summary>
    private const float ClearShift = 1.4f;

    /// <summary>The share of the agreement that a move by the whole reach must gain.</summary>
    private const float Inertia = 0.15f;

    /// <summary>The shape of a user's source, fitted if it is plainly off the style's edges. Otherwise it has the same mask.</summary>
    /// <param name="source">A mask of the style's size.</param>
    /// <param name="style">RGBA with straight alpha.</param>
    /// <param name="compute">Threads and cancellation.</param>
    public static GlyphShape Correct(Image source, Image style, Compute compute)
    {
        var (given, picture) = compute.Both(
            () => new GlyphShape(source, compute), () => style.IsOpaqueRgba() ? style : ColorMath.OverUnlikeColor(style.Premultiplied()));
        Image mask = Correct(source, given.SignedDistance, picture, maySwell: false, compute);
        return mask == source ? given : new(mask, compute);
    }

    /// <summary>The same for any four channels that tell face from effect.</summary>
    internal static Image Correct(Image mask, FloatPlane distances, Image picture, bool maySwell, Compute compute)
    {
        CrossSections sections = Sampled(distances, picture, compute);
        Vector2 shift = BestShift(sections, ClearShift);
        if (shift != default && sections.Mean(i => Along(sections, i, shift)).Agreement > Faint
            && Shifted(mask, shift) is var shifted && GlyphMask.HasOutline(shifted))
        {
            // An exact mask that only lies off keeps its corners and straight edges.
            mask = shifted;
            sections = Sampled(new GlyphOutline(mask, compute).SignedDistance, picture, compute);
        }

        Signature given = sections.Mean(_ => 0);
        bool isBeside = !maySwell && StepsToEdge(sections, default) != 0;
        float needed = isBeside ? Faint : MathF.Max(Hard, Clearly * given.Agreement);

        // An outline that stays a curve agrees hardly better than its sections do when each is moved singly.
        if (!isBeside && sections.Mean(i => BestSteps(steps => sections.Likeness(i, steps, given), given)).Agreement < needed)
        {
            return mask;
        }

        Image snapped = Snap(mask, picture, compute);
        float agreement = Sampled(new GlyphOutline(snapped, compute).SignedDistance, picture, compute).Mean(_ => 0).Agreement;
        return agreement > needed ? snapped : mask;
    }

    /// <summary>Fits a mask whether it is off or not.</summary>
    internal static Image Snap(Image mask, Image picture, Compute compute)
    {
        for (int round = 0; round < Rounds && GlyphMask.HasOutline(mask); round++)
        {
            Image moved = Move(new(mask, compute), picture, compute);
            mask = GlyphMask.HasOutline(moved) ? moved : mask;
        }

        return GlyphMask.HasOutline(mask) ? EdgeCoverage.Read(EdgeCoverage.Read(mask, picture, compute), picture, compute) : mask;
    }

    private static Image Shifted(Image mask, Vector2 shift)
    {
        var shifted = Image.Uninitialized(mask.Size, 1);
        for (int y = 0; y < mask.Height; y++)
        {
            Span<byte> from = mask.Row(FastMath.Clamp(y - (int)shift.Y, mask.Height - 1)), to = shifted.Row(y);
            for (int x = 0; x < to.Length; x++)
            {
                to[x] = from[FastMath.Clamp(x - (int)shift.X, from.Length - 1)];
            }
        }

        return shifted;
    }

    private static CrossSections Sampled(FloatPlane distances, Image picture, Compute compute)
    {
        List<int> outline = [];
        float[] values = distances.Values;
        for (int i = 0; i < values.Length; i++)
        {
            if (MathF.Abs(values[i]) < 0.75f)
            {
                outline.Add(i);
            }
        }

        int[] picks = PositionHash.Picks(outline.Count, outline.Count > 0 ? Samples : 0);
        return new(distances, Array.ConvertAll(picks, pick => outline[pick]), picture, compute);
    }

    private static Image Move(GlyphOutline outline, Image picture, Compute compute)
    {
        int[] pixels = outline.Pixels;
        var sections = new CrossSections(outline.SignedDistance, pixels, picture, compute);
        Vector2 shift = BestShift(sections, 1 + Inertia);
        int edge = StepsToEdge(sections, shift);
        Signature signature = sections.Mean(i => Along(sections, i, shift) + edge);
        float[] likeness = new float[pixels.Length * Choices], moves = new float[pixels.Length];
        compute.ForEachRow(8 * Choices, pixels.Length, i =>
        {
            for (int steps = -Reach; steps <= Reach; steps++)
            {
                likeness[(i * Choices) + Reach + steps] = sections.Likeness(i, steps, signature);
            }
        });

        int[][] neighbors = new int[pixels.Length][];
        compute.ForEachRow(8 * Choices, pixels.Length, i =>
        {
            neighbors[i] = Neighbors(pixels, i, picture.Width, sections);
            int expected = Along(sections, i, shift) + edge;
            moves[i] = BestSteps(steps => Mean(neighbors[i], other => likeness[(other * Choices) + Reach + steps]), signature, expected);
        });

        float[] smooth = Array.ConvertAll(neighbors, around => Mean(around, other => moves[other]) / 2);
        var mask = new Image(picture.Width, picture.Height, 1);
        compute.ForEachRow(picture.Width, picture.Height, y =>
        {
            for (int i = y * picture.Width; i < (y + 1) * picture.Width; i++)
            {
                float distance = outline.SignedDistance.Values[i];
                float move = MathF.Abs(distance) < Reach ? smooth[Array.BinarySearch(pixels, outline.Nearest[i])] : 0;
                mask.Pixels[i] = Planes.ToByte(255 * (0.5f + move - distance));
            }
        });
        return mask;
    }

    /// <summary>The sections near one that face the same way, itself among them.</summary>
    private static int[] Neighbors(int[] pixels, int own, int width, CrossSections sections)
    {
        List<int> found = [];
        for (int row = -Pooled; row <= Pooled; row++)
        {
            int middle = pixels[own] + (row * width), first = Array.BinarySearch(pixels, middle - Pooled);
            for (int i = first < 0 ? ~first : first; i < pixels.Length && pixels[i] <= middle + Pooled; i++)
            {
                if (i == own || FastMath.SquaredLength(sections.Outwards[i] - sections.Outwards[own]) < 0.4f)
                {
                    found.Add(i);
                }
            }
        }

        return [.. found];
    }

    private static float Mean(int[] indexes, Func<int, float> valueAt)
    {
        float sum = 0;
        foreach (int index in indexes)
        {
            sum += valueAt(index);
        }

        return sum / indexes.Length;
    }

    private static int BestSteps(Func<int, float> likenessAt, Signature signature, int expected = 0)
    {
        var (best, most) = (0, float.MinValue);
        for (int steps = -Reach; steps <= Reach; steps++)
        {
            float likeness = likenessAt(steps) - (Inertia * signature.Agreement * Math.Abs(steps - expected) / Reach);
            if (likeness > most)
            {
                (best, most) = (steps, likeness);
            }
        }

        return best;
    }

    /// <summary>The move of the whole mask, in pixels, after which its sections agree best.</summary>
    private static Vector2 BestShift(CrossSections sections, float leastGain)
    {
        const int Most = Reach / 2;
        var (best, most) = (Vector2.Zero, leastGain * Agreement(Vector2.Zero));
        for (int y = -Most; y <= Most; y++)
        {
            for (int x = -Most; x <= Most; x++)
            {
                if (Agreement(new(x, y)) is var agreement && agreement > most)
                {
                    (best, most) = (new(x, y), agreement);
                }
            }
        }

        return best;

        float Agreement(Vector2 shift) => sections.Mean(i => Along(sections, i, shift), 1 + (sections.Count / Samples)).Agreement;
    }

    private static int Along(CrossSections sections, int section, Vector2 shift) =>
        FastMath.Round(2 * ((sections.Outwards[section].X * shift.X) + (sections.Outwards[section].Y * shift.Y)));

    /// <summary>
    /// How far out the nearby edge lies, where a tracing is too thick or too thin all round. It is 0 if there is an edge on the other
    /// side too, since an outline may well run down the middle of a line.
    /// </summary>
    private static int StepsToEdge(CrossSections sections, Vector2 shift)
    {
        float[] strengths = StrengthsAt(0);
        int steps = Peak(strengths) - Window;
        float[] opposite = StrengthsAt(-Math.Sign(steps) * Window);
        return Math.Abs(steps) > 1 && opposite[Peak(opposite)] < 0.7f * strengths[steps + Window] ? steps : 0;

        static int Peak(float[] values)
        {
            int peak = 0;
            for (int i = 1; i < values.Length; i++)
            {
                peak = values[i] > values[peak] ? i : peak;
            }

            return peak;
        }

        float[] StrengthsAt(int middle) => sections.Mean(i => Along(sections, i, shift) + middle, 1 + (sections.Count / Samples)).Strengths;
    }
}
