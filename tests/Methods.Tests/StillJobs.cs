using Likewise.Contracts;
using Likewise.Engine;
using Likewise.Engine.Pixels;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Tests;

/// <summary>Runs a method whose inputs and outputs are all pictures.</summary>
public abstract class StillJobs(Method method, params (string Field, Image Picture)[] usualFiles) : MethodJobs
{
    protected override Method Method => method;

    /// <summary>Random grey squares, twelve across, which are the same at any size of one shape.</summary>
    protected static Image Squares(int width, int height, int seed = 0) =>
        Drawn(width, height, (x, y) =>
            0xFF00_0000 | (0x01_0101 * (uint)(PositionHash.Of((ulong)seed, 12 * x / width, 12 * y / width) & 255)));

    protected override IEnumerable<FormFile> UsualFiles(Form given) => usualFiles.Select(file => Upload(file.Field, file.Picture));

    protected (string Name, Image Picture)[] Pictures(params object[] fields) =>
        [.. Run(fields).Select(output => (output.Name, Decode(output)))];

    protected void AssertRefused(string field, string cause, params object[] fields)
    {
        var refusal = Assert.Throws<BadInputException>(() => Submit(fields));
        Assert.Equal(field, refusal.Field);
        Assert.Contains(cause, refusal.Cause);
    }
}
