using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Glyphs;

/// <summary>Keeps the lettering on a solid shape, which would be lost if all that is not ground were ink.</summary>
internal static class Badges
{
    /// <summary>Pixels this near the outline are mixed with the ground.</summary>
    private const int Rim = 2;

    private const int LeastSide = 16;

    /// <summary>A solid shape is this thick for its size: a disc has 0.39, a triangle 0.25, and a bold letter about 0.2.</summary>
    private const double LeastThickness = 0.24, EmblemThickness = 0.33;

    private const double LeastBodyShare = 0.35;
    private const int LeastLetteringContrast = 40;

    /// <summary>Changes the mask, and tells whether there was any lettering.</summary>
    /// <param name="mask">Everything that is not ground.</param>
    /// <param name="picture">What it was read from.</param>
    /// <param name="ground">The ground's colour, or null where it is transparent.</param>
    /// <param name="compute">Threads and cancellation.</param>
    public static bool KeepLettering(Image mask, Image picture, Vector4? ground, Compute compute)
    {
        Image? interior = null;
        bool found = false;
        List<Region> shapes = Region.Find(mask);
        foreach (Region shape in shapes)
        {
            if (shape.Extent.ShortSide >= LeastSide && shape.Thickness >= LeastThickness * shape.Extent.ShortSide
                && HasSeveralColors(shape, picture, interior ??= Morphology.Erode(mask, Rim)))
            {
                // An outlined letter may be as thick, but it stands among others of its size.
                bool isEmblem = shape.Thickness >= EmblemThickness * shape.Extent.ShortSide
                    && (shapes.Count == 1 || shape.Area > 3 * shapes[1].Area);
                found |= KeepLettering(shape, isEmblem, mask, picture, interior, ground, compute);
            }
        }

        return found;
    }

    private static bool HasSeveralColors(Region shape, Image picture, Image interior)
    {
        Vector4 least = new(255), most = Vector4.Zero;
        foreach (PixelRun run in shape.Runs)
        {
            for (int x = run.Left; x < run.Right; x++)
            {
                if (interior[x, run.Y] >= GlyphMask.Half)
                {
                    Vector4 color = GroundColors.Of(picture.Pixel(x, run.Y));
                    (least, most) = (Vector4.MinNative(least, color), Vector4.MaxNative(most, color));
                }
            }
        }

        return most.W > 0 && GroundColors.Distance(least, most) >= LeastLetteringContrast;
    }

    private static bool KeepLettering(
        Region shape, bool isEmblem, Image mask, Image picture, Image interior, Vector4? ground, Compute compute)
    {
        // The shape's inside alone, on transparency, where its body is the ground of its lettering.
        Image face = new(shape.Extent.Width, shape.Extent.Height), within = new(face.Width, face.Height, 1);
        foreach (PixelRun run in shape.Runs)
        {
            PixelRun moved = new(run.Y - shape.Top, run.Left - shape.Left, run.Right - shape.Left);
            run.In(picture).CopyTo(moved.In(face));
            for (int x = 0; x < run.Length; x++)
            {
                face[moved.Left + x, moved.Y, 3] = within[moved.Left + x, moved.Y] =
                    interior[run.Left + x, run.Y] >= GlyphMask.Half ? byte.MaxValue : byte.MinValue;
            }
        }

        var grounds = new GroundAreas(face, compute);
        if (grounds.Areas is not [var body, ..])
        {
            return false;
        }

        Vector4 color = grounds.ColorOf(body);
        bool hasBody = grounds.ShareOf(body) * face.Size.Area >= LeastBodyShare * shape.Area;
        Image? lettering = hasBody ? OnlyLettering(grounds.InkOn(body, Ink.Auto), face, within, color) : null;
        if ((lettering ?? (isEmblem ? OnlyLettering(WhiteParts(grounds, within), face, within, color) : null)) is not { } letters)
        {
            return false;
        }

        // A pale panel behind dark lettering is a sheet of paper, and no part of the glyph.
        bool isSheet = ground is { } beside
            ? GroundColors.Distance(color, beside) < LeastLetteringContrast
            : GroundColors.Distance(color, new(255)) < LeastLetteringContrast && shape.Area > (1 - Surround.FrameShare) * mask.Size.Area;
        foreach (PixelRun run in shape.Runs)
        {
            for (int x = run.Left; x < run.Right; x++)
            {
                byte letter = letters[x - shape.Left, run.Y - shape.Top];
                mask[x, run.Y] = isSheet ? letter : Math.Min(mask[x, run.Y], (byte)~letter);
            }
        }

        return true;
    }

    /// <summary>In a shape of many colours, what is white would be a hole on paper.</summary>
    private static Image? WhiteParts(GroundAreas grounds, Image within)
    {
        if (grounds.InkOn(new Vector4(255), Ink.Auto) is not { } white)
        {
            return null;
        }

        for (int i = 0; i < white.Pixels.Length; i++)
        {
            white.Pixels[i] = (byte)(~white.Pixels[i] & within.Pixels[i]);
        }

        return white;
    }

    /// <summary>What runs along the shape's edge is an outline or another of its colours. Null if nothing else is left.</summary>
    private static Image? OnlyLettering(Image? lettering, Image face, Image within, Vector4 body)
    {
        const double MostAlongEdge = 0.2;
        if (lettering is null)
        {
            return null;
        }

        Image deep = Morphology.Erode(within, 1), kept = new(face.Width, face.Height, 1);
        foreach (Region mark in Region.Find(lettering))
        {
            float strongest = 0;
            foreach (PixelRun run in mark.Runs)
            {
                for (int x = run.Left; x < run.Right; x++)
                {
                    strongest = Math.Max(strongest, GroundColors.Distance(GroundColors.Of(face.Pixel(x, run.Y)), body));
                }
            }

            double alongEdge = (mark.Area * (1 - (mark.MeanOf(deep) / byte.MaxValue))) + mark.Border;
            if (strongest >= LeastLetteringContrast && alongEdge < MostAlongEdge * mark.Perimeter)
            {
                mark.Fill(kept, byte.MaxValue);
            }
        }

        byte[] near = Morphology.Dilate(kept, Rim).Pixels;
        for (int i = 0; i < near.Length; i++)
        {
            lettering.Pixels[i] &= near[i];
        }

        return PixelMask.IsEmpty(kept) ? null : lettering;
    }
}
