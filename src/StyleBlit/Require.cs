namespace Likewise.StyleBlit;

internal static class Require
{
    public static void InRange(float value, float low, float high, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (!(value >= low && value <= high))
        {
            throw new ArgumentOutOfRangeException(
                name, FormattableString.Invariant($"{name} is {value}, but must be from {low} to {high}."));
        }
    }

    /// <summary>Checks that a result can be made from one frame into the other, which may be the very same frame.</summary>
    public static void Compatible(in ReadOnlyFrame target, in Frame result)
    {
        target.RequirePixels(nameof(target));
        var (from, to) = (target.Layout, result.Layout);
        if (from.UprightWidth != to.UprightWidth || from.UprightHeight != to.UprightHeight)
        {
            throw new ArgumentException(
                $"The result is {to.UprightWidth}x{to.UprightHeight} upright, but the target is {from.UprightWidth}x{from.UprightHeight}.",
                nameof(result));
        }

        if (target.Pixels.Overlaps(result.Pixels, out int distance) && (distance != 0 || from != to))
        {
            throw new ArgumentException(
                "The result may share the target's memory only if it has the same start and layout.", nameof(result));
        }
    }
}
