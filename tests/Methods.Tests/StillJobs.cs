using Likewise.Contracts;
using Likewise.Engine;
using Likewise.Engine.Imaging;
using Likewise.Media;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Tests;

/// <summary>Runs a method on drawn pictures. A field is a (name, image) pair, or a value written as "name=value".</summary>
public abstract class StillJobs(Method method, params (string Field, Image Picture)[] usualFiles) : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("likewise-stills-").FullName;

    protected Limits Limits { get; set; } = new();

    public void Dispose()
    {
        Directory.Delete(_folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Random grey squares, twelve across, which are the same at any size of one shape.</summary>
    protected static Image Squares(int width, int height, int seed = 0) =>
        Drawn(width, height, (x, y) =>
            0xFF00_0000 | (0x01_0101 * (uint)(PositionHash.Of((ulong)seed, 12 * x / width, 12 * y / width) & 255)));

    protected static Image Drawn(int width, int height, Func<int, int, uint> abgr) =>
        new(width, height, Image.Rgba,
            [.. Enumerable.Range(0, width * height).SelectMany(i => BitConverter.GetBytes(abgr(i % width, i / width)))]);

    protected MethodRunner Submit(params object[] fields)
    {
        List<FormFile> files = [];
        foreach (var (field, picture) in fields.OfType<(string Field, Image)>().UnionBy(usualFiles, file => file.Field))
        {
            files.Add(new(field, Path.Combine(_folder, field), ""));
            ImageEncoder.Write(picture, files[^1].Path, "png");
        }

        FormValue[] values = [.. fields.OfType<string>().Select(text => new FormValue(text.Split('=')[0], text.Split('=')[1]))];
        return new(method, new(values, files), Limits, Compute.Default);
    }

    protected (string Name, Image Picture)[] Run(params object[] fields) =>
        [.. Submit(fields).RunAll(Path.Combine(_folder, "out")).Select(output => (output.Name, ImageDecoder.Read(output.Path, Limits)))];

    protected void AssertRefused(string field, string cause, params object[] fields)
    {
        var refusal = Assert.Throws<BadInputException>(() => Submit(fields));
        Assert.Equal(field, refusal.Field);
        Assert.Contains(cause, refusal.Cause);
    }
}
