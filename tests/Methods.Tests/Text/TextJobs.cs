using System.Buffers.Binary;
using Likewise.Engine.Pixels;
using Likewise.Methods.Requests;
using Likewise.Methods.Text;

namespace Likewise.Methods.Tests.Text;

/// <summary>Runs the text method on a small example: red ink with a white border, on blue.</summary>
public abstract class TextJobs : MethodJobs
{
    protected override Method Method { get; } = new TextMethod();

    /// <summary>A plus sign with strokes an eighth as wide as the picture, grown by a border.</summary>
    protected static bool InPlus(int x, int y, int side, int border = 0)
    {
        double across = Math.Abs(x + 0.5 - (side / 2.0)) - border, down = Math.Abs(y + 0.5 - (side / 2.0)) - border;
        return Math.Min(across, down) < side / 16.0 && Math.Max(across, down) < side / 4.0;
    }

    protected static Image Plus(int side, uint ink = 0xFFFFFFFF, uint paper = 0x000000FF) =>
        Picture(side, (x, y) => InPlus(x, y, side) ? ink : paper);

    protected static bool IsInk(Image image, int x, int y) => image[x, y] > 150 && image[x, y, 1] < 100;

    protected FormFile ZippedTargets(params (string Name, Image Glyph)[] entries) =>
        new("target", SaveZip(entries.Select(entry => entry.Glyph), i => entries[i].Name), "upload");

    protected override IEnumerable<FormFile> UsualFiles(Form given)
    {
        Image style = Picture(64, (x, y) =>
            InPlus(x, y, 64) ? 0xE02000FF + ((uint)(x * y % 31) << 8) : InPlus(x, y, 64, 3) ? 0xFFFFFFFF : 0x102060FF);
        return given.Values.Any(value => value.Field == "preset") ? [] : [Upload("source", Plus(64)), Upload("style", style)];
    }

    private static Image Picture(int side, Func<int, int, uint> rgba) =>
        Drawn(side, side, (x, y) => BinaryPrimitives.ReverseEndianness(rgba(x, y)));
}
