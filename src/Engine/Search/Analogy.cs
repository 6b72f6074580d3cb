using Likewise.Engine.Pixels;

namespace Likewise.Engine.Search;

/// <summary>What to synthesize: the source guides are to the style as the target guides are to the result.</summary>
/// <param name="Style">Any number of channels. Four are RGBA, whose alpha is synthesized with the colour.</param>
/// <param name="Guides">At least one.</param>
public sealed record Analogy(Image Style, IReadOnlyList<Guide> Guides)
{
    /// <summary>How much a patch must agree with the result around it, against the guides' weights.</summary>
    public double StyleWeight { get; init; } = 1;

    /// <summary>One channel of the style's size. Nothing is copied from where it is zero.</summary>
    public Image? SourceMask { get; init; }

    /// <summary>A first guess at the result, with the style's channels, which the first search tries to resemble.</summary>
    public Image? StartPicture { get; init; }

    /// <summary>A first guess at the matches, from a full-size target pixel to a source pixel. Without it they start at random.</summary>
    public Func<int, int, (int X, int Y)>? StartMatches { get; init; }

    public Size TargetSize => Guides[0].Target.Size;
}
