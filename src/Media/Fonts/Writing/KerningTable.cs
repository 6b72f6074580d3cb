namespace Likewise.Media.Fonts.Writing;

/// <summary><c>GPOS</c> with the one feature <c>kern</c>, for every script.</summary>
internal static class KerningTable
{
    private const int PairAdjustment = 2, Extension = 9;

    /// <summary>A value has a placement and an advance, since from right to left a glyph must move as well.</summary>
    private const int PlacementAndAdvance = 0x5;

    /// <param name="metrics">The pairs.</param>
    /// <param name="firstGlyph">The glyph of the first character.</param>
    public static byte[] Gpos(FontMetrics metrics, int firstGlyph) => FontWriter.Table(table =>
    {
        const int ScriptsOffset = 10, FeaturesOffset = 36, LookupsOffset = 50, NoRequiredFeature = 0xFFFF, ExtensionLength = 8;
        table.Int16(1, 0, ScriptsOffset, FeaturesOffset, LookupsOffset);

        // Both scripts share one default language, with feature 0. Shapers fall back on the first, and older programs on the second.
        table.Int16(2);
        table.Write("DFLT"u8);
        table.Int16(14);
        table.Write("latn"u8);
        table.Int16(14);
        table.Int16(4, 0);
        table.Int16(0, NoRequiredFeature, 1, 0);

        // The feature, with lookup 0.
        table.Int16(1);
        table.Write("kern"u8);
        table.Int16(8);
        table.Int16(0, 1, 0);

        // The lookup has a subtable for each first glyph, reached through an extension, so that no 16-bit offset can overflow.
        byte[][] subtables = [.. metrics.Kerning.GroupBy(pair => pair.First).Select(pairs => Subtable([.. pairs], metrics, firstGlyph))];
        table.Int16(1, 4);
        table.Int16(Extension, 0, subtables.Length);
        table.Int16([.. subtables.Select((_, i) => 6 + (2 * subtables.Length) + (ExtensionLength * i))]);
        for (int i = 0, before = 0; i < subtables.Length; before += subtables[i++].Length)
        {
            table.Int16(1, PairAdjustment);
            table.Int32((ExtensionLength * (subtables.Length - i)) + before);
        }

        Array.ForEach(subtables, subtable => table.Write(subtable));
    });

    private static byte[] Subtable(KerningPair[] pairs, FontMetrics metrics, int firstGlyph) => FontWriter.Table(table =>
    {
        const int CoverageOffset = 12, PairsOffset = 18;
        table.Int16(1, CoverageOffset, PlacementAndAdvance, 0, 1, PairsOffset);
        table.Int16(1, 1, firstGlyph + pairs[0].First);
        table.Int16(pairs.Length);
        foreach (var (first, second, adjustment) in pairs)
        {
            bool isRightToLeft = metrics.Characters[first].Run.IsRightToLeft || metrics.Characters[second].Run.IsRightToLeft;
            table.Int16(firstGlyph + second, isRightToLeft ? adjustment : 0, adjustment);
        }
    });
}
