using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Painting;
using Likewise.Engine.Video.Tracking;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Likewise.Engine.Video.Look;

/// <summary>
/// Redraws what no match fits. It takes away the look of the key's frame at the match and adds the look of this frame, pixel by pixel
/// at full size, so that outlines and lettering follow the clip while the strokes that the look does not explain stay as they are.
/// </summary>
/// <param name="look">The key's. The stronger it is, the better the matches that it redraws.</param>
/// <param name="weight">The largest share of the difference to add.</param>
/// <param name="cells">The size of the lattice.</param>
/// <param name="scale">Pixels of the frame to one of the footage.</param>
internal sealed class LookPainter(KeyLook look, float weight, Size cells, int scale)
{
    public const float LeastRedrawnError = StrongGoodMatch * StrongGoodMatch;

    private const int Tile = LookFeatures.Tile, Lanes = EightPixels.Count;

    // The root of a match's error at which redrawing begins, for the strongest look and the weakest. At twice that it is complete.
    // Better matches keep the key's paint, which is steadier.
    private const float StrongGoodMatch = 7;
    private const float WeakGoodMatch = 16;

    /// <summary>In levels: how far redrawn paint may pass the look, which leaves room for the grain of the strokes.</summary>
    private const float StrokeRoom = 6;

    private readonly float _perGoodMatch = 1 / FastMath.Lerp(WeakGoodMatch, StrongGoodMatch, look.Strength);
    private readonly FloatPlane _errors = new(cells.Width, cells.Height), _smooth = new(cells.Width, cells.Height);
    private readonly FloatPlane _shares = FloatPlane.Padded(cells);
    private readonly ConcurrentBag<Room> _rooms = [];

    /// <summary>Paints the strokes, and redraws them tile by tile.</summary>
    /// <param name="field">The frame's matches.</param>
    /// <param name="painter">Paints from them.</param>
    /// <param name="strokes">The key, and the whole canvas.</param>
    /// <param name="rendering">See <see cref="LookRendering"/>.</param>
    /// <param name="picture">The frame.</param>
    /// <param name="compute">The threads to use.</param>
    public void Paint(AnchorField field, AnchorPainter painter, Coat strokes, KeySampler rendering, Image picture, Compute compute)
    {
        FindShares(field, compute);
        compute.For(picture.Size.InSquares(Tile).Height, row =>
        {
            Room room = _rooms.TryTake(out Room? spare) ? spare : new();
            for (int left = 0, top = row * Tile, bottom = Math.Min(picture.Height, top + Tile); left < picture.Width; left += Tile)
            {
                int right = Math.Min(picture.Width, left + Tile);
                if (!IsNeeded(left, top))
                {
                    painter.Paint([strokes], left, top, right, bottom);
                    continue;
                }

                painter.Paint([strokes, new(rendering, room.Matched, left, top, IsTinted: false)], left, top, right, bottom);
                room.Features.Load(picture, field.Exposure, left, top);
                RedrawTile(room, strokes.Canvas, left, top);
            }

            _rooms.Add(room);
        });
    }

    /// <summary>
    /// Moves paint by the change in the look, but hardly past the look itself nor away from it: that would be the model's error at the
    /// match, and show as specks.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Shift(Floats paint, Floats change, Floats gap, Floats share)
    {
        Floats room = Vector256.Create(StrokeRoom);
        change = FastMath.Clamp(change, FastMath.Min(gap - room, default), FastMath.Max(gap + room, default));
        return paint + (change * share);
    }

    /// <summary>From one colour to the look's: all of the way in brightness, and in hue as far as the look can tell it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ColorLanes Towards(in ColorLanes wanted, Floats trust, in ColorLanes from, float hueShare)
    {
        Floats red = (wanted.Red * trust) - from.Red, green = (wanted.Green * trust) - from.Green, blue = (wanted.Blue * trust) - from.Blue;
        Floats gray = (red + green + green + blue) * ((1 - hueShare) / 4);
        return new(gray + (red * hueShare), gray + (green * hueShare), gray + (blue * hueShare));
    }

    private void FindShares(AnchorField field, Compute compute)
    {
        compute.ForEachRow(cells.Width, cells.Height, row =>
        {
            Span<Anchor> anchors = field.Row(row);
            Span<float> errors = _errors.Row(row);
            for (int column = 0; column < errors.Length; column++)
            {
                errors[column] = FastMath.Min(MathF.Sqrt(anchors[column].Error) * _perGoodMatch, 6);
            }
        });
        Blur.Gaussian(_errors, 1, compute, _smooth);
        compute.ForEachRow(cells.Width, cells.Height, row =>
        {
            Span<float> errors = _smooth.Row(row), shares = _shares.Row(row);
            for (int column = 0; column < errors.Length; column++)
            {
                shares[column] = weight * FastMath.Clamp(errors[column] - 1, 0, 1);
            }

            _shares.ExtendRow(row);
        });
    }

    /// <summary>A pixel's place in lattice steps.</summary>
    private float Place(int pixel) => FastMath.Max(0, ((pixel + 0.5f) / (AnchorField.Step * scale)) - 0.5f);

    private bool IsNeeded(int left, int top)
    {
        int first = Math.Min((int)Place(left), cells.Width - 1), last = Math.Min((int)Place(left + Tile - 1) + 1, cells.Width - 1);
        for (int row = (int)Place(top); row <= Math.Min((int)Place(top + Tile - 1) + 1, cells.Height - 1); row++)
        {
            foreach (float share in _shares.Row(row)[first..(last + 1)])
            {
                if (share > 0)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private void RedrawTile(Room room, Image canvas, int left, int top)
    {
        Span<float> above = stackalloc float[Tile], below = stackalloc float[Tile];
        Span<float> places = stackalloc float[Tile];
        for (int x = 0; x < Tile; x++)
        {
            places[x] = Place(left + x);
        }

        Span<uint> line = stackalloc uint[Tile];
        for (int y = 0, loaded = -2, width = Math.Min(Tile, canvas.Width - left); y < Math.Min(Tile, canvas.Height - top); y++)
        {
            float place = Place(top + y);
            for (loaded = Math.Max(loaded, (int)place - 2); loaded < (int)place; loaded++)
            {
                below.CopyTo(above);
                ReadOnlySpan<float> shares = _shares.Row(Math.Min(loaded + 2, cells.Height - 1));
                for (int x = 0; x < Tile; x++)
                {
                    int before = Math.Min(FastMath.Truncate(places[x]), shares.Length - 1);
                    below[x] = FastMath.Lerp(shares[before], shares[Math.Min(before + 1, shares.Length - 1)], places[x] - before);
                }
            }

            Span<uint> paint = canvas.Words(top + y).Slice(left, width);
            paint.CopyTo(line);
            for (int x = 0; x < width; x += Lanes)
            {
                Floats upper = Vector256.Create<float>(above[x..]);
                Floats share = upper + ((Vector256.Create<float>(below[x..]) - upper) * (place - loaded));
                if (share != default)
                {
                    room.Features.Read(x, y, out FeatureLanes features);
                    Vector256<int> matched = Vector256.Create<uint>(room.Matched.Words(y)[x..]).AsInt32();
                    Vector256<int> own = Vector256.Create<uint>(line[x..]).AsInt32();
                    ColorLanes wanted = look.Model.Predict(features), had = new(matched), color = new(own);
                    Floats trust = ColorLanes.Alpha(matched) * (1f / 255);
                    ColorLanes change = Towards(wanted, trust, had, look.HueShare), gap = Towards(wanted, trust, color, look.HueShare);
                    new ColorLanes(
                        Shift(color.Red, change.Red, gap.Red, share),
                        Shift(color.Green, change.Green, gap.Green, share),
                        Shift(color.Blue, change.Blue, gap.Blue, share)).Pack(ColorLanes.Alpha(own)).AsUInt32().CopyTo(line[x..]);
                }
            }

            line[..width].CopyTo(paint);
        }
    }

    /// <summary>What one thread works in.</summary>
    private sealed class Room
    {
        public LookFeatures Features { get; } = new();

        public Image Matched { get; } = new(Tile, Tile);
    }
}
