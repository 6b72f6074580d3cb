using System.Buffers.Binary;

namespace Likewise.Media.Video;

/// <summary>The tables of an MP4 or MOV that ffmpeg has just written, whose first track is the picture (ISO 14496-12, 8.7).</summary>
internal sealed class MovieIndex
{
    private const int VersionBytes = 4;

    private readonly Stream _file;

    /// <summary>The boxes in each track's sample table.</summary>
    private readonly List<List<Chunk>> _tracks = [];

    public MovieIndex(Stream file)
    {
        _file = file;
        List<Chunk> boxes = [.. Chunk.InFile(file)];
        Data = Find(boxes, "mdat");
        foreach (Chunk track in Children(Find(boxes, "moov")).FindAll(box => box.Type == "trak"))
        {
            _tracks.Add(Children(Find(Children(Find(Children(Find(Children(track), "mdia")), "minf")), "stbl")));
        }
    }

    /// <summary>The samples of all tracks.</summary>
    public Chunk Data { get; }

    public int TrackCount => _tracks.Count;

    /// <summary>A track's codec and its settings.</summary>
    public Chunk Description(int track) => Find(_tracks[track], "stsd");

    /// <summary>The bytes of each frame, in the order of decoding.</summary>
    public long[] FrameLengths()
    {
        byte[] table = Find(_tracks[0], "stsz").Read(_file);
        long common = Number(table, VersionBytes, 4);
        long[] lengths = new long[Number(table, VersionBytes + 4, 4)];
        for (int i = 0; i < lengths.Length; i++)
        {
            lengths[i] = common > 0 ? common : Number(table, VersionBytes + 8 + (4 * i), 4);
        }

        return lengths;
    }

    /// <summary>Where each run of a track's samples starts.</summary>
    public long[] RunStarts(int track)
    {
        (Chunk box, int width) = Offsets(track);
        byte[] table = box.Read(_file);
        long[] starts = new long[Number(table, VersionBytes, 4)];
        for (int i = 0; i < starts.Length; i++)
        {
            starts[i] = Number(table, VersionBytes + 4 + (width * i), width);
        }

        return starts;
    }

    /// <summary>Changes the tables to say that each frame is so much longer. The caller then moves the data.</summary>
    /// <param name="growth">The bytes added to every frame.</param>
    /// <param name="frames">Where the frames start now, in rising order.</param>
    public void GrowFrames(int growth, List<long> frames)
    {
        for (int track = 0; track < TrackCount; track++)
        {
            (Chunk box, int width) = Offsets(track);
            Write(box.Start + VersionBytes + 4, width, Array.ConvertAll(RunStarts(track), Moved));
        }

        Chunk lengths = Find(_tracks[0], "stsz");
        long common = Number(lengths.Read(_file), VersionBytes, 4);
        if (common > 0)
        {
            Write(lengths.Start + VersionBytes, 4, [common + growth]);
        }
        else
        {
            Write(lengths.Start + VersionBytes + 8, 4, Array.ConvertAll(FrameLengths(), length => length + growth));
        }

        // ffmpeg leaves room for the long form of this box's header.
        Write(Data.Start - 16, 4, [1, BinaryPrimitives.ReadUInt32BigEndian("mdat"u8)]);
        Write(Data.Start - 8, 8, [Moved(Data.End) - Data.Start + 16]);

        long Moved(long at)
        {
            int found = frames.BinarySearch(at);
            return at + ((long)growth * (found >= 0 ? found : ~found));
        }
    }

    private static Chunk Find(List<Chunk> boxes, string type) =>
        boxes.Find(box => box.Type == type) ?? throw new IOException($"ffmpeg wrote a movie without its {type} box.");

    private static long Number(byte[] table, int at, int width) =>
        width == 8 ? BinaryPrimitives.ReadInt64BigEndian(table.AsSpan(at)) : BinaryPrimitives.ReadUInt32BigEndian(table.AsSpan(at));

    private List<Chunk> Children(Chunk box) => [.. box.Children(_file)];

    private (Chunk Box, int Width) Offsets(int track) =>
        _tracks[track].Find(box => box.Type == "co64") is { } wide ? (wide, 8) : (Find(_tracks[track], "stco"), 4);

    private void Write(long at, int width, long[] numbers)
    {
        Span<byte> bytes = stackalloc byte[8];
        _file.Position = at;
        foreach (long number in numbers)
        {
            if (width == 4 && number > uint.MaxValue)
            {
                throw new IOException("The movie outgrew its index at 4 GB, which ffmpeg 7 or later avoids.");
            }

            BinaryPrimitives.WriteInt64BigEndian(bytes, number);
            _file.Write(bytes[^width..]);
        }
    }
}
