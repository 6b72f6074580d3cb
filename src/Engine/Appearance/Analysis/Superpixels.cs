using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Analysis;

/// <summary>SLIC (Achanta et al. 2012) on the six channels of two stacked pictures, so that both are cut alike.</summary>
internal sealed class Superpixels
{
    private const int Wanted = 220, Iterations = 5, SmallestSpacing = 6;

    // The colour distance that counts as much as one spacing.
    private const float Compactness = 60;

    private readonly Image _first, _second;
    private readonly int _columns, _rows;
    private readonly float _perPixel;

    // Each centre is the first picture's colour with x, and the second's with y.
    private readonly (Vector4 First, Vector4 Second)[] _centers;

    public Superpixels(Image first, Image second, Compute compute)
    {
        (_first, _second) = (first, second);
        double spacing = Math.Max(SmallestSpacing, Math.Sqrt((double)first.Size.Area / Wanted));
        (_columns, _rows) = (Math.Max(1, (int)Math.Round(first.Width / spacing)), Math.Max(1, (int)Math.Round(first.Height / spacing)));
        (_perPixel, _centers) = (Compactness / (float)spacing, new (Vector4, Vector4)[_columns * _rows]);
        Labels = new int[first.Size.Area];
        for (int y = 0, i = 0; y < first.Height; y++)
        {
            for (int x = 0, home = y * _rows / first.Height * _columns; x < first.Width; x++)
            {
                Labels[i++] = home + (x * _columns / first.Width);
            }
        }

        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            // Half of the rows place a centre as well as all of them, and only the last labels are kept.
            int rowStep = iteration < Iterations - 1 ? 2 : 1;
            Center();
            compute.ForEachRow(first.Width, (first.Height + rowStep - 1) / rowStep, row => Assign(row * rowStep));
        }
    }

    public int Count => _centers.Length;

    /// <summary>The superpixel of each pixel. One may be empty, or in several pieces.</summary>
    public int[] Labels { get; }

    /// <summary>The superpixel of a pixel, or of the nearest one to the left and above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int At(int x, int y) => Labels[(Math.Min(y, _first.Height - 1) * _first.Width) + Math.Min(x, _first.Width - 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector4 Point(Image image, int i, int position) =>
        PixelVector.Unpack(image.Words()[i]) with { W = position * _perPixel };

    private void Center()
    {
        var sums = new (Vector4 First, Vector4 Second, int Count)[Count];
        for (int y = 0; y < _first.Height; y += 2)
        {
            for (int x = 0, i = y * _first.Width; x < _first.Width; x++, i++)
            {
                ref var sum = ref sums[Labels[i]];
                sum = (sum.First + Point(_first, i, x), sum.Second + Point(_second, i, y), sum.Count + 1);
            }
        }

        for (int i = 0; i < sums.Length; i++)
        {
            if (sums[i].Count > 0)
            {
                _centers[i] = (sums[i].First / sums[i].Count, sums[i].Second / sums[i].Count);
            }
        }
    }

    private void Assign(int y)
    {
        int width = _first.Width, homeRow = y * _rows / _first.Height;
        for (int x = 0, i = y * width; x < width; x++, i++)
        {
            Vector4 first = Point(_first, i, x), second = Point(_second, i, y);
            float least = float.MaxValue;
            for (int row = Math.Max(0, homeRow - 1), home = x * _columns / width; row <= Math.Min(_rows - 1, homeRow + 1); row++)
            {
                for (int center = (row * _columns) + Math.Max(0, home - 1);
                    center <= (row * _columns) + Math.Min(_columns - 1, home + 1); center++)
                {
                    Vector4 a = first - _centers[center].First, b = second - _centers[center].Second, squares = (a * a) + (b * b);
                    float distance = squares.X + squares.Y + squares.Z + squares.W;
                    if (distance < least)
                    {
                        (least, Labels[i]) = (distance, center);
                    }
                }
            }
        }
    }
}
