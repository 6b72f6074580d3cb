using System.IO.Hashing;
using System.Text;
using Likewise.Engine.Video;
using Likewise.Media.Video;
using Likewise.Methods.Files;

namespace Likewise.Methods.Video;

/// <summary>Names a span's files by all that its pixels depend on: this build, the options, the clip, the mask and its keys.</summary>
internal sealed class SpanNames(VideoJob job)
{
    private readonly string _shared = string.Join(
        ' ', typeof(SpanPainter).Module.ModuleVersionId, typeof(Clip).Module.ModuleVersionId, typeof(VideoJob).Module.ModuleVersionId,
        job.Options, HashOf(job.Target.Path), job.Mask is { } mask ? HashOf(mask.File.Path) : "");

    private readonly Dictionary<Keyframe, string> _keys = [];

    public string Of(SpanPlan span, Stretch shown)
    {
        byte[] inputs = Encoding.UTF8.GetBytes($"{_shared} {span.First} {HashOf(span.Early)} {span.End} {HashOf(span.Late)}");
        return $"span{shown.First:00000}-{shown.End - 1:00000}-{Convert.ToHexStringLower(XxHash128.Hash(inputs))}";
    }

    private static string HashOf(string path)
    {
        using FileStream content = File.OpenRead(path);
        return HashOf(content);
    }

    private static string HashOf(Stream content)
    {
        var hash = new XxHash128();
        hash.Append(content);
        return Convert.ToHexString(hash.GetCurrentHash());
    }

    private string HashOf(Keyframe? key) =>
        key is null ? "" : _keys.GetValueOrDefault(key) ?? (_keys[key] = key.Read(job.Limits, HashOf));
}
