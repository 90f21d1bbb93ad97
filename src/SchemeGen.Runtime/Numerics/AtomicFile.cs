using System.Text;

namespace SchemeGen.Numerics;

/// <summary>
/// Replaces a file in one step, so that a crash at any moment leaves the old contents or the new. The file keeps its
/// mode, and a symbolic link keeps pointing to it.
/// </summary>
internal static class AtomicFile
{
    private const int BufferSize = 1 << 16;

    // The pauses double from the first, to 1.3 seconds in all.
    private const int Retries = 7, FirstPauseMilliseconds = 10;

    // ERROR_SHARING_VIOLATION and ERROR_LOCK_VIOLATION.
    private const int SharingViolation = unchecked((int)0x80070020), LockViolation = unchecked((int)0x80070021);

    /// <summary>
    /// Writes to a temporary file beside <paramref name="path"/>, flushes it to disk and renames it. Missing folders
    /// are created. <paramref name="write"/> must leave the stream open; if it throws, the old file is untouched.
    /// </summary>
    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var target = Resolve(path);
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;
        var temporary = Path.Combine(folder, $".{Guid.NewGuid():N}.tmp");
        var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, BufferSize);
        try
        {
            using (stream)
            {
                // Before the contents, which may be private.
                CopyMode(target, temporary);
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            Rename(temporary, target);
        }
        catch
        {
            File.Delete(temporary);
            throw;
        }
    }

    /// <summary>Puts a complete file, which is on disk already, in the place of another or of none.</summary>
    /// <param name="temporary">The new file. It is gone afterwards, and stays if this throws.</param>
    /// <param name="target">The file to replace, or a symbolic link to it.</param>
    public static void Replace(string temporary, string target)
    {
        var file = Resolve(target);
        if (Path.GetDirectoryName(file) == Path.GetDirectoryName(Path.GetFullPath(temporary)))
        {
            CopyMode(file, temporary);
            Rename(temporary, file);
            return;
        }

        // Another folder may be on another disk, and only a rename within one is a single step.
        using (var contents = File.OpenRead(temporary))
        {
            Write(file, contents.CopyTo);
        }

        File.Delete(temporary);
    }

    /// <summary>As <see cref="Write"/>, for UTF-8 text without a byte-order mark and with LF line ends.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), BufferSize, leaveOpen: true);
        writer.NewLine = "\n";
        write(writer);
    });

    /// <summary>Repeats an action for a short while if it fails as it does when Windows has the file open.</summary>
    internal static void WhileInUse(Action action, Action<int> pause)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                action();
                return;
            }
            catch (Exception error) when (attempt < Retries
                && error is UnauthorizedAccessException or IOException { HResult: SharingViolation or LockViolation })
            {
                pause(FirstPauseMilliseconds << attempt);
            }
        }
    }

    // The full path of the file that a path names, through any links. The file need not exist.
    private static string Resolve(string path)
    {
        const int MostLinks = 40;
        var file = Path.GetFullPath(path);
        for (var links = 0; new FileInfo(file).LinkTarget is { } next; links++)
        {
            // The ".." of a link starts from the folder that really holds it.
            file = links < MostLinks
                ? Path.GetFullPath(next, Folder.RealPath(Path.GetDirectoryName(file)!))
                : throw new IOException($"Cannot write '{path}': its symbolic links form a loop.");
        }

        return Path.EndsInDirectorySeparator(file) || Directory.Exists(file)
            ? throw new IOException($"Cannot write '{path}': it names a folder, not a file.")
            : file;
    }

    private static void CopyMode(string from, string to)
    {
        try
        {
            if (!OperatingSystem.IsWindows() && File.Exists(from))
            {
                File.SetUnixFileMode(to, File.GetUnixFileMode(from));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The file system has no modes, or the old file has just gone: there is none to keep.
        }
    }

    private static void Rename(string temporary, string target)
    {
        if (OperatingSystem.IsWindows())
        {
            WhileInUse(() => File.Move(temporary, target, overwrite: true), Thread.Sleep);
            return;
        }

        File.Move(temporary, target, overwrite: true);
        Folder.Flush(Path.GetDirectoryName(target)!);
    }
}
