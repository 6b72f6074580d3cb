using Likewise.Engine.Pixels;
using Likewise.Methods.Running;

namespace Likewise.Methods.Files;

/// <summary>A clip or a span being written, with waiting counted as encoding. It is complete after <see cref="Finish"/>.</summary>
internal sealed class FrameOutput(IDisposable writer, Action<int, Image> write, Action finish, int first, RunContext context) : IDisposable
{
    private int _next = first;

    /// <summary>Copies the next frame, of 1, 3 or 4 channels.</summary>
    public void Write(Image frame) => Write(_next++, frame);

    /// <summary>Copies a span's frame out of order, by its number in the whole clip.</summary>
    public void Write(int number, Image frame) => context.Encode(() => write(number, frame));

    public void Finish() => context.Encode(finish);

    public void Dispose() => writer.Dispose();
}
