using Likewise.Engine.Imaging;

namespace Likewise.Media.Stills;

/// <summary>
/// The first page of a TIFF. ffmpeg decodes it, but heeds neither its orientation, its profile nor premultiplied alpha,
/// and silently gives black for tiles and for JPEG compression.
/// </summary>
internal sealed class TiffStill : Still
{
    private const int AssociatedAlpha = 1;
    private const int OldJpeg = 6;
    private const int Jpeg = 7;

    private readonly Stream _content;
    private readonly MediaLimits _limits;
    private readonly TiffDirectory _fields;
    private readonly bool _tiled;
    private readonly Size _piece;
    private readonly (long Start, long Length)[] _pieces;

    public TiffStill(Stream content, MediaLimits limits)
    {
        (_content, _limits, _fields) = (content, limits, new(content));
        StoredSize = new(_fields[TiffTag.Width], _fields[TiffTag.Height]);
        Orientation = Orientation.FromExif(_fields[TiffTag.Orientation]);
        _tiled = _fields[TiffTag.TileWidth] > 0;
        _piece = _tiled
            ? new(_fields[TiffTag.TileWidth], _fields[TiffTag.TileHeight])
            : StoredSize with
            {
                Height = _fields[TiffTag.RowsPerStrip] is > 0 and var rows
                    ? Math.Min(rows, StoredSize.Height)
                    : StoredSize.Height
            };
        _pieces = [.. _fields.Numbers(_tiled ? TiffTag.TileOffsets : TiffTag.StripOffsets).Zip(
            _fields.Numbers(_tiled ? TiffTag.TileSizes : TiffTag.StripSizes))];
        if (_pieces.Any(piece => piece.Start + piece.Length > content.Length))
        {
            throw new EndOfStreamException();
        }

        limits.Check(StoredSize);
        limits.Check(_piece);
        if (_piece.ShortSide == 0 || _pieces.Length < PieceCount || _piece.Area * PieceCount > int.MaxValue / Image.Rgba)
        {
            throw FileType.Tiff.Damaged();
        }

        if (_fields[TiffTag.Compression] == OldJpeg || (_fields[TiffTag.Compression] == Jpeg && _fields[TiffTag.PlanarConfiguration] > 1))
        {
            throw new MediaException("is a TIFF with old-style or planar JPEG compression, which cannot be read");
        }
    }

    private int PiecesAcross => (StoredSize.Width + _piece.Width - 1) / _piece.Width;

    private int PieceCount => PiecesAcross * ((StoredSize.Height + _piece.Height - 1) / _piece.Height);

    protected override void DecodeStored(Image stored, ColorHandling color, CancellationToken cancellation)
    {
        if (_fields[TiffTag.Compression] == Jpeg)
        {
            DecodeJpegPieces(stored, cancellation);
        }
        else
        {
            DecodeWithFfmpeg(stored, cancellation);
        }

        if (_fields[TiffTag.ExtraSamples] == AssociatedAlpha)
        {
            Transparency.Unpremultiply(stored.Pixels);
        }

        ColorProfiles.ToSrgb(stored, color == ColorHandling.ToSrgb ? _fields.Bytes(TiffTag.Profile) : null);
    }

    private void DecodeWithFfmpeg(Image stored, CancellationToken cancellation)
    {
        using var scratch = new ScratchFolder();
        bool deep = _fields[TiffTag.BitsPerSample] > 8;
        if (!_tiled)
        {
            FfmpegStill.Decode(scratch.PathOf(_content), FileType.Tiff, stored, deep, cancellation);
            return;
        }

        using (FileStream copy = File.Create(scratch["strips"]))
        {
            _fields.WriteTilesAsStrips(copy, PieceCount);
        }

        var column = Image.Uninitialized(_piece.Width, _piece.Height * PieceCount);
        FfmpegStill.Decode(scratch["strips"], FileType.Tiff, column, deep, cancellation);
        for (int i = 0; i < PieceCount; i++)
        {
            Place(column, i * _piece.Height, i, stored);
        }
    }

    // Each piece is a JPEG but for the tables that they share (TIFF Technical Note 2).
    private void DecodeJpegPieces(Image stored, CancellationToken cancellation)
    {
        byte[] head = _fields.Bytes(TiffTag.JpegTables) is { Length: > 4 } tables ? tables[..^2] : [0xFF, 0xD8];
        for (int i = 0; i < PieceCount; i++)
        {
            using var jpeg = new MemoryStream([.. head, .. _fields.Bytes(_pieces[i].Start, _pieces[i].Length).Skip(2)]);
            Place(FileTypes.Of(jpeg) == FileType.Jpeg ? ImageDecoder.Read(jpeg, _limits, ColorHandling.AsStored, cancellation) : null,
                0, i, stored);
        }
    }

    private void Place(Image? piece, int firstRow, int index, Image stored)
    {
        int left = index % PiecesAcross * _piece.Width, top = index / PiecesAcross * _piece.Height;
        int width = Math.Min(_piece.Width, stored.Width - left), height = Math.Min(_piece.Height, stored.Height - top);
        if (piece is null || piece.Width < width || piece.Height < firstRow + height)
        {
            throw FileType.Tiff.Damaged();
        }

        stored.Paste(piece.Crop(0, firstRow, new(width, height)), left, top);
    }
}
