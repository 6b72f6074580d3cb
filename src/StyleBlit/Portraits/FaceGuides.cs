namespace Likewise.StyleBlit;

/// <summary>The position and appearance guides of one face at a time (Moravcová 2019, section 3.3).</summary>
/// <param name="capacity">The cells of the largest canvas.</param>
internal sealed class FaceGuides(int capacity)
{
    // The deformation is solved at every fourth cell, and interpolated between.
    private const int Spacing = 4;

    private readonly AppearanceGuide _appearance = new(capacity);
    private readonly Vector2[] _nodes = new Vector2[capacity / 8];

    /// <summary>Each cell's place in the style, as two halves of 16 bits, times the level's position weight.</summary>
    public int[] Position { get; } = new int[capacity];

    public byte[] Appearance { get; } = new byte[capacity];

    /// <summary>How near handles share their pull, as a part of the eye distance.</summary>
    public static float Softness(float eyeDistance) => 0.02f * eyeDistance;

    public void Make(FaceCanvas face)
    {
        StyleLevel level = face.Level;
        _appearance.Extract(face.Luma, level.Width, face.Area, level.BlurRadius);
        _appearance.Match(face.Mosaic, face.Area, level.Shares, Appearance);
        Box area = face.Area;
        var nodes = new Box(area.Left / Spacing, area.Top / Spacing, ((area.Right - 1) / Spacing) + 2, ((area.Bottom - 1) / Spacing) + 2);
        Solve(face, nodes);
        Interpolate(nodes, level.Width);
    }

    /// <summary>The nodes of a row that touch a painted cell.</summary>
    private static (int First, int End) Needed(Mosaic mosaic, int row)
    {
        int first = mosaic.Width, end = 0;
        for (int y = Math.Max(0, (row - 1) * Spacing); y < Math.Min(mosaic.Height, (row + 1) * Spacing); y++)
        {
            var (left, right) = mosaic.Inside(y);
            (first, end) = right == 0 ? (first, end) : (Math.Min(first, left), Math.Max(end, right));
        }

        return (first / Spacing, ((end - 1) / Spacing) + 2);
    }

    [MethodImpl(Kernel.Hot)]
    private void Solve(FaceCanvas face, Box nodes)
    {
        StyleLevel level = face.Level;
        Vector2 low = new(level.Usable.Left, level.Usable.Top), high = new(level.Usable.Right - 1, level.Usable.Bottom - 1);
        float softness = Softness(level.EyeDistance / 2);
        for (int row = 0; row < nodes.Height; row++)
        {
            var (first, end) = Needed(face.Mosaic, nodes.Top + row);
            for (int column = Math.Max(0, first - nodes.Left); column < Math.Min(nodes.Width, end - nodes.Left); column += 4)
            {
                Vector128<float> x = (Vector128.Create((float)nodes.Left + column) + Vector128.Create(0f, 1, 2, 3)) * Spacing;
                var y = Vector128.Create((float)(nodes.Top + row) * Spacing);
                MovingLeastSquares.Deform(face.Handles, face.Goals, softness, ref x, ref y);
                for (int lane = 0; lane < 4 && column + lane < nodes.Width; lane++)
                {
                    var place = new Vector2(x[lane], y[lane]);
                    place = float.IsFinite(place.X + place.Y) ? Vector2.Clamp(place, low, high) : low;
                    _nodes[(row * nodes.Width) + column + lane] = place * level.PositionWeight;
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Interpolate(Box nodes, int width)
    {
        Vector128<float> ramp = Vector128.Create(0f, 1, 2, 3) / Spacing;
        for (int y = 0; y < (nodes.Height - 1) * Spacing; y++)
        {
            Span<Vector2> upper = _nodes.AsSpan(y / Spacing * nodes.Width, nodes.Width);
            Span<Vector2> lower = _nodes.AsSpan(((y / Spacing) + 1) * nodes.Width, nodes.Width);
            float down = (float)(y % Spacing) / Spacing;
            Vector2 left = upper[0] + ((lower[0] - upper[0]) * down);
            for (int i = 1, at = (((nodes.Top * Spacing) + y) * width) + (nodes.Left * Spacing); i < upper.Length; i++, at += Spacing)
            {
                Vector2 right = upper[i] + ((lower[i] - upper[i]) * down), step = right - left;
                Vector128<int> u = Kernel.Round(Vector128.Create(left.X) + (ramp * step.X));
                Vector128<int> v = Kernel.Round(Vector128.Create(left.Y) + (ramp * step.Y));
                (u | (v << 16)).CopyTo(Position, at);
                left = right;
            }
        }
    }

    /// <summary>The error of algorithm 4: λpos times the distance in each axis, plus λapp times the difference in appearance.</summary>
    public readonly struct Pair(FaceGuides target, StyleLevel level) : IGuidePair
    {
        private readonly int[] _position = target.Position;
        private readonly byte[] _appearance = target.Appearance;
        private readonly byte[] _sourceAppearance = level.Appearance;
        private readonly int _width = level.Width;
        private readonly int _positionWeight = level.PositionWeight;
        private readonly int _appearanceWeight = level.AppearanceWeight;

        public Box Source { get; } = level.Usable;

        [MethodImpl(Kernel.Inline)]
        public int Lookup(int x, int y)
        {
            int at = (y * _width) + x, place = _position[at], half = _positionWeight / 2;
            var (sourceX, sourceY) =
                level.Nearest(((ushort)place + half) / _positionWeight, ((place >>> 16) + half) / _positionWeight, _appearance[at]);
            return Mosaic.Offset(sourceX - x, sourceY - y);
        }

        [MethodImpl(Kernel.Inline)]
        public int Error(int x, int y, int sourceX, int sourceY)
        {
            int at = (y * _width) + x, place = _position[at];
            int distance = Kernel.Abs((ushort)place - (sourceX * _positionWeight))
                + Kernel.Abs((place >>> 16) - (sourceY * _positionWeight));
            int unlikeness = Kernel.Abs(_appearance[at] - _sourceAppearance[(sourceY * _width) + sourceX]);
            return (distance + (_appearanceWeight * unlikeness)) >> StyleLevel.ErrorShift;
        }
    }
}
