using Likewise.Engine.Imaging;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Video;

/// <summary>
/// Reads runs of a clip's frames. Opening a video costs as much as decoding a hundred frames, so two decoders stay open:
/// along a row of spans, one serves the backward passes and one the forward passes.
/// </summary>
/// <param name="open">Starts a decoder, given its first frame and how many it has.</param>
/// <param name="size">The clip's size.</param>
/// <param name="end">No frame from this one on will be asked for.</param>
internal sealed class FrameCursors(Func<int, int, FrameInput> open, Size size, int end) : IDisposable
{
    private const int MostOpen = 2;
    private const int LongestSkip = 200;

    private readonly List<Cursor> _cursors = [];
    private Image? _frame;

    public static FrameCursors Of(Running.RunContext context, FormFile file, Clip clip, int end) =>
        new((first, count) => context.ReadFrames(file, clip, first, count), clip.Size, end);

    /// <summary>Each frame is valid until the next is asked for.</summary>
    public IEnumerable<Image> Read(int first, int count)
    {
        _frame ??= Image.Uninitialized(size);
        Cursor cursor = _cursors.Where(cursor =>
            first - cursor.Next is >= 0 and <= LongestSkip).MaxBy(cursor => cursor.Next) ?? Open(first);
        while (cursor.Next < first + count && cursor.Input.Read(_frame))
        {
            if (cursor.Next++ >= first)
            {
                yield return _frame;
            }
        }

        if (cursor.Next == end)
        {
            Close(cursor);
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
