using System.Runtime.InteropServices;

namespace Likewise.Engine;

/// <summary>
/// Arrays of megabytes. Fresh memory is faulted in 4 kB at a time, unless Linux is asked for pages of 2 MB. With
/// <see cref="Arena"/>, asking saves a tenth of a guided job of one megapixel.
/// </summary>
public static unsafe partial class LargeArray
{
    internal const int HugePageBytes = 2 << 20;

    private const int AdviseHugePages = 14;

    /// <summary>An array of undefined content.</summary>
    public static T[] Uninitialized<T>(int length, bool pinned = false)
        where T : unmanaged => OnHugePages(GC.AllocateUninitializedArray<T>(length, pinned));

    internal static T[] Zeroed<T>(int length)
        where T : unmanaged => OnHugePages(new T[length]);

    private static T[] OnHugePages<T>(T[] array)
        where T : unmanaged
    {
        fixed (T* start = array)
        {
            // Only the pages that lie wholly inside the array. A refusal leaves ordinary ones, which work as well.
            nint first = ((nint)start + HugePageBytes - 1) & -HugePageBytes, end = (nint)(start + array.Length) & -HugePageBytes;
            if (end > first && OperatingSystem.IsLinux())
            {
                _ = Advise(first, (nuint)(end - first), AdviseHugePages);
            }
        }

        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);
}
