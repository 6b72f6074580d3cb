using Likewise.Contracts;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Methods.Files;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.DynamicText.DynamicTextFields;

namespace Likewise.Methods.DynamicText;

/// <summary>Sizes a request's target for the background's <c>frame</c>, if there is one, and the effect for the target.</summary>
internal sealed class TitleReader(MethodRequest request, InputReader reader, GlyphPlan plan, Size? frame)
{
    /// <summary>So small a magnification would only cost sharpness.</summary>
    private const double NotWorthResampling = 0.15;

    /// <summary>An example is not shrunk to thinner strokes, since nothing would be left of its effect.</summary>
    private const double LeastStrokeRadius = 1.5;

    public Title ReadGlyph(FormFile? file, Image sourceMask)
    {
        Lazy<GlyphShape> source = new(() => new(sourceMask, reader.Compute));
        Title title;
        if (file is null)
        {
            title = ReadText(source);
        }
        else if (IsVector(file))
        {
            title = ReadVector(file, source.Value);
        }
        else
        {
            title = ReadPicture(file, sourceMask, source);
        }

        double least = title.Scale < 1 ? Math.Min(1, LeastStrokeRadius / source.Value.StrokeRadius) : 1;
        double scale = Settle(Math.Max(title.Scale, least));
        return title with { Scale = scale, EffectRoom = frame is null ? default : GlyphFiles.RoomForEffect(source.Value, scale) };
    }

    public Title ReadDoodle(FormFile file, Image doodle)
    {
        bool fills = FillsFrame(doodle.Size);
        Size size = fills ? frame!.Value : doodle.Size.Scaled(ScaleToFit(file, doodle.Size));
        double scale = Settle((double)size.Width / doodle.Width);
        return new(file.Field, size, scale, new(() => Resampler.Nearest(doodle, size))) { FillsFrame = fills };
    }

    private static bool IsVector(FormFile file) => InputReader.Read(file, FileTypes.Of) == FileType.Svg;

    private static Size Within(Size size, Margins room) => new(size.Width - room.Left - room.Right, size.Height - room.Top - room.Bottom);

    /// <summary>
    /// As far as both the strokes and the whole glyph differ from the example's, so that another weight, or a solid shape, keeps the
    /// effect's size. Patches bridge a moderate difference, and beyond that they draw streaks.
    /// </summary>
    private double FittingScale(Image sourceMask, Lazy<GlyphShape> source, TargetGlyph target)
    {
        const double Bridged = 1.4;
        double sizes = (double)InkSize(target.Mask).ShortSide / InkSize(sourceMask).ShortSide;
        if (IsBridged(sizes))
        {
            return 1;
        }

        // The picture's edge is no outline, so a cropped mask is measured in a frame.
        var shape = new GlyphShape(target.NeedsRoom ? new Margins(1).Enlarge(target.Mask) : target.Mask, reader.Compute);
        double strokes = shape.StrokeRadius / source.Value.StrokeRadius;
        double scale = Math.Clamp(1, Math.Min(strokes, sizes), Math.Max(strokes, sizes));
        if (IsBridged(scale))
        {
            return 1;
        }

        // Stems are often wider than the typical stroke, and patches bridge strokes that are too thin better than ones too wide.
        return Math.Clamp(sizes, scale, Bridged * scale);

        static bool IsBridged(double ratio) => ratio is > 1 / Bridged and < Bridged;

        static Size InkSize(Image mask) => Within(mask.Size, Margins.Around(mask));
    }

    /// <summary>A mask at another size, whose edge is still one pixel wide.</summary>
    private Image Resize(FormFile file, Image mask, Size size)
    {
        Image resized = GlyphMask.Resize(mask, size, reader.Compute)
            ?? throw InputReader.Refusal(file, $"has no strokes left at the {size} that the background has room for");
        double steepening = (double)size.Width / mask.Width;
        for (int i = 0; steepening > 1 && i < resized.Pixels.Length; i++)
        {
            resized.Pixels[i] = (byte)Math.Clamp(GlyphMask.Half + (steepening * (resized.Pixels[i] - 127.5)), 0, 255);
        }

        return resized;
    }

    private Title ReadText(Lazy<GlyphShape> source)
    {
        bool hasSize = request.Optional(TypedText.FontSize) is not null;
        TypedText text = TypedText.Read(request, reader, source, plan);
        if (frame is { } room && !hasSize)
        {
            int fontSize = (int)(text.PixelsPerEm * Placement.UsualScale(Within(text.Size, text.Room), text.Size, room));
            request.Settle(TypedText.FontSize, Math.Clamp(fontSize, TypedText.FontSize.Minimum, TypedText.FontSize.Maximum));
            text = TypedText.Read(request, reader, source, plan with { MatchedFontSize = text.MatchedFontSize });
        }

        RequireRoomFor(text);
        return new(TypedText.Text.Name, text.Size, text.Scale, reader.Later(Stage.Decode, text.Draw))
        {
            MatchedFontSize = text.MatchedFontSize,
        };
    }

    private void RequireRoomFor(TypedText text)
    {
        Size ink = Within(text.Size, text.Room);
        if (frame is not { } room || Placement.MostScale(ink, room) >= 1)
        {
            return;
        }

        int most = (int)(text.PixelsPerEm * Placement.MostScale(ink, room));
        string problem = $"the letters would be {ink} on a {Background.Name} of {room}";
        if (most < TypedText.FontSize.Minimum)
        {
            throw new BadInputException(TypedText.Text.Name, $"{problem}; shorten the text or break it into lines");
        }

        throw new BadInputException(TypedText.FontSize.Name, $"{problem}; the most that fits is {most}");
    }

    /// <summary>An SVG is first sized so that its strokes are the example's. For a background it is drawn anew.</summary>
    private Title ReadVector(FormFile file, GlyphShape source)
    {
        var glyph = new TargetGlyph(request, reader, file, new(source), plan);
        if (frame is not { } room)
        {
            return new(file.Field, glyph.Size, 1, new(() => glyph.Mask));
        }

        Size own = reader.Inspect(file).Size;
        Margins margins = MarginsAt(1);
        Size drawn = Within(glyph.Size, margins);
        bool fills = FillsFrame(own);
        double scale = fills ? (double)room.Width / drawn.Width : Placement.UsualScale(drawn, glyph.Size, room);
        (drawn, margins) = fills ? (room, default) : (drawn.Scaled(scale), MarginsAt(scale));
        return new(file.Field, margins.Enlarge(drawn), scale, reader.Later(Stage.Decode, Draw)) { FillsFrame = fills };

        Margins MarginsAt(double magnification) =>
            request.Optional(GlyphFields.Margin) is { } margin ? new(margin) : GlyphFiles.RoomForEffect(source, magnification);

        Image Draw() => margins.Enlarge(Resize(file, InputReader.Read(file, _ => GlyphFiles.FindInk(
            reader.Guide(file, drawn), request, GlyphFields.Ink, reader.Compute, warning => reader.Warn(file, warning))), drawn));
    }

    private Title ReadPicture(FormFile file, Image sourceMask, Lazy<GlyphShape> source)
    {
        var glyph = new TargetGlyph(request, reader, file, source, plan);
        double scale = request.IsGiven(EffectScale) ? request.Get(EffectScale) : FittingScale(sourceMask, source, glyph);
        bool fills = FillsFrame(glyph.Size);
        Image mask = fills ? glyph.Mask : glyph.MissingRoom(scale).Enlarge(glyph.Mask);
        Size size = fills ? frame!.Value : mask.Size.Scaled(ScaleToFit(file, mask.Size));
        return new(file.Field, size, scale * size.Width / mask.Width, new(() => Resize(file, mask, size))) { FillsFrame = fills };
    }

    private bool FillsFrame(Size target) => frame is { } room && room.HasShapeOf(target) && !request.IsGiven(Position);

    /// <summary>A picture keeps its pixels, unless the background is too small for it.</summary>
    private double ScaleToFit(FormFile file, Size target)
    {
        if (frame is not { } room || Placement.MostScale(target, room) >= 1)
        {
            return 1;
        }

        reader.Warn(file, new("target_shrunk", $"is {target} with its room, so it was shrunk to fit the {Background.Name} of {room}"));
        return Placement.MostScale(target, room);
    }

    private double Settle(double fitting)
    {
        if (!request.IsGiven(EffectScale))
        {
            double scale = Math.Abs(fitting - 1) < NotWorthResampling ? 1 : Math.Round(fitting, 2);
            request.Settle(EffectScale, Math.Clamp(scale, EffectScale.Minimum, EffectScale.Maximum));
        }

        return request.Get(EffectScale);
    }
}
