namespace Likewise.Generator;

/// <summary>Draws one method's samples and presets.</summary>
internal abstract class Drawing
{
    public abstract string Method { get; }

    public abstract void Draw();

    protected string SamplePath(string fileName) => Prepared("samples", Method, fileName);

    protected string PresetPath(string preset, string fileName) => Prepared("src", "Methods", "Presets", Method, preset, fileName);

    private static string Prepared(params string[] parts)
    {
        string path = Path.GetFullPath(Path.Combine(parts));
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }
}
