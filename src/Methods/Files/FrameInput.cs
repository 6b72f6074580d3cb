using Likewise.Engine.Pixels;
using Likewise.Media.Video;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Files;

/// <summary>A clip's frames, with waiting counted as decoding and a damaged frame blamed on its field.</summary>
internal sealed class FrameInput(FormFile file, ClipReader reader, StageClock clock) : IDisposable
{
    /// <summary>Copies the next frame into a four-channel image of the clip's size. False after the last.</summary>
    public bool Read(Image frame) => Decode(_ => reader.Read(frame));

    public bool Skip() => Decode(_ => reader.Skip());

    public void Dispose() => reader.Dispose();

    private bool Decode(Func<string, bool> step)
    {
        using StageClock.Scope decoding = clock.Enter(Stage.Decode);
        return InputReader.Read(file, step);
    }
}
