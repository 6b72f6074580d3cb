using System.IO.Hashing;
using Likewise.Engine.Video;
using Likewise.Media.Video;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Video;

/// <summary>All that a span's pixels depend on, which names its files: this build, the options, the clip, the mask and its keys.</summary>
internal sealed class SpanNames(VideoOptions options, string footageHash)
{
    private readonly string _shared = string.Join(
        ' ', typeof(SpanPainter).Module.ModuleVersionId, typeof(Clip).Module.ModuleVersionId, typeof(SpanNames).Module.ModuleVersionId,
        options, footageHash);

    public static string HashOf(FormFile file)
    {
        using FileStream content = File.OpenRead(file.Path);
        return HashOf(content);
    }

    public static string HashOf(Stream content)
    {
        var hash = new XxHash128();
        hash.Append(content);
        return Convert.ToHexString(hash.GetCurrentHash());
    }

    /// <summary>For the frames that these spans show.</summary>
    public string InputsOf(List<SpanPlan> spans) =>
        $"{_shared} {string.Join(' ', spans.Select(span => $"{span.First} {span.Early?.Hash} {span.End} {span.Late?.Hash}"))}";
}
