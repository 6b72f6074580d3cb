using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Appearance.Materials;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Color;

/// <summary>
/// A recolouring as an affine map of colours for each small window (Okura et al. 2015, Eq 3, with the windows fitted apart as in the
/// guided filter of He et al. 2010). That carries it to any resolution, evens out noise, and gives a pixel that mixes leaf and sky the
/// same mixture of their new colours.
/// </summary>
internal sealed class LocalMaps
{
    private const int Cell = 2;

    // Where a window's colours vary by fewer levels than this, its map falls back on keeping detail as it is.
    private const float Noise = 2.5f;

    // The change, in levels, under which half of that detail is kept: snow must not show the green noise of the lawn.
    private const float HalvingChange = 70;

    private readonly Size _grid;
    private readonly AffineMap[] _maps;

    /// <summary>Both pictures are RGBA, of one size.</summary>
    public LocalMaps(Image before, Image after, Compute compute)
    {
        _grid = new(Math.Max(1, before.Width / Cell), Math.Max(1, before.Height / Cell));
        _maps = new AffineMap[_grid.Area];
        var cells = new Moments[_grid.Area];
        compute.ForEachRow(before.Width * Cell, _grid.Height, row => Measure(before, after, row, cells));
        compute.ForEachRow(before.Width * Cell, _grid.Height, row => Fit(cells, row));
    }

    /// <summary>Recolours the first picture, at any resolution. Alpha stays.</summary>
    public Image Apply(Image picture, Compute compute)
    {
        var output = Image.Uninitialized(picture.Size);
        compute.ForRows(picture.Width, picture.Height, (first, end) =>
        {
            var between = new AffineMap[_grid.Width + 1];
            for (int y = first; y < end; y++)
            {
                float down = Math.Max(0, ((y + 0.5f) * _grid.Height / picture.Height) - 0.5f);
                int above = (int)down * _grid.Width, below = Math.Min((int)down + 1, _grid.Height - 1) * _grid.Width;
                for (int column = 0; column < _grid.Width; column++)
                {
                    between[column] = (_maps[above + column] * ((int)down + 1 - down)) + (_maps[below + column] * (down - (int)down));
                }

                between[^1] = between[^2];
                ApplyRow(between, picture.Words(y), output.Words(y));
            }
        });
        return output;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector4 ColorOf(uint pixel) => AffineMap.Centered(PixelVector.Unpack(pixel));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Moments Tent(in Moments first, in Moments middle, in Moments last) => first + middle + middle + last;

    private static void ApplyRow(AffineMap[] maps, ReadOnlySpan<uint> input, Span<uint> output)
    {
        float step = (maps.Length - 1f) / input.Length;
        for (int x = 0; x < input.Length; x++)
        {
            float across = FastMath.Max(0, ((x + 0.5f) * step) - 0.5f);
            int column = FastMath.Truncate(across);
            Vector4 color = ColorOf(input[x]), left = maps[column].Of(color);
            Vector4 mapped = AffineMap.Levels(left + ((maps[column + 1].Of(color) - left) * (across - column)));
            output[x] = (PixelVector.Pack(mapped) & 0xFF_FFFF) | (input[x] & 0xFF00_0000);
        }
    }

    private void Measure(Image before, Image after, int row, Moments[] cells)
    {
        ReadOnlySpan<uint> from = before.Words(), to = after.Words();
        int top = row * before.Height / _grid.Height, bottom = (row + 1) * before.Height / _grid.Height;
        for (int column = 0; column < _grid.Width; column++)
        {
            int left = column * before.Width / _grid.Width, right = (column + 1) * before.Width / _grid.Width;
            Moments sums = default;
            for (int y = top; y < bottom; y++)
            {
                for (int i = (y * before.Width) + left; i < (y * before.Width) + right; i++)
                {
                    // What cannot be seen hardly counts.
                    sums += Moments.Of(ColorOf(from[i]), ColorOf(to[i]), (int)(from[i] >> 24) + 1);
                }
            }

            cells[(row * _grid.Width) + column] = sums;
        }
    }

    // A window is a cell and its eight neighbours, weighted 1, 2, 1 both ways.
    private void Fit(Moments[] cells, int row)
    {
        int above = Math.Max(0, row - 1) * _grid.Width, own = row * _grid.Width, below = Math.Min(_grid.Height - 1, row + 1) * _grid.Width;
        Moments middle = Tent(cells[above], cells[own], cells[below]), left = middle;
        for (int column = 0; column < _grid.Width; column++)
        {
            int next = Math.Min(_grid.Width - 1, column + 1);
            Moments right = Tent(cells[above + next], cells[own + next], cells[below + next]);
            Moments window = Tent(left, middle, right);
            float change = Traits.Square((window.MeanAfter - window.MeanBefore) * (128 / HalvingChange));
            _maps[own + column] = window.Fit(AffineMap.Identity * (1 / (1 + change)), Noise);
            (left, middle) = (middle, right);
        }
    }
}
