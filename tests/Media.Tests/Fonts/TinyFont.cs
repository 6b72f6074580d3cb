using System.Text;
using Likewise.Media.Fonts;

namespace Likewise.Media.Tests.Fonts;

/// <summary>
/// A font of 1000 units to the em. Its I is a bar that is 20 wide at its default weight of 200, and 160 at 900, where it also
/// advances 140 further. Its H has no outline, only two colour layers: an upright bar and a level one.
/// </summary>
internal static class TinyFont
{
    public static byte[] Build()
    {
        byte[] upright = Bar(20, 700), level = Bar(400, 100);
        (string Tag, byte[] Table)[] tables =
        [
            ("COLR", Words(0, 1, 0, 14, 0, 20, 2, 1, 0, 2, 3, 0, 4, 1)),
            ("CPAL", Words(0, 2, 1, 2, 0, 14, 0, 0x0000, 0xFFFF, 0xFFFF, 0xFFFF)),
            ("cmap", Words(0, 1, 3, 1, 0, 12, 6, 14, 0, 'H', 2, 1, 2)),
            ("fvar", Words(1, 0, 16, 2, 1, 20, 0, 8, 0x7767, 0x6874, 200, 0, 200, 0, 900, 0, 0, 256)),
            ("glyf", [.. upright, .. upright, .. level]),

            // One tuple at the axis's end moves the bar's right side and the point that marks its advance.
            ("gvar", Words(1, 0, 1, 0, 0, 32, 5, 0, 0, 32, 0, 0, 0, 15, 15, 15, 1, 10, 19, 0xA000, 0x4000, 0x0047, 0, 0, 140, 140, 0, 140,
                0, 0, 0x8700)),
            ("head", Words(1, 0, 1, 0, 0, 0, 0x5F0F, 0x3CF5, 0, 1000, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 400, 700, 0, 8, 2, 0, 0)),
            ("hhea", Words(1, 0, 800, -200, 0, 500, 0, 0, 400, 1, 0, 0, 0, 0, 0, 0, 0, 5)),
            ("hmtx", Words(500, 0, 500, 0, 120, 0, 120, 0, 500, 0)),
            ("loca", Words(0, 0, 0, 17, 34, 51)),
            ("maxp", Words(1, 0, 5, 4, 1, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0)),
            ("name", Words(0, 1, 18, 3, 1, 0x409, 256, 2, 0, 'W')),
        ];
        FontWriter font = new(), contents = new();
        font.Write(Words(1, 0, tables.Length, 0, 0, 0));
        foreach (var (tag, table) in tables)
        {
            font.Write(
                [.. Encoding.ASCII.GetBytes(tag), .. Words(0, 0, 0, 12 + (16 * tables.Length) + (int)contents.Length, 0, table.Length)]);
            contents.Write(table);
            contents.Align();
        }

        return [.. font.ToArray(), .. contents.ToArray()];
    }

    private static byte[] Bar(int width, int height) =>
        Words(1, 0, 0, width, height, 3, 0, 0x0101, 0x0101, 0, 0, width, 0, 0, height, 0, -height);

    private static byte[] Words(params int[] words) => [.. words.SelectMany(word => new[] { (byte)(word >> 8), (byte)word })];
}
