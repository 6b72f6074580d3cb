using System.Security.AccessControl;
using System.Security.Principal;

namespace Likewise.Service;

internal static class PrivateFile
{
    /// <summary>Opens a file for writing, for this process alone. If it is new, only this user can read it.</summary>
    public static FileStream Open(string path, FileMode mode)
    {
        if (OperatingSystem.IsWindows())
        {
            using var user = WindowsIdentity.GetCurrent();
            var security = new FileSecurity();
            security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
            security.AddAccessRule(new(user.User!, FileSystemRights.FullControl, AccessControlType.Allow));
            return new FileInfo(path).Create(mode, FileSystemRights.Modify, FileShare.None, 4096, FileOptions.None, security);
        }

        return new(path, new FileStreamOptions
        {
            Mode = mode,
            Access = FileAccess.Write,
            Share = FileShare.None,
            UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite,
        });
    }
}
