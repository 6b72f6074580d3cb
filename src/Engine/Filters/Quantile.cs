namespace Likewise.Engine.Filters;

internal static class Quantile
{
    /// <summary>The value that this share of the values come before. It sorts them.</summary>
    public static int Of(int[] values, double share)
    {
        Array.Sort(values);
        return values[(int)(share * values.Length)];
    }
}
