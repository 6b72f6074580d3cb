namespace Likewise.Engine;

/// <summary>Array functions that are compiled ahead with the engine. The library's would be compiled in the middle of a job.</summary>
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

    public static TResult[] Map<T, TResult>(T[] values, Func<T, TResult> function) => Of(values.Length, i => function(values[i]));

    public static T[] Where<T>(T[] values, Func<T, bool> isKept)
    {
        var kept = new T[values.Length];
        int count = 0;
        foreach (T value in values)
        {
            if (isKept(value))
            {
                kept[count++] = value;
            }
        }

        return Of(count, i => kept[i]);
    }

    public static double Sum(int count, Func<int, double> term)
    {
        double sum = 0;
        for (int i = 0; i < count; i++)
        {
            sum += term(i);
        }

        return sum;
    }

    /// <summary>The first index below <paramref name="count"/> that has the least cost.</summary>
    public static int Cheapest(int count, Func<int, double> cost)
    {
        var (cheapest, least) = (0, double.PositiveInfinity);
        for (int i = 0; i < count; i++)
        {
            if (cost(i) is var own && own < least)
            {
                (cheapest, least) = (i, own);
            }
        }

        return cheapest;
    }

    /// <summary>The value that this share of the values come before. It sorts them.</summary>
    public static int Quantile(int[] values, double share)
    {
        Array.Sort(values);
        return values[(int)(share * values.Length)];
    }
}
