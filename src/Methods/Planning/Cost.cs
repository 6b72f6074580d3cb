namespace Likewise.Methods.Planning;

/// <summary>What some work takes, to within a few times.</summary>
/// <param name="Seconds">On one core.</param>
/// <param name="Bytes">The most that it holds at once, with the programs that it starts.</param>
public readonly record struct Cost(double Seconds, long Bytes)
{
    /// <summary>Both, with the memory of each held at the same time.</summary>
    public static Cost operator +(Cost first, Cost second) => new(first.Seconds + second.Seconds, first.Bytes + second.Bytes);

    public static Cost OfDecoding(Media.ImageHeader header) => new(header.DecodingSeconds, header.DecodingBytes);

    /// <summary>One after the other, with the memory of the first given up.</summary>
    public Cost Then(Cost next) => new(Seconds + next.Seconds, Math.Max(Bytes, next.Bytes));
}
