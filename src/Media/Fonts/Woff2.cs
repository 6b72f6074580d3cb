using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace Likewise.Media.Fonts;

/// <summary>Packs and unpacks WOFF2 fonts (W3C, WOFF File Format 2.0), which the build of Skia cannot read.</summary>
internal static class Woff2
{
    private const int MaxUnpackedBytes = 128 << 20;
    private const int HeaderLength = 48, SpelledTag = 0x3F;

    /// <summary>Any harder takes many times as long, and pictures pack no smaller for it.</summary>
    private const int BrotliQuality = 5, BrotliWindow = 22;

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
            int flavor = file.Int32();
            if (content.AsSpan(4).StartsWith("ttcf"u8))
            {
                throw new MediaException("is a WOFF2 collection, which cannot be read; use one of its fonts");
            }

            return FontFile.Assemble(flavor, ReadTables(file));
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException or InvalidOperationException
            or KeyNotFoundException or ArgumentException)
        {
            throw new MediaException("is a truncated or damaged WOFF2 font", error);
        }
    }

    /// <summary>Packs a TrueType font's tables as they are.</summary>
    public static byte[] Pack(IReadOnlyDictionary<string, byte[]> tables)
    {
        using FontWriter directory = new(), contents = new();
        foreach (var (tag, table) in tables.OrderBy(table => table.Key, StringComparer.Ordinal))
        {
            directory.WriteByte((byte)((Untransformed(tag) << 6) | (KnownTags.IndexOf(tag, StringComparison.Ordinal) / 4)));
            directory.Base128(table.Length);
            contents.Write(table);
        }

        ReadOnlySpan<byte> plain = contents.GetBuffer().AsSpan(0, (int)contents.Length);
        byte[] packed = new byte[BrotliEncoder.GetMaxCompressedLength(plain.Length)];
        BrotliEncoder.TryCompress(plain, packed, out int length, BrotliQuality, BrotliWindow);
        return FontWriter.Table(file =>
        {
            file.Write("wOF2"u8);
            file.Int32(FontFile.TrueType, (HeaderLength + (int)directory.Length + length + 3) & ~3);
            file.Int16(tables.Count, 0);
            file.Int32((int)FontFile.LengthOf(tables), length);

            // Version 1.0, without metadata or private data.
            file.Int16(1, 0);
            file.Int32(new int[5]);
            directory.WriteTo(file);
            file.Write(packed, 0, length);
            file.Align();
        });
    }

    /// <summary>The number of the transform that leaves a table as it is.</summary>
    private static int Untransformed(string tag) => tag is "glyf" or "loca" ? 3 : 0;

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
            string tag = known == SpelledTag ? Encoding.Latin1.GetString(file.Bytes(4)) : KnownTags.Substring(4 * known, 4);
            bool isTransformed = flags >> 6 != Untransformed(tag);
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
}
