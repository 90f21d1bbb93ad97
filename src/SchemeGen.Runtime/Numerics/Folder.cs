using System.Runtime.InteropServices;

namespace SchemeGen.Numerics;

/// <summary>What the C library of a Unix does for a folder, and .NET does not.</summary>
internal static unsafe partial class Folder
{
    private const string CLibrary = "libc";

    /// <summary>
    /// Writes a folder's list of names to disk, so that a rename outlasts a loss of power. Some file systems refuse,
    /// which is no error: the file is in its place. Returns whether it was done.
    /// </summary>
    public static bool Flush(string path)
    {
        var folder = OpenDirectory(path);
        if (folder == 0)
        {
            return false;
        }

        var isFlushed = Synchronise(Descriptor(folder)) == 0;
        _ = CloseDirectory(folder);
        return isFlushed;
    }

    /// <summary>A path without symbolic links; on Windows, or if it cannot be followed, the path as it is.</summary>
    public static string RealPath(string path)
    {
        var resolved = OperatingSystem.IsWindows() ? 0 : RealPath(path, 0);
        var text = Marshal.PtrToStringUTF8(resolved) ?? path;
        NativeMemory.Free((void*)resolved);
        return text;
    }

    [LibraryImport(CLibrary, EntryPoint = "opendir", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint OpenDirectory(string path);

    [LibraryImport(CLibrary, EntryPoint = "dirfd")]
    private static partial int Descriptor(nint folder);

    [LibraryImport(CLibrary, EntryPoint = "fsync")]
    private static partial int Synchronise(int descriptor);

    [LibraryImport(CLibrary, EntryPoint = "closedir")]
    private static partial int CloseDirectory(nint folder);

    [LibraryImport(CLibrary, EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint RealPath(string path, nint buffer);
}
