using System.Runtime.InteropServices;

namespace Likewise.Engine;

/// <summary>
/// Faulting fresh memory in 4 kB at a time can cost more than the work done on it, most of all in a virtual machine. Linux grants
/// pages of 2 MB where it is asked for them. A refusal leaves ordinary pages, which work as well.
/// </summary>
internal static unsafe partial class HugePages
{
    private const int PageBytes = 2 << 20, ReadAndWrite = 3, AdviseHugePages = 14, AdviseDumping = 17, AdviseCollapse = 25;
    private const long PreparedBytes = 512 << 20;

    /// <summary>Below this, as in a small container, half-used pages might be missed.</summary>
    private const long LeastMemory = 2L << 30;

    private static int s_isPrepared;

    /// <summary>
    /// Asks for huge pages under the objects to come, most of which are too small to ask for one themselves. The collector opens its
    /// reserved addresses in steps that are too small as well, so the first of them are opened here, as it would open them. That
    /// takes no memory until they are written. Only the first call does anything.
    /// </summary>
    public static void PrepareHeap()
    {
        if (!OperatingSystem.IsLinux() || Interlocked.Exchange(ref s_isPrepared, 1) != 0
            || GC.GetGCMemoryInfo().TotalAvailableMemoryBytes < LeastMemory)
        {
            return;
        }

        fixed (byte* young = new byte[1], pinned = GC.AllocateArray<byte>(1, pinned: true))
        {
            nint start = Math.Min((nint)young, (nint)pinned) & -PageBytes;
            if (IsReservation(start, start + PreparedBytes))
            {
                Renewal.Open(start);
            }
        }
    }

    /// <summary>Asks for the pages that lie wholly inside.</summary>
    public static void Advise(void* start, long bytes)
    {
        long first = ((long)start + PageBytes - 1) & -PageBytes, end = ((long)start + bytes) & -PageBytes;
        if (end > first && OperatingSystem.IsLinux())
        {
            _ = Advise((nint)first, (nuint)(end - first), AdviseHugePages);
        }
    }

    /// <summary>
    /// Whether these addresses are all plain memory without a gap, and end in a reserve of over a gigabyte. A collector that is set up
    /// otherwise has other things' mappings there, which must be left alone.
    /// </summary>
    private static bool IsReservation(long start, long end)
    {
        try
        {
            foreach (string line in File.ReadLines("/proc/self/maps"))
            {
                string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries), range = words[0].Split('-');
                long from = Convert.ToInt64(range[0], 16), to = Convert.ToInt64(range[1], 16);
                if (to <= start)
                {
                    continue;
                }

                if (from > start || words is not [_, "rw-p" or "---p", _, _, _])
                {
                    return false;
                }

                if ((start = to) >= end)
                {
                    return words[1] == "---p" && to - from > 2 * PreparedBytes;
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A sandbox may hide the list.
        }

        return false;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);

    [LibraryImport("libc", EntryPoint = "mincore")]
    private static partial int Residents(nint address, nuint length, byte* isResident);

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int Protect(nint address, nuint length, int access);

    /// <summary>Memory that a collection gives back loses the advice. Each collection finds one of these dead, which repeats it.</summary>
    private sealed class Renewal(nint start)
    {
        ~Renewal() => Open(start);

        public static void Open(nint start)
        {
            if (Protect(start, (nuint)PreparedBytes, ReadAndWrite) == 0 && Advise(start, (nuint)PreparedBytes, AdviseDumping) == 0
                && Advise(start, (nuint)PreparedBytes, AdviseHugePages) == 0)
            {
                JoinPartlyUsed(start);
                _ = new Renewal(start);
            }
        }

        /// <summary>The rest of a page that was begun without the advice, or was cut short, would come in small ones.</summary>
        private static void JoinPartlyUsed(nint start)
        {
            int small = PageBytes / Environment.SystemPageSize, count = (int)(PreparedBytes / Environment.SystemPageSize);
            byte* isResident = (byte*)NativeMemory.Alloc((nuint)count);
            for (int first = Residents(start, (nuint)PreparedBytes, isResident) == 0 ? 0 : count; first < count; first += small)
            {
                if ((isResident[first] & ~isResident[first + small - 1] & 1) != 0)
                {
                    _ = Advise(start + ((nint)first * Environment.SystemPageSize), PageBytes, AdviseCollapse);
                }
            }

            NativeMemory.Free(isResident);
        }
    }
}
