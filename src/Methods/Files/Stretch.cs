namespace Likewise.Methods.Files;

/// <summary>A clip's frames from <paramref name="First"/> up to <paramref name="End"/>, which is not one of them.</summary>
internal readonly record struct Stretch(int First, int End)
{
    public int Count => End - First;

    /// <summary>The frames that it shares with another, which may be none: a count of 0 or less.</summary>
    public Stretch Within(Stretch other) => new(Math.Max(First, other.First), Math.Min(End, other.End));

    /// <summary>As few stretches of about equal length as leave none longer than <paramref name="most"/>.</summary>
    public Stretch[] Split(int most)
    {
        var pieces = new Stretch[(Count + most - 1) / most];
        for (int i = 0; i < pieces.Length; i++)
        {
            pieces[i] = new(First + (int)((long)Count * i / pieces.Length), First + (int)((long)Count * (i + 1) / pieces.Length));
        }

        return pieces;
    }
}
