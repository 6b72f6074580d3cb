using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Color;

/// <summary>
/// Locally affine colour transfer (Okura et al. 2015, Eq 3). The picture is cut into cells, and each patch covers the four
/// cells around one corner. The best output for given maps is the mean of the patches over a pixel, which leaves a linear
/// system in the maps alone. It needs only each cell's colour moments, so its size does not grow with the picture.
/// </summary>
internal sealed class LocalColorTransfer
{
    private const int CellsAcross = 72;

    // The paper's λ is taken to be for 5x5 patches on every pixel of a picture about 1200 wide. The variance of a pixel's
    // offset from its patches' centres is 2 there, and a quarter of a cell squared here.
    private const float LambdaPerCell = 1200f / CellsAcross * (1200f / CellsAcross) / 4 / 2;

    private const float MostDoubt = 0.97f, HueLevels = 16, HueKept = 0.3f;

    private readonly int _columns, _rows;
    private readonly AffineMap[] _maps;

    /// <param name="input">The picture to recolour, RGBA, at any resolution that shows its texture.</param>
    /// <param name="wanted">The colours that its matches have in the exemplar.</param>
    /// <param name="doubt">From 0 to 1, of the same size: where those colours are of new texture, and must not tint its
    /// surroundings.</param>
    /// <param name="fit">How closely to follow them.</param>
    /// <param name="compute">Threads.</param>
    public LocalColorTransfer(Image input, Image wanted, FloatPlane? doubt, ColorFit fit, Compute compute)
    {
        double side = Math.Max(2, Math.Sqrt(input.Size.Area) / CellsAcross);
        (_columns, _rows) = (Math.Max(1, (int)(input.Width / side)), Math.Max(1, (int)(input.Height / side)));
        var cells = new CellMoments[_columns * _rows];
        compute.For(_rows, row => Measure(input, wanted, doubt, row, cells));

        // Matches agree in colour but not in grain, so a plain fit would flatten all shading. Each map is therefore pulled
        // hard towards keeping it, dimmed as the whole scene is, and gently towards keeping a little of the hue's variation.
        Vector4 before = default, after = default, gray = new(1, 1, 1, 0);
        foreach (CellMoments cell in cells)
        {
            (before, after) = (before + cell.Trusted.Constant, after + cell.Wanted.Constant);
        }

        static float Brightness(Vector4 sum) => sum.X + sum.Y + sum.Z + (3.1f * sum.W);
        float light = Math.Clamp(1.25f * Brightness(after) / Brightness(before), 0.2f, 1);
        AffineMap shading = AffineMap.Outer(gray / 3, gray);
        AffineMap hue = new AffineMap(Vector4.UnitX, Vector4.UnitY, Vector4.UnitZ, default) + (shading * -1);
        (shading, hue) = (shading * (fit.Shading * fit.Shading / (128 * 128)), hue * (HueLevels * HueLevels / (128 * 128)));
        _maps = MapSolver.Solve(
            cells, _columns, 1 / (fit.Lambda * LambdaPerCell), shading + hue, (shading + (hue * HueKept)) * light, compute);
    }

    /// <summary>Recolours the input, at any resolution. Alpha stays.</summary>
    public Image Apply(Image input, Compute compute)
    {
        var output = Image.Uninitialized(input.Size);
        compute.ForRows(input.Width, input.Height, (first, end) =>
        {
            var between = new AffineMap[_columns + 1];
            for (int y = first; y < end; y++)
            {
                float down = (y + 0.5f) * _rows / input.Height;
                for (int column = 0, above = (int)down * between.Length; column < between.Length; column++)
                {
                    between[column] =
                        (_maps[above + column] * ((int)down + 1 - down)) + (_maps[above + between.Length + column] * (down - (int)down));
                }

                ApplyRow(between, input.Words(y), output.Words(y));
            }
        });
        return output;
    }

    // Centred and scaled to about ±1, which keeps the system well conditioned.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector4 ColorOf(uint pixel) => (PixelVector.Unpack(pixel | 0xFF00_0000) - new Vector4(127)) * (1f / 128);

    private static void ApplyRow(AffineMap[] maps, ReadOnlySpan<uint> input, Span<uint> output)
    {
        float step = (maps.Length - 1f) / input.Length;
        for (int x = 0; x < input.Length; x++)
        {
            float across = (x + 0.5f) * step;
            int column = FastMath.Truncate(across);
            Vector4 color = ColorOf(input[x]), left = maps[column].Of(color);
            Vector4 mapped = ((left + ((maps[column + 1].Of(color) - left) * (across - column))) * 128) + new Vector4(127.5f);
            output[x] = (PixelVector.Narrow(PixelVector.Levels(mapped.AsVector128())) & 0xFF_FFFF) | (input[x] & 0xFF00_0000);
        }
    }

    private void Measure(Image input, Image wanted, FloatPlane? doubt, int row, CellMoments[] cells)
    {
        ReadOnlySpan<uint> from = input.Words(), to = wanted.Words();
        int top = row * input.Height / _rows, bottom = (row + 1) * input.Height / _rows;
        for (int column = 0; column < _columns; column++)
        {
            int left = column * input.Width / _columns, right = (column + 1) * input.Width / _columns;
            AffineMap all = default, trusted = default, product = default;
            for (int y = top; y < bottom; y++)
            {
                for (int i = (y * input.Width) + left; i < (y * input.Width) + right; i++)
                {
                    // What cannot be seen hardly counts.
                    Vector4 color = ColorOf(from[i]), seen = color * ((int)(from[i] >> 24) + 1);
                    Vector4 weighted = doubt is null ? seen : seen * (1 - (MostDoubt * doubt.Values[i]));
                    all += AffineMap.Outer(seen, color);
                    trusted += AffineMap.Outer(weighted, color);
                    product += AffineMap.Outer(weighted, ColorOf(to[i]));
                }
            }

            float scale = 1f / (256 * (right - left) * (bottom - top));
            cells[(row * _columns) + column] = new(all * scale, trusted * scale, product * scale);
        }
    }
}
