using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Text;

/// <summary>A glyph's silhouette when it is dragged by some pixels, as in block letters, or only moved, as in a drop shadow.</summary>
internal sealed record Extrusion(Vector2 Shift, bool IsDragged)
{
    public float Length => MathF.Sqrt(FastMath.SquaredLength(Shift));

    /// <summary>Each pixel's distance from the silhouette. A drag is the union of ever more copies, which each pass doubles.</summary>
    public FloatPlane Distances(FloatPlane glyph, Compute compute)
    {
        int passes = IsDragged ? int.Log2(1 + (int)Length) + 1 : 1;
        FloatPlane distances = glyph;
        var planes = new FloatPlane?[2];
        for (int pass = 0; pass < passes; pass++)
        {
            FloatPlane from = distances, to = distances = planes[pass % 2] ??= new(from.Width, from.Height);
            Vector2 shift = Shift * (1 << pass) / ((1 << passes) - 1);
            compute.ForEachRow(from.Width, from.Height, y =>
            {
                ShiftRow(from, shift, y, to.Row(y));
                if (IsDragged)
                {
                    KeepLeast(from.Row(y), to.Row(y));
                }
            });
        }

        return distances;
    }

    /// <summary>One row of the plane, moved. Away from its ends, every pixel has the same four weights.</summary>
    private static void ShiftRow(FloatPlane plane, Vector2 shift, int y, Span<float> row)
    {
        int right = (int)MathF.Floor(-shift.X), down = (int)MathF.Floor(-shift.Y);
        int first = Math.Clamp(-right, 0, row.Length), end = Math.Clamp(row.Length - 1 - right, first, row.Length);
        if (end > first)
        {
            float u = -shift.X - right, v = -shift.Y - down;
            int upper = (FastMath.Clamp(y + down, plane.Height - 1) * row.Length) + first + right;
            int lower = (FastMath.Clamp(y + down + 1, plane.Height - 1) * row.Length) + first + right;
            LinearFilter.WeightedSum<float>(
                plane.Values, [upper, upper + 1, lower, lower + 1], [(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v], row[first..end]);
        }

        row[..first].Fill(plane.Sample(0, y - shift.Y));
        row[end..].Fill(plane.Sample(row.Length - 1, y - shift.Y));
    }

    private static void KeepLeast(ReadOnlySpan<float> others, Span<float> row)
    {
        for (int x = 0; x < row.Length; x += Vector<float>.Count)
        {
            PixelLanes.Store(FastMath.Min(PixelLanes.Load(others, x), PixelLanes.Load(row, x)), row, x);
        }
    }
}
