namespace Likewise.Engine;

internal static class Table
{
    /// <summary>An array of a function's values, in order.</summary>
    public static T[] Of<T>(int length, Func<int, T> entry)
    {
        var table = new T[length];
        for (int i = 0; i < length; i++)
        {
            table[i] = entry(i);
        }

        return table;
    }
}
