using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Video.People;

namespace Likewise.Engine.Video.Keys;

/// <summary>
/// Adds up how far the largest face turns within a shot. A turn uncovers little of the picture, but it is what viewers watch, and paint
/// from one side of a face smears over the other.
/// </summary>
internal sealed class TurnMeter
{
    /// <summary>Faces are sought in one frame of so many.</summary>
    private const int Spacing = 3;

    /// <summary>A face narrower than this share of the picture's short side is too small to matter.</summary>
    private const float LeastWidth = 0.1f;

    /// <summary>The head must leave this range around its last pose to count, so that nods and jitter do not add up.</summary>
    private const float Play = 0.06f;

    private readonly PeopleFinder _finder = new();
    private float? _pose;
    private int _frames;

    /// <summary>In widths of the face that its nose has crossed.</summary>
    public float Turn { get; private set; }

    public void Add(Image picture, bool beginsShot)
    {
        if (beginsShot)
        {
            (Turn, _pose, _frames) = (0, null, 0);
        }

        if (_frames++ % Spacing != 0 || _finder.LargestFace(picture) is not var (left, nose, right))
        {
            return;
        }

        Vector2 across = right - left, toNose = nose - left;
        float squaredWidth = FastMath.SquaredLength(across);
        if (MathF.Sqrt(squaredWidth) >= LeastWidth * picture.Size.ShortSide)
        {
            float seen = ((toNose.X * across.X) + (toNose.Y * across.Y)) / squaredWidth;
            float last = _pose ?? seen, pose = FastMath.Clamp(last, seen - Play, seen + Play);
            (Turn, _pose) = (Turn + Math.Abs(pose - last), pose);
        }
    }
}
