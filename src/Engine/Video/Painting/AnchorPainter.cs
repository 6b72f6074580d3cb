using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Video.Tracking;
using Words = System.Runtime.Intrinsics.Vector256<short>;

namespace Likewise.Engine.Video.Painting;

/// <summary>A picture that lies over the key, and where to paint it.</summary>
/// <param name="Sampler">The picture.</param>
/// <param name="Canvas">The frame, or a part of it.</param>
/// <param name="Left">The canvas's place in the frame.</param>
/// <param name="Top">The same, down.</param>
/// <param name="IsTinted">Whether the anchors' tints are added.</param>
internal readonly record struct Coat(KeySampler Sampler, Image Canvas, int Left, int Top, bool IsTinted);

/// <summary>
/// Paints part of a frame from its anchors. Where a vote would average overlapping patches, and blur them wherever they disagree
/// by a fraction of a pixel, this averages their places and reads the key once. Colours are voted on only across seams.
/// </summary>
/// <param name="dabs">The anchors.</param>
/// <param name="guide">Weighs the votes.</param>
/// <param name="scale">Pixels of the key and the frame to one of the footage.</param>
/// <param name="seen">See <see cref="Blender.EarlySeen"/>. Where strokes do not show, a cell is one rigid piece. Null if all do.</param>
internal readonly unsafe struct AnchorPainter(DabGrid dabs, SeamGuide guide, int scale, Image? seen = null)
{
    private const int Block = KeySampler.Block;

    /// <summary>The largest square that is read at once. A part to paint begins on a multiple of it.</summary>
    public const int LargestSquare = 16;

    /// <summary>The change of offset over a square, in pixels, that keeps each pixel within a third of one of its place.</summary>
    private const float RigidBelow = 0.8f;

    private const int CellsAhead = 4;

    // Tints are interpolated in sixteenths of a lattice step.
    private const int TintBits = 4;

    // A cell's side in pixels; then a pixel's size, and the place of a cell's first pixel, in lattice steps.
    private readonly int _side = AnchorField.Step * scale;
    private readonly float _perPixel = 1f / (AnchorField.Step * scale);
    private readonly float _start = ((0.5f / scale) - 0.5f) / AnchorField.Step;

    /// <summary>Fills a part of the frame with premultiplied pixels, in each coat. Their seams are weighed once.</summary>
    [SkipLocalsInit]
    public void Paint(ReadOnlySpan<Coat> coats, int left, int top, int right, int bottom)
    {
        Words* rows = stackalloc Words[LargestSquare * LargestSquare / Block];
        Piece* pieces = stackalloc Piece[SeamMixer.MostPieces];
        Unsafe.SkipInit(out SeamMixer mixer);
        int shift = int.Log2(_side);
        Cell cell = default;
        Span<bool> isPainted = stackalloc bool[_side < Block ? (right - left) / Block : 0];
        for (int row = top >> shift; row << shift < bottom; row++)
        {
            if (row % 2 == 0)
            {
                PaintQuads(coats, left / _side, row, (row << shift) + Block <= bottom, isPainted, rows);
            }

            ReadOnlySpan<long> upperTints = dabs.Tints(row), lowerTints = dabs.Tints(row + 1);
            (cell.Top, cell.Bottom) = (Math.Max(row << shift, top), Math.Min((row + 1) << shift, bottom));
            ReadOnlySpan<byte> shown = seen is null ? [] : seen.Row(Math.Min(row >> 1, seen.Height - 1));
            uint seams = 0;
            for (int column = left >> shift, done = 0; column << shift < right; column++, done++)
            {
                seams = done % EightPixels.Count == 0 ? dabs.Seams(column, row) : seams >> 1;
                if (done / 2 < isPainted.Length && isPainted[done / 2])
                {
                    continue;
                }

                cell.Tints = Vector256.Create(Vector128.Create(upperTints[(column + 1)..]), Vector128.Create(lowerTints[(column + 1)..]));
                (cell.Left, cell.Right) = (Math.Max(column << shift, left), Math.Min((column + 1) << shift, right));
                if (_side >= 2 * Block && (column + CellsAhead) << shift < right)
                {
                    Fetch(coats, column + CellsAhead, row);
                }

                bool isRough = column >> 1 < shown.Length && shown[column >> 1] == 0;
                if ((seams & 1) != 0 && !isRough)
                {
                    mixer.Collect(dabs, column, row, 0.5f - (_perPixel / 2), cell.Tints != default);
                    PaintSeam(coats, cell, mixer, pieces, rows);
                    continue;
                }

                Vector128<float> x = DabGrid.Corners(dabs.X, column, row), y = DabGrid.Corners(dabs.Y, column, row);
                if (isRough)
                {
                    x = Vector128.Create(x.ToScalar());
                    y = Vector128.Create(y.ToScalar());
                }

                foreach (ref readonly Coat coat in coats)
                {
                    PaintWhole(coat, cell, x, y, rows);
                }
            }
        }
    }

    /// <summary>Writes the top left square of a block, as far as the canvas goes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Words* rows, int side, in Coat coat, int left, int top)
    {
        Image canvas = coat.Canvas;
        (left, top) = (left - coat.Left, top - coat.Top);
        int width = Math.Min(side, canvas.Width - left), height = Math.Min(side, canvas.Height - top);
        Debug.Assert(canvas.Size.Contains(left, top + height - 1, width) && canvas.Channels == Image.Rgba);
        ref uint first = ref Unsafe.Add(
            ref Unsafe.As<byte, uint>(ref MemoryMarshal.GetArrayDataReference(canvas.Pixels)), (top * canvas.Width) + left);
        if (width == Block && height == Block)
        {
            nuint stride = (nuint)canvas.Width;
            Vector256<uint> upper = PremultipliedPaint.Pack(rows[0], rows[1]), lower = PremultipliedPaint.Pack(rows[2], rows[3]);
            for (nuint y = 0; y < Block; y++)
            {
                KeySampler.FetchAhead((byte*)Unsafe.AsPointer(ref Unsafe.Add(ref first, y * stride)));
            }

            upper.GetLower().StoreUnsafe(ref first);
            upper.GetUpper().StoreUnsafe(ref first, stride);
            lower.GetLower().StoreUnsafe(ref first, 2 * stride);
            lower.GetUpper().StoreUnsafe(ref first, 3 * stride);
            return;
        }

        for (int y = 0; y < height; y++)
        {
            Vector256<uint> pixels = PremultipliedPaint.Pack(rows[y], default);
            for (int x = 0; x < width; x++)
            {
                Unsafe.Add(ref first, (y * canvas.Width) + x) = pixels[x];
            }
        }
    }

    /// <summary>Asks for what a cell will read if it is guided. Such cells lie scattered, and large frames do not fit the cache.</summary>
    private void Fetch(ReadOnlySpan<Coat> coats, int column, int row)
    {
        if (dabs.LargestError(column, row) > SeamMixer.FittingError)
        {
            Vector2 place = (new Vector2(column, row) * _side) + (new Vector2(dabs.X[column, row], dabs.Y[column, row]) * scale);
            guide.Fetch(column * _side, row * _side, place, _side);
            foreach (ref readonly Coat coat in coats)
            {
                coat.Sampler.Fetch(place, _side);
            }
        }
    }

    /// <summary>A pixel's place in lattice steps from its cell's first anchor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Place(int pixel) => _start + ((pixel & (_side - 1)) * _perPixel);

    /// <summary>In a small frame four cells make a block. Those without a seam or a tint are read together, and marked.</summary>
    private void PaintQuads(ReadOnlySpan<Coat> coats, int column, int row, bool hasRoom, Span<bool> isPainted, Words* rows)
    {
        uint seams = 0;
        for (int i = 0; i < isPainted.Length; i++, column += 2, seams >>= 2)
        {
            if (i % (EightPixels.Count / 2) == 0)
            {
                seams = hasRoom ? dabs.Seams(column, row) | dabs.Seams(column, row + 1) : uint.MaxValue;
            }

            isPainted[i] = (seams & 0b11) == 0 && (Tints(column, row) | Tints(column, row + 1) | Tints(column, row + 2)) == default;
            if (isPainted[i])
            {
                Vector128<float> x = Middles(dabs.X, column, row) + Vector128.Create<float>(column * _side);
                Vector128<float> y = Middles(dabs.Y, column, row) + Vector128.Create<float>(row * _side);
                foreach (ref readonly Coat coat in coats)
                {
                    PieceVote.ReadPiece(coat, x, y, tint: 0, rows);
                    Store(rows, Block, coat, column * _side, row * _side);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<long> Tints(int column, int row) => Vector256.Create<long>(dabs.Tints(row)[column..]);

    /// <summary>A plane's values in the middles of four cells of two pixels, which lie a quarter step past their anchors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Middles(FloatPlane plane, int column, int row) =>
        ((DabGrid.Corners(plane, column, row) * 9) + DabGrid.Corners(plane, column + 1, row + 1)
            + ((DabGrid.Corners(plane, column + 1, row) + DabGrid.Corners(plane, column, row + 1)) * 3)) * (1f / 16);

    /// <summary>In a large frame the pieces are weighed at every second pixel, except where they must follow a sharp edge.</summary>
    private void PaintSeam(ReadOnlySpan<Coat> coats, in Cell cell, in SeamMixer mixer, Piece* pieces, Words* rows)
    {
        for (int top = cell.Top; top < cell.Bottom; top += 2 * Block)
        {
            for (int left = cell.Left; left < cell.Right; left += 2 * Block)
            {
                bool isCoarse = _side >= 2 * Block && !(mixer.IsGuided && guide.IsSharp(left, top));
                int count = isCoarse ? mixer.Mix(guide, left, top, scale, pitch: 2, new(Place(left), Place(top)), pieces) : 0;
                for (int y = top; y < Math.Min(top + (2 * Block), cell.Bottom); y += Block)
                {
                    for (int x = left; x < Math.Min(left + (2 * Block), cell.Right); x += Block)
                    {
                        if (!isCoarse)
                        {
                            count = mixer.Mix(guide, x, y, scale, pitch: 1, new(Place(x), Place(y)), pieces);
                        }

                        foreach (ref readonly Coat coat in coats)
                        {
                            if (isCoarse)
                            {
                                PieceVote.Read(coat, pieces, count, x > left ? 1 : 0, y > top ? 1 : 0, rows);
                            }
                            else
                            {
                                PieceVote.Read(coat, pieces, count, rows);
                            }

                            Store(rows, Math.Min(_side, Block), coat, x, y);
                        }
                    }
                }
            }
        }
    }

    /// <summary>Paints a cell whose offset is bilinear, in the largest squares that can be taken as rigid.</summary>
    private void PaintWhole(in Coat coat, in Cell cell, Vector128<float> cornersX, Vector128<float> cornersY, Words* rows)
    {
        float stretch = KeySampler.Spread(cornersX, cornersY) / AnchorField.Step;
        int square = Math.Min(_side, LargestSquare);
        while (square > Block && stretch * square >= RigidBelow)
        {
            square /= 2;
        }

        bool byQuarters = square == Block && stretch * square >= RigidBelow;
        Vector128<float> quarterX = Vector128.Create(0f, 2, 0, 2), quarterY = Vector128.Create(0f, 0, 2, 2);
        Vector128<float> middleX = (byQuarters ? quarterX + Vector128.Create(0.5f) : Vector128.Create((square - 1) * 0.5f)) * _perPixel;
        Vector128<float> middleY = byQuarters ? (quarterY + Vector128.Create(0.5f)) * _perPixel : middleX;
        for (int top = cell.Top; top < cell.Bottom; top += square)
        {
            for (int left = cell.Left; left < cell.Right; left += square)
            {
                Vector128<float> u = middleX + Vector128.Create(Place(left)), v = middleY + Vector128.Create(Place(top));
                Vector128<float> x = (DabGrid.Bilinear(cornersX, u, v) * scale) + Vector128.Create<float>(left);
                Vector128<float> y = (DabGrid.Bilinear(cornersY, u, v) * scale) + Vector128.Create<float>(top);
                if (byQuarters)
                {
                    coat.Sampler.ReadQuarters(x + quarterX, y + quarterY, rows);
                }
                else if (square == Block)
                {
                    coat.Sampler.ReadBlock(x.ToScalar(), y.ToScalar(), rows);
                }
                else
                {
                    coat.Sampler.Read(x.ToScalar(), y.ToScalar(), square, rows);
                }

                for (int across = 0; across < square && left + across < cell.Right; across += Block)
                {
                    for (int down = 0; down < square && top + down < cell.Bottom; down += Block)
                    {
                        Finish(coat, cell, left + across, top + down, rows + (across / Block * square) + down);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Finish(in Coat coat, in Cell cell, int left, int top, Words* rows)
    {
        if (coat.IsTinted && cell.Tints != default)
        {
            AddTints(cell.Tints, Place(left), Place(top), rows);
        }

        Store(rows, Math.Min(_side, Block), coat, left, top);
    }

    /// <summary>Adds the tints of a cell's four corners, interpolated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTints(Vector256<long> corners, float u, float v, Words* rows)
    {
        const int Whole = 1 << TintBits;
        Words upperLeft = Vector256.Create(corners[0]).AsInt16(), upperRight = Vector256.Create(corners[1]).AsInt16();
        Words lowerLeft = Vector256.Create(corners[2]).AsInt16(), lowerRight = Vector256.Create(corners[3]).AsInt16();
        short perPixel = (short)(Whole / _side);
        Words across = Vector256.Create((short)FastMath.Round(u * Whole))
            + (Vector256.Create(0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3) * perPixel);
        Words upper = (upperLeft << TintBits) + ((upperRight - upperLeft) * across);
        Words down = (lowerLeft << TintBits) + ((lowerRight - lowerLeft) * across) - upper;
        Words tint = (upper << TintBits) + (down * (short)FastMath.Round(v * Whole)) + Vector256.Create<short>(Whole * Whole / 2);
        for (int y = 0; y < Block; y++, tint += down * perPixel)
        {
            rows[y] = Tint.Add(rows[y], tint >> (2 * TintBits));
        }
    }

    /// <summary>The pixels of a cell that are to be painted, and the tints of its corners.</summary>
    private struct Cell
    {
        public int Left, Top, Right, Bottom;
        public Vector256<long> Tints;
    }
}
