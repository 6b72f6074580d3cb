using System.Numerics;

namespace Likewise.Generator.Artistic;

/// <summary>What a preset shows at one spot.</summary>
/// <param name="Part">Tells the sky, each field and each tree apart.</param>
/// <param name="Color">From 0 to 1.</param>
/// <param name="Along">The way that a stroke runs there.</param>
internal readonly record struct Spot(int Part, Vector3 Color, Vector2 Along)
{
    public bool IsTree => Part >= Motif.FirstTree;
}

/// <summary>
/// The landscape that every preset paints: a patchwork of fields under a wide sky. It is laid out as a palette, with a calm stretch of
/// every colour that photos often have, skin from pale to dark among them, and with edges between them all.
/// </summary>
internal static class Motif
{
    public const int Width = 1600, Height = 1200, FirstTree = 1000;

    private const int Sky = 0;

    private static readonly uint[] SkyColors = [0x2A55A5, 0x4F8AD0, 0x8FBCE6, 0xCFE0EE, 0xF8EEDC, 0xF8C890];

    // Each row of fields from left to right, and each field from its lit side to its shaded one.
    private static readonly (uint Lit, uint Shaded)[][] Fields =
    [
        [
            (0xC4C8D4, 0x7C8496), (0x849CA8, 0x405460), (0xB0A4C4, 0x6C6090),
            (0xC8C4BC, 0x747068), (0x9CA898, 0x505C50),
        ],
        [
            (0xF8E4E0, 0xD0A8A4), (0xF8D8C0, 0xC48860), (0xF8DC68, 0xD89828),
            (0xC4D078, 0x6C9440), (0xB8A098, 0x6C5850), (0xF0A8B0, 0xC05068),
        ],
        [
            (0x7CA860, 0x285834), (0xD09C7C, 0x8C5840), (0xE85C38, 0x981C24),
            (0xD8C498, 0x7C6C48), (0x8C8C8C, 0x444448), (0x58A8B0, 0x1C4878),
        ],
        [
            (0x3C5488, 0x101830), (0x485054, 0x121416), (0x8C5C44, 0x30180F),
            (0x58603C, 0x141C14), (0x584840, 0x181210), (0xF09038, 0x9C4418),
        ],
    ];

    // Dark, sharp shapes against light ground, as eyes and windows need them.
    private static readonly (Vector2 Foot, float Height)[] Trees =
    [
        (new(250, 690), 220), (new(310, 700), 150), (new(190, 700), 90), (new(1270, 850), 260), (new(1340, 858), 170),
        (new(560, 690), 110), (new(610, 700), 70), (new(880, 440), 130), (new(930, 440), 80), (new(1480, 510), 170),
        (new(1535, 510), 110), (new(1425, 495), 70), (new(60, 480), 120), (new(430, 860), 100),
    ];

    public static Spot At(Vector2 at)
    {
        for (int tree = 0; tree < Trees.Length; tree++)
        {
            var (foot, height) = Trees[tree];
            float up = (foot.Y - at.Y) / height, side = (at.X - foot.X) / height;
            if (up is > 0 and < 1 && MathF.Abs(side) < 0.36f * MathF.Sqrt(up) * (1 - up))
            {
                return new(FirstTree + tree, Mix(0x3C5C30, 0x0C1410, 0.5f + (4 * side)), Vector2.Normalize(new(side * (up - 0.3f) * 4, 1)));
            }
        }

        int row = Fields.Length - 1;
        while (row >= 0 && at.Y < Ridge(row, at.X))
        {
            row--;
        }

        return row < 0 ? InSky(at) : InField(row, at);
    }

    /// <summary>Points along the borders between parts, each with the way that the border runs.</summary>
    public static IEnumerable<(Vector2 At, Vector2 Along)> Outlines(Random random, int trials)
    {
        for (int trial = 0; trial < trials; trial++)
        {
            var at = new Vector2(Width * random.NextSingle(), Height * random.NextSingle());
            int part = At(at).Part;
            if (At(at + new Vector2(2, 0)).Part == part && At(at + new Vector2(0, 2)).Part == part)
            {
                continue;
            }

            Vector2 outward = default;
            for (int step = 0; step < 64; step++)
            {
                var (sin, cos) = MathF.SinCos(step * MathF.Tau / 64);
                if (At(at + (10 * new Vector2(cos, sin))).Part != part)
                {
                    outward += new Vector2(cos, sin);
                }
            }

            if (outward.Length() > 1)
            {
                yield return (at, Vector2.Normalize(new(-outward.Y, outward.X)));
            }
        }
    }

    private static float Ridge(int row, float x) => 450 + (175 * row) + (48 * MathF.Sin((x / (190 + (45 * row))) + (2.1f * row)));

    private static Spot InSky(Vector2 at)
    {
        float height = Math.Clamp(at.Y / 470 * (SkyColors.Length - 1) * (0.75f + (0.3f * at.X / Width)), 0, SkyColors.Length - 1.001f);
        Vector3 clear = Mix(SkyColors[(int)height], SkyColors[(int)height + 1], height % 1);
        float cloud = Noise.Fractal(at.X / 420, at.Y / 170, 3, 2) + (0.9f * ((at.X / Width) - 0.6f));
        Vector3 color = Vector3.Lerp(clear, Mix(0xFFFEFA, 0xD8D8DC, 2 * (cloud - 0.35f)), Noise.SmoothStep(0.05f, 0.25f, cloud));
        return new(Sky, color, Vector2.Normalize(new(1, -0.25f + (0.9f * Noise.Gradient(at.X / 260, at.Y / 200, 4)))));
    }

    private static Spot InField(int row, Vector2 at)
    {
        float depth = at.Y - Ridge(row, at.X), lean = row % 2 == 0 ? 0.7f : -0.6f;
        float place = Math.Clamp((at.X + (lean * (depth - 90))) / Width, 0, 0.999f) * Fields[row].Length;
        var (lit, shaded) = Fields[row][(int)place];
        float slope = Ridge(row, at.X + 1) - Ridge(row, at.X) - 0.35f + (0.4f * Noise.Gradient(at.X / 150, at.Y / 150, 5));
        return new(1 + (10 * row) + (int)place, Mix(lit, shaded, (0.75f * (place % 1)) + (depth / 600)), Vector2.Normalize(new(1, slope)));
    }

    private static Vector3 Mix(uint from, uint to, float share) => Vector3.Lerp(Rgb(from), Rgb(to), Math.Clamp(share, 0, 1));

    private static Vector3 Rgb(uint color) => new Vector3((byte)(color >> 16), (byte)(color >> 8), (byte)color) / 255;
}
