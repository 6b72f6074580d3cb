namespace Likewise.Media.Zips;

/// <summary>Orders names as people count: frame2 before frame10, whatever the case or the leading zeros.</summary>
internal static class NaturalOrder
{
    public static int Compare(string first, string second)
    {
        ReadOnlySpan<char> x = first, y = second;
        while (!x.IsEmpty && !y.IsEmpty)
        {
            int xDigits = Digits(x), yDigits = Digits(y);
            bool numbers = xDigits > 0 && yDigits > 0;
            int order = numbers
                ? CompareNumbers(x[..xDigits].TrimStart('0'), y[..yDigits].TrimStart('0'))
                : char.ToUpperInvariant(x[0]) - char.ToUpperInvariant(y[0]);
            if (order != 0)
            {
                return order;
            }

            x = x[(numbers ? xDigits : 1)..];
            y = y[(numbers ? yDigits : 1)..];
        }

        return x.Length != y.Length ? x.Length - y.Length : string.CompareOrdinal(first, second);
    }

    private static int Digits(ReadOnlySpan<char> text) => text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length;

    private static int CompareNumbers(ReadOnlySpan<char> x, ReadOnlySpan<char> y) =>
        x.Length != y.Length ? x.Length - y.Length : x.SequenceCompareTo(y);
}
