using Likewise.Contracts;
using Likewise.Media;
using Likewise.Media.Video;

namespace Likewise.Methods.Files;

public static class FileContents
{
    /// <summary>What a file holds, from its headers.</summary>
    /// <exception cref="MediaException">It is empty or truncated.</exception>
    public static FileKind KindOf(string path) => FileTypes.Of(path) switch
    {
        FileType.Unknown => FileKind.Other,
        FileType.Zip => FileKind.Zip,
        var type when type.IsVideo() => FileKind.Video,
        _ => Clip.IsClip(path) ? FileKind.Animation : FileKind.Still,
    };
}
