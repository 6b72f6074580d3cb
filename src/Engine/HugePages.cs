using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Likewise.Engine;

/// <summary>
/// Faulting fresh memory in 4 kB at a time can cost more than the work done on it, most of all in a virtual machine. Linux grants
/// pages of 2 MB where it is asked for them. A refusal leaves ordinary pages, which work as well.
/// </summary>
internal static unsafe partial class HugePages
{
    private const int PageBytes = 2 << 20, AdviseHugePages = 14;

    /// <summary>A stretch and its fence nearly fill one of the collector's regions for large objects.</summary>
    private const int StretchBytes = 31 << 20, FenceBytes = 600 << 10;

    private const int MovableStretches = 3, PinnedStretches = 1;

    /// <summary>Below this, as in a small container, memory that is set aside might be missed.</summary>
    private const long LeastMemory = 2L << 30;

    private static readonly List<byte[]> Fences = [];
    private static int s_isPrepared;

    /// <summary>
    /// Makes room on huge pages for the pictures to come, most of which are too small to ask for one themselves. Arrays are made,
    /// advised and collected untouched, and the collector hands their place out again. A fence after each stops it from giving the
    /// place back to the system. Only the first call does anything.
    /// </summary>
    public static void PrepareHeap()
    {
        if (OperatingSystem.IsLinux() && Interlocked.Exchange(ref s_isPrepared, 1) == 0
            && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >= LeastMemory)
        {
            AdviseStretches();
            GC.Collect();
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

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void AdviseStretches()
    {
        byte[][] stretches = new byte[MovableStretches + PinnedStretches][];
        for (int i = 0; i < stretches.Length; i++)
        {
            bool isPinned = i < PinnedStretches;
            fixed (byte* start = stretches[i] = GC.AllocateUninitializedArray<byte>(StretchBytes, isPinned))
            {
                Advise(start, StretchBytes);
            }

            Fences.Add(GC.AllocateUninitializedArray<byte>(FenceBytes, isPinned));
        }

        GC.KeepAlive(stretches);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);
}
