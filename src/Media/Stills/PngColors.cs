using System.Buffers.Binary;

namespace Likewise.Media.Stills;

/// <summary>
/// Reads a PNG's colour labels as their writers mean them. Many programs label sRGB "gamma 2.2", and ffmpeg labels a frame of
/// video with the camera's curve. Taken literally, the one turns grey 20 into 12, and the other grey 95 into 106.
/// </summary>
internal static class PngColors
{
    /// <summary>All numbers are in PNG's unit, 1e-5.</summary>
    private const int Tolerance = 500;

    /// <summary>The white, red, green and blue of sRGB, NTSC, PAL and the wide gamuts, as x and y.</summary>
    private static readonly (Primaries Primaries, int[] Chromaticities)[] Gamuts =
    [
        (Primaries.Srgb, [31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000]),
        (Primaries.Srgb, [31270, 32900, 63000, 34000, 31000, 59500, 15500, 7000]),
        (Primaries.Srgb, [31270, 32900, 64000, 33000, 29000, 60000, 15000, 6000]),
        (Primaries.Bt2020, [31270, 32900, 70800, 29200, 17000, 79700, 13100, 4600]),
        (Primaries.DciP3, [31400, 35100, 68000, 32000, 26500, 69000, 15000, 6000]),
        (Primaries.DisplayP3, [31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000]),
    ];

    /// <summary>Null where a profile or unusual labels are to be taken literally.</summary>
    public static ColorEncoding? Encoding(Stream png, List<Chunk> chunks)
    {
        byte[]? Read(string type) => chunks.Find(chunk => chunk.Type == type)?.Read(png);
        if (Read("cICP") is [var primaries, var transfer, ..])
        {
            return new((Primaries)primaries, (Transfer)transfer);
        }

        // 1/2.2, BT.709's 1/1.96 and PAL's 1/2.8.
        bool hasUsualCurve = Read("gAMA") is not { } gamma || IsNear(gamma, [45455]) || IsNear(gamma, [50994]) || IsNear(gamma, [35714]);
        if (!hasUsualCurve || chunks.Exists(chunk => chunk.Type == "iCCP"))
        {
            return null;
        }

        byte[]? chromaticities = Read("cHRM");
        foreach (var (gamut, expected) in Gamuts)
        {
            if (chromaticities is null || IsNear(chromaticities, expected))
            {
                return new(gamut, Transfer.Srgb);
            }
        }

        return null;
    }

    private static bool IsNear(ReadOnlySpan<byte> stored, ReadOnlySpan<int> expected)
    {
        for (int i = 0; i < expected.Length; i++)
        {
            if (stored.Length < 4 * (i + 1)
                || Math.Abs(BinaryPrimitives.ReadUInt32BigEndian(stored[(4 * i)..]) - (long)expected[i]) > Tolerance)
            {
                return false;
            }
        }

        return true;
    }
}
