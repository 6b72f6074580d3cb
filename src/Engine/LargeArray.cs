namespace Likewise.Engine;

/// <summary>Arrays of megabytes.</summary>
public static unsafe class LargeArray
{
    /// <summary>An array of undefined content that never moves, on huge pages where Linux grants them.</summary>
    public static T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length, pinned: true);
        fixed (T* start = array)
        {
            HugePages.Advise(start, (long)length * sizeof(T));
        }

        return array;
    }
}
