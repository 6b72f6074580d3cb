using System.ComponentModel;

namespace Likewise.Contracts;

[Description("An uploaded clip, as the methods read it.")]
public sealed record ClipDescription(
    [property: Description("How many frames it has. They are counted from 0.")] int Frames,
    [property: Description("Upright, and with square pixels.")] int Width,
    int Height,
    double Seconds,
    bool HasAlpha,
    bool HasSound,
    [property: Description("The second at which each frame starts. A zip counts as 25 frames a second.")] IReadOnlyList<double> Times,
    [property: Description("Each frame's path, if the clip is a zip.")] IReadOnlyList<string>? Names,
    [property: Description("What reading it has to guess.")] IReadOnlyList<JobWarning> Warnings);
