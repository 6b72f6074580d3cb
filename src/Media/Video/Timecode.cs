using System.Globalization;

namespace Likewise.Media.Video;

/// <summary>The SMPTE timecode of a clip's first frame.</summary>
/// <param name="Frame">The frames since 00:00:00:00.</param>
/// <param name="Rate">The frames that pass in a second.</param>
/// <param name="IsDropFrame">Whether each minute but every tenth skips its first labels, to keep up with the clock at 29.97.</param>
public sealed record Timecode(long Frame, double Rate, bool IsDropFrame)
{
    private int Labels => (int)Math.Round(Rate);

    private int Dropped => IsDropFrame ? Labels / 15 : 0;

    /// <summary>As ffmpeg writes it, with a semicolon for drop frame.</summary>
    public override string ToString()
    {
        long tenMinutes = (600L * Labels) - (9 * Dropped), minute = (60L * Labels) - Dropped;
        long label = Frame + (Dropped * ((9 * (Frame / tenMinutes)) + (Math.Max(0, (Frame % tenMinutes) - Dropped) / minute)));
        long seconds = label / Labels;
        return FormattableString.Invariant(
            $"{seconds / 3600 % 24:00}:{seconds / 60 % 60:00}:{seconds % 60:00}{(IsDropFrame ? ';' : ':')}{label % Labels:00}");
    }

    /// <summary>Null for a tag that is no timecode.</summary>
    internal static Timecode? Parse(string? tag, double rate)
    {
        int[] parts = Array.ConvertAll(tag?.Split(':', ';', '.') ?? [], part =>
            ushort.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out ushort number) ? number : -1);
        if (parts is not [>= 0 and var hours, >= 0 and var minutes, >= 0 and var seconds, >= 0 and var frames] || !IsRate(rate))
        {
            return null;
        }

        var start = new Timecode(0, rate, IsDropFrame: tag!.AsSpan().ContainsAny(';', '.') && Math.Round(rate) % 30 == 0);
        long allMinutes = (60L * hours) + minutes;
        long label = (((60 * allMinutes) + seconds) * start.Labels) + frames;
        return start with { Frame = label - (start.Dropped * (allMinutes - (allMinutes / 10))) };
    }

    /// <summary>QuickTime stores the rate in a byte.</summary>
    internal static bool IsRate(double rate) => rate is >= 1 and <= byte.MaxValue;

    internal Timecode After(double seconds) => this with { Frame = Frame + (long)Math.Round(seconds * Rate) };
}
