using System.Runtime.InteropServices;

namespace Likewise.Engine;

/// <summary>Arrays of megabytes. Faulting them in 4 kB at a time can cost more than the work done on them.</summary>
public static unsafe partial class LargeArray
{
    private const int HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>An array of undefined content that never moves, on huge pages where Linux grants them.</summary>
    public static T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length, pinned: true);
        fixed (T* start = array)
        {
            long first = ((long)start + HugePage - 1) & -HugePage, end = (long)(start + length) & -HugePage;
            if (end > first && OperatingSystem.IsLinux())
            {
                // A refusal leaves ordinary pages, which work as well.
                _ = Advise((nint)first, (nuint)(end - first), AdviseHugePages);
            }
        }

        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);
}
