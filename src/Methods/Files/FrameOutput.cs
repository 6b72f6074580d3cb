using Likewise.Engine.Pixels;
using Likewise.Media.Video;
using Likewise.Methods.Running;

namespace Likewise.Methods.Files;

/// <summary>A clip or a segment being written, with waiting counted as encoding. It is complete after <see cref="Finish"/>.</summary>
internal sealed class FrameOutput(ClipWriter writer, RunContext context) : IDisposable
{
    /// <summary>Copies the next frame, of 1, 3 or 4 channels.</summary>
    public void Write(Image frame) => context.Encode(() => writer.Write(frame));

    public void Finish() => context.Encode(writer.Finish);

    public void Dispose() => writer.Dispose();
}
