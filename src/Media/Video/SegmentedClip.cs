using System.IO.Compression;
using Likewise.Engine.Threads;
using Likewise.Media.Zips;

namespace Likewise.Media.Video;

/// <summary>A file that holds some of a clip's frames, and which of them go into the result. Only a lossless one may hold more.</summary>
public sealed record Segment(string Path, int First, int Count);

/// <summary>
/// A clip whose segments are encoded apart, on any machines, and then joined without being encoded again. Only a GIF has to be,
/// as its one palette depends on every frame.
/// </summary>
/// <param name="format">The result's, one of <see cref="ClipWriter.Formats"/>.</param>
/// <param name="layout">The result's.</param>
/// <param name="firstFrame">The number that segments give its first frame.</param>
public sealed class SegmentedClip(string format, ClipLayout layout, int firstFrame)
{
    private const string Lossless = "zip";

    private static readonly MediaLimits OwnFiles = new() { MaxMegapixels = 500, MaxZipEntries = int.MaxValue, MaxZipBytes = long.MaxValue };

    private readonly Timeline _timeline = VideoEncoder.AsStored(layout.Timeline, format);

    public string Extension => IsLossless(format) ? Lossless : format;

    /// <summary>Whether a format's segments are PNGs, so that its frames do not depend on where it is cut.</summary>
    public static bool IsLossless(string format) => format is Lossless or "gif";

    /// <summary>All that a segment's file depends on, beside its pixels and their numbers.</summary>
    public string EncodingOf(int first, int count)
    {
        if (IsLossless(format))
        {
            return Lossless;
        }

        Timeline own = _timeline.Segment(first - firstFrame, count);
        string starts = string.Join(' ', own.Starts);
        return $"{format} {layout.HasAlpha} {own.IsSegment} {own.IsConstant} {own.MeanRate} {own.TicksPerSecond} {starts}";
    }

    /// <summary>Starts the file of so many frames from <paramref name="first"/>.</summary>
    public ClipWriter Start(string path, int first, int count, Compute compute) => new(
        path, Extension,
        layout with
        {
            Timeline = _timeline.Segment(first - firstFrame, count),
            Sound = null,
            Timecode = null,
            FrameNames = [.. Enumerable.Range(first, count).Select(FrameZip.NameOf)],
        },
        compute);

    /// <summary>Writes the result, with its sound and timecode.</summary>
    /// <exception cref="InvalidOperationException">A frame is missing, doubled or out of place.</exception>
    public void Join(IReadOnlyList<Segment> segments, string path, Compute compute)
    {
        int next = firstFrame;
        foreach (Segment segment in segments)
        {
            if (segment.First != next)
            {
                throw new InvalidOperationException($"The segments have frame {segment.First} where {next} belongs.");
            }

            next += segment.Count;
        }

        if (next != firstFrame + _timeline.FrameCount)
        {
            throw new InvalidOperationException($"The segments end before frame {next}, and the clip elsewhere.");
        }

        if (format == Lossless)
        {
            JoinPngs(segments, path, compute);
        }
        else if (IsLossless(format))
        {
            using var writer = new ClipWriter(path, format, layout, compute);
            ForEachPng(segments, compute, (zip, i) =>
                writer.Write(frame => ZipClip.DecodeFrame(zip, i, OwnFiles, frame, compute.Cancellation)));
            writer.Finish();
        }
        else
        {
            VideoEncoder.Join(segments, path, format, layout with { Timeline = _timeline }, compute.Cancellation);
        }
    }

    private void JoinPngs(IReadOnlyList<Segment> segments, string path, Compute compute)
    {
        var names = new Queue<string>(layout.PngNames());
        using var result = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        ForEachPng(segments, compute, (zip, i) => zip.Read(i, content =>
        {
            using Stream entry = result.Add(names.Dequeue());
            content.CopyTo(entry);
            return true;
        }));
    }

    private void ForEachPng(IReadOnlyList<Segment> segments, Compute compute, Action<ZipReader, int> use)
    {
        foreach (Segment segment in segments)
        {
            using var zip = new ZipReader(segment.Path, OwnFiles);
            int start = zip.Names.ToList().IndexOf(FrameZip.NameOf(segment.First));
            for (int i = 0; i < segment.Count; i++)
            {
                use(zip, start + i);
                compute.Report((double)(segment.First + i - firstFrame) / _timeline.FrameCount);
            }
        }
    }
}
