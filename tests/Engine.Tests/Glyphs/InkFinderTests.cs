using System.Numerics;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.Glyphs;

public class InkFinderTests
{
    private const int Width = 200, Height = 120;

    private static readonly Vector4 White = new(255), Black = new(0, 0, 0, 255), Blue = new(24, 119, 242, 255), Clear = Vector4.Zero;

    /// <summary>The letters H, O and T.</summary>
    private static bool InWord(int x, int y) => y is >= 42 and < 78 && x switch
    {
        >= 55 and < 79 => x is < 60 or >= 74 || y is >= 58 and < 63,
        >= 88 and < 112 => x is < 93 or >= 107 || y is < 47 or >= 73,
        >= 121 and < 146 => x is >= 131 and < 136 || y < 47,
        _ => false,
    };

    private static bool InOval(int x, int y) => double.Hypot((x - 100) / 90.0, (y - 60) / 52.0) < 1;

    private static bool InBadge(int x, int y) => InOval(x, y) && !InWord(x, y);

    [Theory]
    [InlineData(0xFFFFFF, 0x000000, 0xFF9900)]
    [InlineData(0xFFFFFF, 0x000000, 0xC8C8C8)]
    [InlineData(0xFFFFFF, 0x202020, 0xFFFF60)]
    [InlineData(0x000000, 0xFFFFFF, 0xFF0000)]
    [InlineData(0x2878C8, 0xFFFFFF, 0x000000)]
    public void Every_colour_that_is_not_ground_is_ink(int ground, int outer, int middle) =>
        AssertInk(InWord, InkGuess.None, (x, y) => Rgb(!InWord(x, y) ? ground : x is > 85 and < 115 ? middle : outer));

    [Fact]
    public void Ink_that_fades_along_a_letter_stays_solid() =>
        AssertInk(InWord, InkGuess.None, (x, y) => InWord(x, y) ? Vector4.Lerp(Black, White, (y - 42) / 45f) : White);

    [Fact]
    public void An_outline_and_its_filling_are_one_letter() => AssertInk(
        (x, y) => InWord(x, y) || InWord(x - 2, y) || InWord(x + 2, y),
        InkGuess.None,
        (x, y) => InWord(x, y) ? Rgb(0xFF9900) : InWord(x - 2, y) || InWord(x + 2, y) ? Black : White);

    [Fact]
    public void A_drop_shadow_is_no_ink() => AssertInk(InWord, InkGuess.None, (x, y) => InWord(x, y)
        ? Black
        : Vector4.Lerp(White, Black, Enumerable.Range(0, 169).Count(i => InWord(x - (i % 13), y - (i / 13))) / 169f * 0.5f));

    [Theory]
    [InlineData(false, 0xFFFFFF)]
    [InlineData(false, 0x000000)]
    [InlineData(true, 0xFFCC00)]
    public void Lettering_survives_as_holes_in_a_badge(bool isOnWhite, int lettering) => AssertInk(
        InBadge, InkGuess.Badge, (x, y) =>
            InWord(x, y) ? Rgb(lettering) : InOval(x, y) ? Blue + new Vector4(x / 2, 0, -y, 0) : isOnWhite ? White : Clear);

    [Fact]
    public void A_logo_of_colours_side_by_side_has_no_holes() =>
        AssertInk(InOval, InkGuess.None, (x, y) => !InOval(x, y) ? Clear : x < 120 ? Blue : Rgb(0xFF9900));

    [Fact]
    public void White_lettering_survives_on_a_badge_of_many_colours() => AssertInk(
        InBadge, InkGuess.Badge, (x, y) => InWord(x, y) ? White : !InOval(x, y) ? Clear : Rgb(0xC00000 >> (8 * (x / 30 % 3))));

    [Fact]
    public void A_transparent_rim_does_not_make_the_ground_a_badge() =>
        AssertInk(InWord, InkGuess.None, (x, y) => InWord(x, y) ? White : x == 0 || y == 0 ? Clear : Rgb(0x202020));

    [Fact]
    public void A_pale_panel_is_paper() =>
        AssertInk(InWord, InkGuess.Badge, (x, y) => InWord(x, y) ? Black : InOval(x, y) ? Rgb(0xE8E8E8) : White);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Writing_is_found_under_any_smooth_light(int seed)
    {
        var random = new Random(seed);
        double angle = random.NextDouble() * Math.Tau, depth = 0.3 + (0.3 * random.NextDouble());
        AssertInk(InWord, InkGuess.None, (x, y) =>
        {
            double light = 1 - (depth / (1 + Math.Exp((((x - 100) * Math.Cos(angle)) + ((y - 60) * Math.Sin(angle))) / 9)));
            return (((InWord(x, y) ? Rgb(0x30305A) : Rgb(0xE1DCCD)) * (float)light) + new Vector4(random.Next(-3, 4))) with { W = 255 };
        });
    }

    [Theory]
    [InlineData(0, 70, 0)]
    [InlineData(0.1, 70, 40)]
    [InlineData(-0.1, 200, 40)]
    public void A_table_around_the_paper_is_left_out(double tilt, int halfWidth, int grain)
    {
        var random = new Random(1);
        AssertInk(InWord, InkGuess.Surround, (x, y) => InWord(x, y) ? Rgb(0x202040)
            : Math.Abs(x - 100 + (tilt * (y - 60))) < halfWidth && Math.Abs(y - 60 - (tilt * (x - 100))) < 42 ? Rgb(0xEBE8E1)
            : Rgb(0x6E4628 + (0x010101 * random.Next(grain))));
    }

    [Theory]
    [InlineData(1, 0xFFFFFF, 0x000000)]
    [InlineData(2, 0x000000, 0xFFFFFF)]
    [InlineData(12, 0xFFFFFF, 0x000000)]
    public void A_frame_is_left_out(int frame, int ground, int ink) => AssertInk(
        InWord, InkGuess.Surround, (x, y) =>
            Rgb(InWord(x, y) || Math.Min(Math.Min(x, y), Math.Min(Width - 1 - x, Height - 1 - y)) < frame ? ink : ground));

    [Fact]
    public void A_heavy_letter_is_not_taken_for_paper_with_its_counters_as_writing()
    {
        static bool InEight(int x, int y) =>
            x is >= 60 and < 140 && y is >= 10 and < 110 && !(x is >= 88 and < 112 && y is (>= 30 and < 50) or (>= 70 and < 90));
        AssertInk(InEight, InkGuess.None, (x, y) => InEight(x, y) ? White : Black);
    }

    [Theory]
    [InlineData("XXXXXXX XX..... XX..... XXXXXX. XX..... XX..... XXXXXXX")]
    [InlineData("XXXXXX XX.... XXXXX. XX.... XX....")]
    [InlineData("XXXXXX ..XX.. ..XX.. ..XX.. ..XX..")]
    [InlineData("X..X.XXX.X.. X..X.X...X.. XXXX.XXX.X.. X..X.X...X.. X..X.XXX.XXX")]
    public void A_trimmed_glyph_is_the_right_way_round_in_either_tone(string drawing)
    {
        string[] rows = drawing.Split(' ');
        Image truth = Masks.Of(14 * rows[0].Length, 22 * rows.Length, (x, y) => rows[y / 22][x / 14] == 'X');
        foreach (var (ink, ground) in new[] { (Black, White), (White, Black), (Blue, Clear) })
        {
            Assert.Equal(
                truth.Pixels,
                GlyphMask.Read(Paint(truth.Size, (x, y) => truth[x, y] > 0 ? ink : ground), Ink.Auto, Compute.Default)!.Mask.Pixels);
        }
    }

    [Theory]
    [InlineData("....... X...... X..X... X...... XXXXX.. X...... XX..... X.XX... X...... ....... .......")]
    [InlineData("........... ........... ........... .X.......X. .X.......X. .X...X...X. .XXXXXXXXX.")]
    public void A_glyph_that_one_edge_cuts_is_the_right_way_round_in_either_tone(string drawing) =>
        A_trimmed_glyph_is_the_right_way_round_in_either_tone(drawing);

    [Fact]
    public void The_kind_of_ink_overrides_the_guess()
    {
        static Vector4 Badge(int x, int y) => InWord(x, y) ? White : InOval(x, y) ? Blue : Clear;
        static Vector4 Mixed(int x, int y) => !InWord(x, y) ? Rgb(0x808080) : x < 85 ? Black : White;

        AssertInk(InOval, InkGuess.None, Badge, Ink.Alpha);
        AssertInk(InWord, InkGuess.None, Badge, Ink.Light);
        AssertInk(InBadge, InkGuess.None, Badge, Ink.Dark);
        AssertInk((x, y) => InWord(x, y) && x < 85, InkGuess.None, Mixed, Ink.Dark);
        AssertInk((x, y) => InWord(x, y) && x > 85, InkGuess.None, Mixed, Ink.Light);
        AssertInk((x, y) => !InOval(x, y), InkGuess.None, (x, y) => InOval(x, y) ? Black : White, Ink.Light);
        Assert.Null(GlyphMask.Read(Paint(new(Width, Height), Mixed), Ink.Alpha, Compute.Default));
    }

    [Fact]
    public void Any_picture_gives_a_mask_with_an_outline_or_none()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 400; trial++)
        {
            Size size = new(random.Next(1, 60), random.Next(1, 60));
            int block = random.Next(1, 20), seed = trial;
            Vector4[] colors = [White, Black, Blue, Clear, new(random.Next(256))];
            Image picture = Paint(size, (x, y) =>
                colors[PositionHash.Of(1, (x / block) + (64 * seed), y / block) % (uint)(2 + (seed % 4))]);

            InkReading? reading = GlyphMask.Read(picture, (Ink)(trial / 4 % 4), Compute.Default);
            Assert.True(reading is null || (reading.Mask.Size == size && GlyphMask.HasOutline(reading.Mask)));
        }
    }

    private static Vector4 Rgb(int color) => new(color >> 16, (color >> 8) & 255, color & 255, 255);

    private static Image Paint(Size size, Func<int, int, Vector4> color) => new(size.Width, size.Height, Image.Rgba,
    [
        .. Enumerable.Range(0, (int)size.Area).Select(i => color(i % size.Width, i / size.Width))
            .SelectMany(pixel => new[] { pixel.X, pixel.Y, pixel.Z, pixel.W }.Select(byte.CreateSaturating)),
    ]);

    private static void AssertInk(Func<int, int, bool> isInk, InkGuess guess, Func<int, int, Vector4> color, Ink ink = Ink.Auto)
    {
        InkReading reading = GlyphMask.Read(Paint(new(Width, Height), color), ink, Compute.Default)!;
        int wrong = Masks.Of(Width, Height, isInk).Pixels.Zip(reading.Mask.Pixels)
            .Count(pair => Math.Abs(pair.First - pair.Second) >= GlyphMask.Half);

        Assert.InRange(wrong, 0, 10);
        Assert.Equal(guess, reading.Guess);
    }
}
