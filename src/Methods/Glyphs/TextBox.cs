using Likewise.Contracts;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Media.Fonts;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Glyphs;

/// <summary>The size that is asked of a picture of typed text, which is wrapped and scaled to fit it, effect included.</summary>
internal sealed record TextBox(int? Width, int? Height)
{
    public static IntegerOption WidthOption { get; } = new(
        "width", null, 16, 32000, "The result's width in pixels. `text` is scaled to fit, and wrapped where it would get small.");

    public static IntegerOption HeightOption { get; } = new(
        "height", null, 16, 32000, "The result's height in pixels. With `width`, `text` is wrapped so as to be as large as it can.");

    public static IReadOnlyList<OptionSpec> Options { get; } = [WidthOption, HeightOption];

    /// <summary>Null unless the request has a side of it.</summary>
    public static TextBox? Of(MethodRequest request) =>
        Options.Any(request.IsGiven) ? new(request.Optional(WidthOption), request.Optional(HeightOption)) : null;

    /// <summary>The text in this box, at the given size of type or else at the best one.</summary>
    /// <param name="text">What to set.</param>
    /// <param name="fontSize">The user's, if any.</param>
    /// <param name="matchedSize">The size that suits the example. With no height, longer text wraps rather than shrink below it.</param>
    /// <param name="roomAt">The room that the effect needs at a size.</param>
    public (TextOutline Outline, int FontSize, Margins Margins) Fit(
        WrappedText text, int? fontSize, double matchedSize, Func<int, Margins> roomAt)
    {
        int least = (int)TypedText.FontSize.Minimum, most = (int)TypedText.FontSize.Maximum;
        if (Height is null)
        {
            most = (int)Math.Clamp(Math.Max(matchedSize, Largest(size => Holds(text.Unwrapped, size))), least, most);
        }

        int chosen = fontSize ?? Largest(size => Holds(Wrapped(size), size));
        TextOutline outline = Wrapped(chosen);
        Margins room = roomAt(chosen);
        Size needed = outline.Measure(chosen, room);
        if (!Holds(outline, chosen))
        {
            throw new BadInputException(
                (needed.Width > Width ? WidthOption : HeightOption).Name,
                $"is too small: at fontSize {chosen} the text and its margin need {needed}");
        }

        int across = (Width ?? needed.Width) - needed.Width, down = (Height ?? needed.Height) - needed.Height;
        int left = across * (int)text.Align / 2, top = down / 2;
        return (outline, chosen, new(room.Left + left, room.Top + top, room.Right + across - left, room.Bottom + down - top));

        TextOutline Wrapped(int size) => Width is not { } width || text.Unwrapped.Measure(size, roomAt(size)).Width <= width
            ? text.Unwrapped
            : text.Within((double)(width - roomAt(size).Left - roomAt(size).Right - 1) / size);

        bool Holds(TextOutline set, int size) => set.Measure(size, roomAt(size)) is var own && !(own.Width > Width || own.Height > Height);

        int Largest(Func<int, bool> fits)
        {
            var (low, high) = (least, most);
            while (low < high)
            {
                int middle = (low + high + 1) / 2;
                (low, high) = fits(middle) ? (middle, high) : (low, middle - 1);
            }

            return low;
        }
    }
}
