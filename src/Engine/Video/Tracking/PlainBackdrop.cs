using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Video.Tracking;

/// <summary>
/// The part of a key's frame that is a green screen, a bare wall or a sky: large, without detail or outlines, and reaching the top.
/// Flow there is only that of the nearest thing, so its paint must go by the camera.
/// </summary>
internal sealed class PlainBackdrop
{
    private const int Step = AnchorField.Step;

    /// <summary>The largest squared difference of colour between cells two apart that is shading or noise, and no outline.</summary>
    private const float Shading = 60;

    /// <summary>A smaller share of the frame may be a thing, such as a forehead.</summary>
    private const float LeastShare = 0.08f;

    private readonly Size _cells;
    private readonly bool[] _holds;

    public PlainBackdrop(Image colors, Size cells)
    {
        (_cells, _holds) = (cells, new bool[cells.Area]);
        bool[] isSeen = new bool[cells.Area];
        List<int> region = [];
        for (int start = 0; start < cells.Width; start++)
        {
            region.Clear();
            Visit(start, 0);
            for (int i = 0; i < region.Count; i++)
            {
                var (row, column) = Math.DivRem(region[i], cells.Width);
                Visit(column - 1, row);
                Visit(column + 1, row);
                Visit(column, row - 1);
                Visit(column, row + 1);
            }

            if (region.Count >= LeastShare * cells.Area)
            {
                region.ForEach(cell => _holds[cell] = true);
                Exists = true;
            }
        }

        void Visit(int column, int row)
        {
            int cell = (row * cells.Width) + column;
            if (cells.Contains(column, row) && !isSeen[cell])
            {
                isSeen[cell] = true;
                if (IsPlain(colors, new Vector2(column, row) * Step))
                {
                    region.Add(cell);
                }
            }
        }
    }

    public bool Exists { get; }

    /// <summary>Whether a place in the key, or in its mirror image, lies on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(Vector2 place)
    {
        int column = FastMath.Round(place.X / Step), row = FastMath.Round(place.Y / Step);
        column = Math.Min(column, (2 * _cells.Width) - 1 - column);
        return _cells.Contains(column, row) && _holds[(row * _cells.Width) + column];
    }

    private static bool IsPlain(Image colors, Vector2 point)
    {
        Vector2 right = new(Step, 0), below = new(0, Step);
        Vector128<float> across = Footage.ColorAt(colors, point + right) - Footage.ColorAt(colors, point - right);
        Vector128<float> down = Footage.ColorAt(colors, point + below) - Footage.ColorAt(colors, point - below);
        Vector128<float> squares = (across * across) + (down * down);
        return squares[0] + squares[1] + squares[2] + squares[3] < 3 * Shading;
    }
}
