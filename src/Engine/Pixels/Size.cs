using System.Runtime.CompilerServices;

namespace Likewise.Engine.Pixels;

public readonly record struct Size(int Width, int Height)
{
    public long Area => (long)Width * Height;

    public int ShortSide => Math.Min(Width, Height);

    public int LongSide => Math.Max(Width, Height);

    /// <summary>Each side times the scale, rounded, and at least one pixel.</summary>
    public Size Scaled(double scale) => new(Math.Max(1, (int)Math.Round(Width * scale)), Math.Max(1, (int)Math.Round(Height * scale)));

    /// <summary>The size after so many halvings, each rounded up.</summary>
    public Size Halved(int times = 1) => new(((Width - 1) >> times) + 1, ((Height - 1) >> times) + 1);

    /// <summary>How many squares of this side cover it, across and down.</summary>
    public Size InSquares(int side) => new((Width + side - 1) / side, (Height + side - 1) / side);

    /// <summary>The size itself, or the same shape with this many pixels if it has more.</summary>
    public Size AtMost(double area) => Scaled(Math.Min(1, Math.Sqrt(area / Area)));

    /// <summary>Whether one is the other rescaled, give or take 1 % or the rounding of its sides.</summary>
    public bool HasShapeOf(Size other)
    {
        var (small, large) = Area <= other.Area ? (this, other) : (other, this);
        double mismatch = Math.Abs(((double)small.Width * large.Height / ((double)small.Height * large.Width)) - 1);
        return mismatch <= Math.Max(0.01, 1.0 / small.ShortSide);
    }

    /// <summary>The library's check would be compiled in the middle of a job.</summary>
    internal void Require(Size wanted, [CallerArgumentExpression(nameof(wanted))] string? name = null)
    {
        if (Width != wanted.Width || Height != wanted.Height)
        {
            throw new ArgumentOutOfRangeException(name, $"The size is {this}, where it must be {wanted}.");
        }
    }

    /// <summary>Whether the block with this corner and these sides lies wholly inside.</summary>
    internal bool Contains(int x, int y, int width = 1, int height = 1) => x >= 0 && y >= 0 && x + width <= Width && y + height <= Height;

    /// <summary>Whether a pixel, counted row by row, lies on the outermost rows or columns.</summary>
    internal bool IsAtEdge(int pixel) => pixel < Width || pixel >= Area - Width || (pixel + 1) % Width < 2;

    public override string ToString() => $"{Width}x{Height}";
}
