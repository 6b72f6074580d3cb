using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Analysis;

/// <summary>A photo's long, straight edges, such as horizons, posts and trunks, on a picture of moderate size.</summary>
internal sealed class Lines
{
    private const double Area = 150_000;
    private const int Misalignment = 1;

    // A line's response against the mean gradient around it, which is raised so that a flat area's noise has no lines.
    private const float Prominence = 0.85f, Noise = 2;

    private static readonly TurnedFilter Filter = TurnedFilter.Edge(12, 7);

    // For each pixel, a bit for each orientation in which a line runs through it.
    private readonly uint[] _turns;
    private readonly Size _size;

    public Lines(Image photo, Compute compute)
    {
        FloatPlane luminance = Planes.Luminance(Resampler.AtMost(photo, Area, compute), compute);
        FloatPlane busy = Blur.Gaussian(Sobel.Magnitude(luminance, compute), 6, compute);
        (_size, _turns) = (luminance.Size, new uint[luminance.Size.Area]);

        // Even a level line answers on three rows or more, so every second row is enough.
        Filter.Run(luminance, rowStep: 2, compute, (responses, turn, y) => Mark(responses, busy.Row(y), turn, Row(y)));
        for (int y = 1; y < _size.Height; y += 2)
        {
            Row(y - 1).CopyTo(Row(y));
        }

        Span<uint> Row(int y) => _turns.AsSpan(y * _size.Width, _size.Width);
    }

    /// <summary>Around each pixel, the density of the lines that the other photo has too, and of those that it has lost.</summary>
    public (FloatPlane Kept, FloatPlane Lost) Fate(Lines after, Compute compute)
    {
        FloatPlane kept = new(_size.Width, _size.Height), lost = new(_size.Width, _size.Height);
        for (int i = 0; i < _turns.Length; i++)
        {
            if (_turns[i] == 0)
            {
                continue;
            }

            uint nearby = 0;
            for (int near = 0, side = (2 * Misalignment) + 1; near < side * side; near++)
            {
                int other = i + (((near / side) - Misalignment) * _size.Width) + (near % side) - Misalignment;
                nearby |= (uint)other < (uint)_turns.Length ? after._turns[other] : 0;
            }

            FloatPlane fate = (_turns[i] & nearby) != 0 ? kept : lost;
            fate.Values[i] = 1;
        }

        return (Blur.Box(kept, 2, compute), Blur.Box(lost, 2, compute));
    }

    /// <summary>Around each pixel, the share of pixels that lie on a line.</summary>
    public FloatPlane Density(Compute compute)
    {
        var marks = new FloatPlane(_size.Width, _size.Height);
        for (int i = 0; i < _turns.Length; i++)
        {
            marks.Values[i] = _turns[i] != 0 ? 1 : 0;
        }

        // The wider half joins the posts and wires of a fence into one thing.
        FloatPlane near = Blur.Gaussian(marks, 8, compute), wide = Blur.Box(near, 16, compute, marks);
        for (int i = 0; i < _turns.Length; i++)
        {
            near.Values[i] = Math.Min(4 * near.Values[i], (near.Values[i] + wide.Values[i]) / 2);
        }

        return near;
    }

    private static void Mark(ReadOnlySpan<float> responses, ReadOnlySpan<float> busy, int turn, Span<uint> turns)
    {
        for (int x = 0; x < responses.Length; x += Vector<float>.Count)
        {
            Vector<float> least = Prominence * (PixelLanes.Load(busy, x) + new Vector<float>(Noise));
            Vector<int> isLine = Vector.GreaterThan(Vector.Abs(PixelLanes.Load(responses, x)), least);
            PixelLanes.Store(PixelLanes.Load(turns, x) | (isLine & new Vector<int>(1 << turn)), turns, x);
        }
    }
}
