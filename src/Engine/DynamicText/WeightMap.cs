using System.Diagnostics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.DynamicText;

/// <summary>
/// The weights of every target patch at one level (Men et al. 2019, Eq 3): pixels nearer to the outline count more, so what
/// is known there flows outwards. Each patch's weights sum to <see cref="Total"/>, which keeps a vote within 16 bits.
/// </summary>
internal sealed class WeightMap
{
    public const int PatchSize = 5;
    public const int Radius = PatchSize / 2;
    public const int PatchArea = PatchSize * PatchSize;
    public const int Total = 256;

    private const int StepsPerPixel = 8;
    private const int MaxSteps = 3 * StepsPerPixel;

    // A patch's last row is read as eight bytes.
    private const int Slack = 8;

    private readonly byte[] _weights, _innerSides;
    private readonly int[] _steps;
    private readonly int _stepsStride;

    /// <summary>For the level that is so many halvings below the distances' size, with base γ.</summary>
    public WeightMap(FloatPlane distance, int halvings, double bias, Compute compute)
    {
        Size = distance.Size.Halved(halvings);
        _stepsStride = Size.Width + (2 * Radius);
        _steps = new int[_stepsStride * (Size.Height + (2 * Radius))];
        for (int y = -Radius, i = 0, center = (1 << halvings) / 2; y < Size.Height + Radius; y++)
        {
            Span<float> row = distance.Row(Math.Clamp((y << halvings) + center, 0, distance.Height - 1));
            for (int x = -Radius; x < Size.Width + Radius; x++)
            {
                _steps[i++] = (int)(row[Math.Clamp((x << halvings) + center, 0, row.Length - 1)] * StepsPerPixel) >> halvings;
            }
        }

        int[] powers = new int[(2 * MaxSteps) + 1];
        for (int i = 0; i < powers.Length; i++)
        {
            powers[i] = (int)Math.Round(1024 * Math.Pow(bias, (double)(MaxSteps - i) / StepsPerPixel));
        }

        _weights = LargeArray.Uninitialized<byte>(checked((int)(Size.Area * PatchArea) + Slack));
        _innerSides = new byte[Size.Area];
        compute.ForEachRow(Size.Width, Size.Height, y =>
        {
            Fill(powers, y);
            FindInnerSides(y);
        });
    }

    public Size Size { get; }

    /// <summary>A patch's weights row by row, and whatever follows them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Of(int x, int y) => _weights.AsSpan(((y * Size.Width) + x) * PatchArea, PatchArea + Slack);

    /// <summary>
    /// For each pixel of a row, a bit for its neighbour nearest to the outline: 1, 2, 4 or 8 for left, above, right or below, and 0 if
    /// none is nearer than itself.
    /// </summary>
    public ReadOnlySpan<byte> InnerSides(int y) => _innerSides.AsSpan(y * Size.Width, Size.Width);

    private void FindInnerSides(int y)
    {
        ReadOnlySpan<int> neighbors = [-1, -_stepsStride, 1, _stepsStride];
        for (int x = 0, at = ((y + Radius) * _stepsStride) + Radius; x < Size.Width; x++, at++)
        {
            for (int side = 0, nearest = _steps[at]; side < neighbors.Length; side++)
            {
                if (_steps[at + neighbors[side]] < nearest)
                {
                    (nearest, _innerSides[(y * Size.Width) + x]) = (_steps[at + neighbors[side]], (byte)(1 << side));
                }
            }
        }
    }

    private unsafe void Fill(int[] powers, int y)
    {
        Debug.Assert(y >= 0 && y < Size.Height && powers.Length == (2 * MaxSteps) + 1);
        int* raw = stackalloc int[PatchArea];
        fixed (int* steps = _steps, power = &powers[MaxSteps])
        fixed (byte* all = _weights)
        {
            for (int x = 0; x < Size.Width; x++)
            {
                int* row = steps + (y * _stepsStride) + x;
                int own = row[(Radius * _stepsStride) + Radius], sum = 0;
                for (int i = 0; i < PatchArea; row += _stepsStride)
                {
                    for (int dx = 0; dx < PatchSize; dx++)
                    {
                        sum += raw[i++] = power[Math.Clamp(row[dx] - own, -MaxSteps, MaxSteps)];
                    }
                }

                // Rounding the running sum leaves no remainder, and every pixel keeps a weight of at least 1.
                byte* weights = all + (((y * Size.Width) + x) * PatchArea);
                long scale = (((long)Total - PatchArea) << 32) / sum, running = 1L << 31;
                for (int i = 0, given = 0; i < PatchArea; i++)
                {
                    int due = (int)((running += raw[i] * scale) >> 32);
                    (weights[i], given) = ((byte)(1 + due - given), due);
                }
            }
        }
    }
}
