using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Video;

/// <summary>A clip's frames as <c>video</c> counts and sees them, for picking and painting keys. Any thread may use it.</summary>
public sealed class ClipBrowser
{
    private readonly FormFile _file;
    private readonly Clip _clip;
    private readonly FrameNames _names;

    public ClipBrowser(FormFile file, ClipFacts facts, Limits limits)
    {
        _clip = InputReader.Read(file, path => Clip.Reopen(path, facts, limits));
        (_file, _names) = (file, new(_clip));
    }

    public Size Size => _clip.Size;

    public int FrameCount => _clip.FrameCount;

    /// <exception cref="BadInputException">The file is no clip, or is over a limit.</exception>
    public static ClipFacts Probe(FormFile file, Limits limits, CancellationToken cancellation) =>
        InputReader.Read(file, path => Clip.Open(path, limits, cancellation: cancellation)).Facts;

    /// <summary>What reading on through so many frames takes.</summary>
    public Cost CostToRead(int frames) => _clip.CostToRead(frames);

    public ClipDescription Describe() => new(
        FrameCount, Size.Width, Size.Height, _clip.Timeline.Seconds, _clip.Layout.HasAlpha, _clip.Layout.Sound is not null,
        [.. Enumerable.Range(0, FrameCount).Select(frame => Math.Round(_clip.Timeline.StartOf(frame), 6))], _clip.Layout.FrameNames,
        [.. _clip.Warnings.Select(warning => new JobWarning(warning.Code, _file.Field, warning.Message))]);

    /// <summary>The name, without an extension, that puts a painting of a frame on that frame.</summary>
    public string KeyName(int frame) => _names.KeyName(frame);

    /// <summary>The clip's size, shrunk if need be so that no side is longer than this.</summary>
    public Size SizeWithin(int? longSide) =>
        longSide is { } side && side < Size.LongSide ? Size.Scaled((double)side / Size.LongSide) : Size;

    /// <summary>Evenly spaced frames in one picture, in rows from the top left. What is left of the last row is transparent.</summary>
    /// <exception cref="BadInputException">A frame is damaged.</exception>
    public Image Sheet(int first, int count, int step, Size tile, int columns, Compute compute) => InputReader.Read(_file, _ =>
    {
        var sheet = new Image(columns * tile.Width, (count + columns - 1) / columns * tile.Height);
        foreach (var (place, frame) in _clip.Sample(first, count, step, tile, compute).Index())
        {
            (int row, int column) = Math.DivRem(place, columns);
            for (int y = 0; y < tile.Height; y++)
            {
                frame.Row(y).CopyTo(sheet.Row((row * tile.Height) + y)[(column * tile.Width * Image.Rgba)..]);
            }
        }

        return sheet;
    });
}
