using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using Likewise.Engine.Pixels;

namespace Likewise.Media.Zips;

/// <summary>
/// The files of a zip in natural order, without folders and what operating systems slip in. Nothing is unpacked to disk,
/// so a name is only ever text. Opening lists every entry, so keep one reader for them all: several threads may read at once.
/// Every fault is a <see cref="MediaException"/>.
/// </summary>
public sealed class ZipReader : IDisposable
{
    private const int MaxShownName = 60;

    private readonly MediaLimits _limits;
    private readonly MeteredFile _file;
    private readonly ZipArchiveEntry[] _entries;
    private readonly Lock _reading = new();
    private readonly ZipNameEncoding _nameEncoding = new();

    public ZipReader(string path, MediaLimits limits)
    {
        _limits = limits;
        if (FileTypes.Of(path) != FileType.Zip)
        {
            throw new MediaException("is not a zip");
        }

        _file = new(path);
        try
        {
            _entries = List();
            Names = [.. _entries.Select(NameOf)];
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    /// <summary>Each file's path in the zip, with forward slashes. There is at least one.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Whether a name was not UTF-8, and so was taken as code page 437.</summary>
    public bool HasGuessedNames => _nameEncoding.HasGuessed;

    /// <summary>Whether a path with forward slashes is a file of the user's: not a folder, hidden, or an operating system's.</summary>
    public static bool IsContent(string name) => !name.EndsWith('/') && !name.Split('/').Any(part =>
        part is "__MACOSX" or "Thumbs.db" or "desktop.ini" || (part.StartsWith('.') && part is not ("." or "..")));

    public Size Measure(int index) => Read(index, content => ImageDecoder.Measure(content, _limits));

    public Image ReadImage(int index, ColorHandling color = ColorHandling.ToSrgb, CancellationToken cancellation = default) =>
        Read(index, content => ImageDecoder.Read(content, _limits, color, cancellation));

    /// <summary>Hands one file's content to <paramref name="read"/>, and names the file in any fault.</summary>
    public T Read<T>(int index, Func<Stream, T> read)
    {
        try
        {
            using MemoryStream content = Unpack(_entries[index]);
            return read(content);
        }
        catch (MediaException error)
        {
            var shown = Names[index].EnumerateRunes().TakeLast(MaxShownName).Select(rune => Rune.IsControl(rune) ? " " : rune.ToString());
            throw new MediaException($"the entry '{string.Concat(shown)}' {error.Message}", error);
        }
    }

    public void Dispose() => _file.Dispose();

    private static string NameOf(ZipArchiveEntry entry) => entry.FullName.Replace('\\', '/');

    private ZipArchiveEntry[] List()
    {
        ZipArchiveEntry[] entries;
        try
        {
            // The directory is loaded whole before it can be counted, so its bytes are limited first.
            _file.Allowance = (1 << 20) + (1024L * _limits.MaxZipEntries);
            var archive = new ZipArchive(_file, ZipArchiveMode.Read, leaveOpen: false, _nameEncoding);
            entries = [.. archive.Entries.Where(entry => IsContent(NameOf(entry)))];
            _file.Allowance = long.MaxValue;
        }
        catch (InvalidDataException error)
        {
            throw new MediaException(
                _file.Allowance < 0 ? $"has too many entries; the limit is {_limits.MaxZipEntries}" : "is a truncated or damaged zip file",
                    error);
        }

        RequireUsable(entries);
        return [.. entries.OrderBy(NameOf, Comparer<string>.Create(NaturalOrder.Compare))];
    }

    private void RequireUsable(ZipArchiveEntry[] entries)
    {
        if (entries.Length == 0)
        {
            throw new MediaException("is a zip with no files in it");
        }

        if (entries.Length > _limits.MaxZipEntries)
        {
            throw new MediaException($"has {entries.Length} entries; the limit is {_limits.MaxZipEntries}");
        }

        double bytes = entries.Sum(entry => (double)(ulong)entry.Length);
        if (bytes > _limits.MaxZipBytes)
        {
            throw new MediaException($"unpacks to {bytes:0} bytes; the limit is {_limits.MaxZipBytes}");
        }

        if (entries.Any(entry => entry.IsEncrypted))
        {
            throw new MediaException("is a zip with a password");
        }
    }

    private MemoryStream Unpack(ZipArchiveEntry entry)
    {
        // No image within the limits needs more than 16-bit RGBA without compression, and some metadata.
        double largest = Math.Min(Array.MaxLength, (8e6 * _limits.MaxMegapixels) + (16 << 20));
        if (entry.Length > largest)
        {
            throw new MediaException($"unpacks to {entry.Length} bytes; the limit for one entry is {largest:0}");
        }

        byte[] content = GC.AllocateUninitializedArray<byte>((int)entry.Length);
        try
        {
            lock (_reading)
            {
                using Stream packed = entry.Open();
                packed.ReadExactly(content);
            }
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            throw new MediaException("is damaged, or compressed by a method other than Deflate", error);
        }

        if (Crc32.HashToUInt32(content) != entry.Crc32)
        {
            throw new MediaException("is damaged");
        }

        return new(content, writable: false);
    }

    private sealed class MeteredFile(string path) : FileStream(path, FileMode.Open, FileAccess.Read)
    {
        public long Allowance { get; set; }

        // FileStream sends a subclass's span reads here too.
        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = base.Read(buffer, offset, count);
            if ((Allowance -= read) >= 0)
            {
                return read;
            }

            throw new InvalidDataException();
        }
    }
}
