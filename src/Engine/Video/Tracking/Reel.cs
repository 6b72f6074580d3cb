using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Video.Tracking;

/// <summary>Frames at the size of their <see cref="Footage"/> in a stream, to be tracked again or backwards without decoding.</summary>
/// <param name="stream">A seekable one.</param>
/// <param name="first">The frame at its start.</param>
internal sealed class Reel(Stream stream, int first)
{
    public void Put(int number, Image colors)
    {
        MoveTo(number, colors);
        stream.Write(colors.Pixels);
    }

    public void Load(int number, Footage footage, Compute compute)
    {
        MoveTo(number, footage.Colors);
        stream.ReadExactly(footage.Colors.Pixels);
        footage.Luma.Load(footage.Colors, compute);
    }

    private void MoveTo(int number, Image colors) => stream.Position = (long)(number - first) * colors.Pixels.Length;
}
