using System.Collections.Concurrent;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media.Zips;

namespace Likewise.Media.Video;

/// <summary>
/// Keeps some of a clip's frames without loss, so that separate workers can each make a span and one can join them.
/// A span is a zip of PNGs named by frame number.
/// </summary>
public sealed class SpanWriter : IDisposable
{
    public const string Extension = "zip";

    private static readonly MediaLimits OwnFiles = new() { MaxMegapixels = 500, MaxZipEntries = int.MaxValue, MaxZipBytes = long.MaxValue };

    private readonly ConcurrentDictionary<int, int> _numbers = [];
    private readonly Size _size;
    private readonly FrameQueue _queue;

    public SpanWriter(string path, Size size, Compute compute) =>
        (_size, _queue) = (size, new(
            size, planes: null, frames => FrameZip.Write(frames, path, place => FrameZip.NameOf(_numbers[place]), compute),
            compute.Cancellation));

    /// <summary>Whether a span's file still is as it was written, going by its checksums.</summary>
    public static bool IsIntact(string span)
    {
        try
        {
            using var zip = new ZipReader(span, OwnFiles);
            return Enumerable.Range(0, zip.Names.Count).All(i => zip.Read(i, content => content.Length > 0));
        }
        catch (MediaException)
        {
            return false;
        }
    }

    /// <summary>Fills and finishes the clip from frame <paramref name="first"/> of the spans, which come in order.</summary>
    /// <exception cref="InvalidOperationException">A frame is missing, doubled or out of place.</exception>
    public static void Join(IEnumerable<string> spans, int first, ClipWriter writer, Action<int> joined, CancellationToken cancellation)
    {
        int next = first;
        foreach (string span in spans)
        {
            using var zip = new ZipReader(span, OwnFiles);
            int start = next == first ? Math.Max(0, zip.Names.ToList().IndexOf(FrameZip.NameOf(first))) : 0;
            for (int i = start; i < zip.Names.Count && next - first < writer.FrameCount; i++)
            {
                if (zip.Names[i] != FrameZip.NameOf(next))
                {
                    throw new InvalidOperationException($"The spans have {zip.Names[i]} where frame {next} belongs.");
                }

                writer.Write(frame => ZipClip.DecodeFrame(zip, i, OwnFiles, frame, cancellation));
                joined(++next - first);
            }
        }

        writer.Finish();
    }

    /// <summary>Copies a frame, given with its number in the whole clip. Frames may come in any order.</summary>
    public void Write(int number, Image frame)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(frame.Size, _size, nameof(frame));
        _numbers[_numbers.Count] = number;
        _queue.Put(buffer => Alpha.CopyAsRgba(frame, buffer));
    }

    public void Finish() => _queue.Join();

    public void Dispose() => _queue.Dispose();
}
