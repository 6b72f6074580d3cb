using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace Likewise.Media.Fonts;

/// <summary>Unpacks a WOFF2 font into a plain one (W3C, WOFF File Format 2.0), which the build of Skia cannot do.</summary>
internal static class Woff2
{
    private const int MaxUnpackedBytes = 128 << 20;

    /// <summary>The tables that section 4.1 numbers.</summary>
    private const string KnownTags =
        "cmapheadhheahmtxmaxpnameOS/2postcvt fpgmglyflocaprepCFF VORGEBDTEBLCgasphdmxkernLTSHPCLTVDMXvheavmtxBASEGDEFGPOSGSUBEBSCJSTFMATH"
        + "CBDTCBLCCOLRCPALSVG sbixacntavarbdatblocbslncvarfdscfeatfmtxfvargvarhstyjustlcarmortmorxopbdproptrakZapfSilfGlatGlocFeatSill";

    /// <exception cref="MediaException">The file is truncated or damaged, or too large.</exception>
    public static byte[] Unpack(byte[] content)
    {
        try
        {
            var file = new FontReader(content);
            file.Bytes(4);
            ArraySegment<byte> flavor = file.Bytes(4);
            Dictionary<string, byte[]> tables = flavor.AsSpan().SequenceEqual("ttcf"u8)
                ? throw new MediaException("is a WOFF2 collection, which cannot be read; use one of its fonts")
                : ReadTables(file);
            return Assemble(flavor, tables);
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException or InvalidOperationException
            or KeyNotFoundException or ArgumentException)
        {
            throw new MediaException("is a truncated or damaged WOFF2 font", error);
        }
    }

    private static Dictionary<string, byte[]> ReadTables(FontReader file)
    {
        file.Bytes(4);
        int count = file.UInt16();
        file.Bytes(6);
        int packedLength = file.Int32();
        file.Bytes(24);
        var entries = new (string Tag, bool IsTransformed, long Length)[count];
        for (int i = 0; i < count; i++)
        {
            int flags = file.Byte(), known = flags & 0x3F;
            string tag = known == 0x3F ? Encoding.Latin1.GetString(file.Bytes(4)) : KnownTags.Substring(4 * known, 4);
            bool isTransformed = flags >> 6 != (tag is "glyf" or "loca" ? 3 : 0);
            long length = file.Base128();
            entries[i] = (tag, isTransformed, isTransformed ? file.Base128() : length);
        }

        if (entries.Sum(entry => entry.Length) is > MaxUnpackedBytes and var total)
        {
            throw new MediaException($"is a WOFF2 font that unpacks to {total} bytes; the limit is {MaxUnpackedBytes}");
        }

        ArraySegment<byte> packed = file.Bytes(packedLength);
        using var unpacked = new BrotliStream(new MemoryStream(packed.Array!, packed.Offset, packed.Count), CompressionMode.Decompress);
        Dictionary<string, byte[]> tables = [];
        foreach (var (tag, _, length) in entries)
        {
            unpacked.ReadExactly(tables[tag] = new byte[length]);
        }

        if (entries.Any(entry => entry is { Tag: "glyf", IsTransformed: true }))
        {
            using var outlines = new Woff2Outlines(tables["glyf"]);
            (tables["glyf"], tables["loca"]) = (outlines.Glyphs, outlines.Locations);

            // The locations are always written in the long format.
            BinaryPrimitives.WriteInt16BigEndian(tables["head"].AsSpan(50), 1);
            if (entries.Any(entry => entry is { Tag: "hmtx", IsTransformed: true }))
            {
                tables["hmtx"] =
                    Metrics(new(tables["hmtx"]), BinaryPrimitives.ReadUInt16BigEndian(tables["hhea"].AsSpan(34)), outlines.LeftEdges);
            }
        }

        return tables;
    }

    // Section 5.4: side bearings that equal the glyphs' left edges are left out.
    private static byte[] Metrics(FontReader packed, int advanceCount, List<int> leftEdges)
    {
        int flags = packed.Byte();
        var advances = new FontReader(packed.Bytes(2 * advanceCount));
        var table = new FontWriter();
        for (int glyph = 0; glyph < leftEdges.Count; glyph++)
        {
            if (glyph < advanceCount)
            {
                table.Int16(advances.UInt16());
            }

            table.Int16((flags & (glyph < advanceCount ? 1 : 2)) != 0 ? leftEdges[glyph] : packed.UInt16());
        }

        return table.ToArray();
    }

    // Checksums and search hints stay zero, since FreeType heeds neither.
    private static byte[] Assemble(ArraySegment<byte> flavor, Dictionary<string, byte[]> tables)
    {
        FontWriter font = new(), contents = new();
        font.Write(flavor);
        font.Int16(tables.Count);
        font.Write(new byte[6]);
        foreach (var (tag, table) in tables.OrderBy(table => table.Key, StringComparer.Ordinal))
        {
            font.Write(Encoding.Latin1.GetBytes(tag));
            font.Int32(0);
            font.Int32(12 + (16 * tables.Count) + (int)contents.Length);
            font.Int32(table.Length);
            contents.Write(table);
            contents.Align();
        }

        contents.WriteTo(font);
        return font.ToArray();
    }
}
