using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;

namespace Likewise.Methods.DynamicText;

/// <summary>How large a title is on a background, and where it goes.</summary>
internal static class Placement
{
    public const string Center = "center";

    /// <summary>The shares of the frame that a title's ink spans at most, when nothing gives its size.</summary>
    private const double UsualWidth = 0.8, UsualHeight = 1 / 3.0;

    /// <summary>The share of the frame at each edge that broadcasters keep free of titles.</summary>
    private const double SafeMargin = 0.05;

    public static IReadOnlyList<string> Positions { get; } =
        ["top-left", "top", "top-right", "left", Center, "right", "bottom-left", "bottom", "bottom-right"];

    /// <summary>The magnification that gives a title's ink its usual size, and leaves its room in the frame.</summary>
    public static double UsualScale(Size ink, Size withRoom, Size frame) =>
        Math.Min(MostScale(withRoom, frame), Math.Min(UsualWidth * frame.Width / ink.Width, UsualHeight * frame.Height / ink.Height));

    /// <summary>The largest magnification at which it fits at all.</summary>
    public static double MostScale(Size title, Size frame) =>
        Math.Min((double)frame.Width / title.Width, (double)frame.Height / title.Height);

    /// <summary>The top left corner of a title's picture, which may lie outside the frame.</summary>
    /// <param name="position">One of <see cref="Positions"/>.</param>
    /// <param name="title">The picture's size.</param>
    /// <param name="empty">The room that it has around its ink.</param>
    /// <param name="effect">The room that the effect needs.</param>
    /// <param name="frame">The background's size.</param>
    public static (int X, int Y) Corner(string position, Size title, Margins empty, Margins effect, Size frame)
    {
        int width = title.Width - empty.Left - empty.Right, height = title.Height - empty.Top - empty.Bottom;
        int x = InkStart("left", "right", width, Math.Min(empty.Left, effect.Left), Math.Min(empty.Right, effect.Right), frame.Width);
        int y = InkStart("top", "bottom", height, Math.Min(empty.Top, effect.Top), Math.Min(empty.Bottom, effect.Bottom), frame.Height);
        return (x - empty.Left, y - empty.Top);

        int InkStart(string start, string end, int ink, int before, int after, int length)
        {
            int safe = (int)(SafeMargin * length), first = Math.Max(before, safe), last = length - ink - Math.Max(after, safe);
            if (first > last)
            {
                // What room there is goes to the two sides as they need it.
                return (int)Math.Round((length - ink) * (before + 0.5) / (before + after + 1));
            }

            if (position.Contains(start, StringComparison.Ordinal))
            {
                return first;
            }

            return position.Contains(end, StringComparison.Ordinal) ? last : Math.Clamp((length - ink) / 2, first, last);
        }
    }
}
