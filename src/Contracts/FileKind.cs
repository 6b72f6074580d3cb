using System.ComponentModel;
using System.Text.Json.Serialization;

namespace Likewise.Contracts;

[Description("What a file holds, by its content. An `animation` is a GIF, WebP, PNG or AVIF of several frames.")]
[JsonConverter(typeof(CamelCaseEnumConverter<FileKind>))]
public enum FileKind
{
    Other,
    Still,
    Animation,
    Video,
    Zip,
}
