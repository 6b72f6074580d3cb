using System.IO.Hashing;
using System.Text;
using Likewise.Engine.Video;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Video;

/// <summary>Names a span's files by all that its pixels depend on: this build, the options, the clip, the mask and its keys.</summary>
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

    public string Of(SpanPlan span, Stretch shown)
    {
        byte[] inputs = Encoding.UTF8.GetBytes($"{_shared} {span.First} {span.Early?.Hash} {span.End} {span.Late?.Hash}");
        return $"span{shown.First:00000}-{shown.End - 1:00000}-{Convert.ToHexStringLower(XxHash128.Hash(inputs))}";
    }
}
