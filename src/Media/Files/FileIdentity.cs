using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Likewise.Media.Files;

/// <summary>What all the names of one file share: links, hard links, and other spellings. .NET has no call for it.</summary>
/// <param name="Device">Its file system.</param>
/// <param name="Number">Its number there.</param>
/// <param name="IsSpecial">Whether it is a pipe, a terminal or a device, and so neither a file of bytes nor a folder.</param>
public sealed partial record FileIdentity(ulong Device, ulong Number, bool IsSpecial)
{
    /// <summary>Null if there is no such file. Links are followed.</summary>
    public static FileIdentity? Of(string path)
    {
        Span<byte> status = stackalloc byte[256];
        if (OperatingSystem.IsWindows())
        {
            return OnWindows(path, status);
        }

        if (OperatingSystem.IsMacOS())
        {
            // struct stat
            return Stat(path, status) == 0 ? new(At<uint>(status, 0), At<ulong>(status, 8), IsSpecialMode(At<ushort>(status, 4))) : null;
        }

        // struct statx, which unlike stat is the same on every processor.
        const int WorkingFolder = -100, TypeAndNumber = 0x101;
        return Statx(WorkingFolder, path, flags: 0, TypeAndNumber, status) == 0
            ? new(At<ulong>(status, 136), At<ulong>(status, 32), IsSpecialMode(At<ushort>(status, 28)))
            : null;
    }

    private static FileIdentity? OnWindows(string path, Span<byte> status)
    {
        // BY_HANDLE_FILE_INFORMATION. A handle without access can be had to any file that exists.
        const int ShareAll = 7, OpenExisting = 3, FoldersToo = 0x02000000;
        using SafeFileHandle file = CreateFileW(path, access: 0, ShareAll, security: 0, OpenExisting, FoldersToo, template: 0);
        return !file.IsInvalid && GetFileInformationByHandle(file, status) != 0
            ? new(At<uint>(status, 28), At<ulong>(status, 44), IsSpecial: false)
            : null;
    }

    private static bool IsSpecialMode(int mode) => (mode & 0xF000) is not (0x8000 or 0x4000);

    private static T At<T>(Span<byte> status, int offset)
        where T : struct => MemoryMarshal.Read<T>(status[offset..]);

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, int mask, Span<byte> status);

    [LibraryImport("libc", EntryPoint = "stat", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Stat(string path, Span<byte> status);

    [LibraryImport("kernel32", StringMarshalling = StringMarshalling.Utf16)]
    private static partial SafeFileHandle CreateFileW(
        string path, int access, int share, nint security, int mode, int flags, nint template);

    [LibraryImport("kernel32")]
    private static partial int GetFileInformationByHandle(SafeFileHandle file, Span<byte> status);
}
