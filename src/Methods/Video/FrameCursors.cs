using Likewise.Engine.Pixels;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Video;

/// <summary>
/// Reads runs of a clip's frames. Opening a video costs as much as decoding many frames, so two decoders stay open:
/// along a row of spans, one serves the backward passes and one the forward passes.
/// </summary>
/// <param name="open">Starts a decoder, given its first frame and how many it has.</param>
/// <param name="clip">The clip.</param>
/// <param name="end">No frame from this one on will be asked for.</param>
internal sealed class FrameCursors(Func<int, int, FrameInput> open, Clip clip, int end) : IDisposable
{
    public const int MostOpen = 2;

    private readonly List<Cursor> _cursors = [];
    private Image? _frame, _previous;

    public static FrameCursors Of(Running.RunContext context, FormFile file, Clip clip, int end) =>
        new((first, count) => context.ReadFrames(file, clip, first, count), clip, end);

    public static FrameCursors Of(Running.InputReader reader, FormFile file, Clip clip, int? end = null) =>
        new((first, count) => reader.ReadFrames(file, clip, first, count), clip, end ?? clip.FrameCount);

    /// <summary>Starts a decoder ahead of need, so that it gets ready while the caller does.</summary>
    public void Expect(int first) => Open(first);

    /// <summary>Each frame is valid until the next is asked for, or with <paramref name="takesTurns"/> until the one after that.</summary>
    public IEnumerable<Image> Read(int first, int count, bool takesTurns = false)
    {
        Cursor cursor = _cursors.Where(cursor => cursor.Next <= first && !clip.IsSoonerBySeeking(cursor.Next, first))
            .MaxBy(cursor => cursor.Next) ?? Open(first);
        while (cursor.Next < first + count && (cursor.Next < first ? cursor.Input.Skip() : cursor.Input.Read(Buffer())))
        {
            if (cursor.Next++ >= first)
            {
                yield return _frame!;
            }
        }

        if (cursor.Next == end)
        {
            Close(cursor);
        }

        Image Buffer()
        {
            (_frame, _previous) = takesTurns ? (_previous, _frame) : (_frame, _previous);
            return _frame ??= Image.Uninitialized(clip.Size);
        }
    }

    public void Dispose() => _cursors.ForEach(cursor => cursor.Input.Dispose());

    private Cursor Open(int first)
    {
        if (_cursors.Count == MostOpen)
        {
            Close(_cursors[0]);
        }

        _cursors.Add(new(open(first, end - first)) { Next = first });
        return _cursors[^1];
    }

    private void Close(Cursor cursor)
    {
        _cursors.Remove(cursor);
        cursor.Input.Dispose();
    }

    private sealed class Cursor(FrameInput input)
    {
        public FrameInput Input => input;

        public int Next { get; set; }
    }
}
