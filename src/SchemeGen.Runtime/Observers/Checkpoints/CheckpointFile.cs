using System.Security.Cryptography;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The envelope of a checkpoint: a signature and a version before the contents, and their SHA-256 after.
/// </summary>
internal sealed class CheckpointFile : IDisposable
{
    private const int LatestVersion = 2, BufferSize = 1 << 16;

    private readonly string path;
    private readonly FileStream file;

    private CheckpointFile(string path) => (this.path, file) =
        (path, new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, BufferSize));

    /// <summary>The format of the file.</summary>
    public int Version { get; private set; }

    private static ReadOnlySpan<byte> Signature => "SchemeGen state\n"u8;

    /// <summary>Replaces the file by one with these contents, in the latest format.</summary>
    public static void Write(string path, Action<Archive> contents) => AtomicFile.Write(path, file =>
    {
        using var hash = SHA256.Create();
        using (var hashing = new CryptoStream(file, hash, CryptoStreamMode.Write, leaveOpen: true))
        using (var buffered = new BufferedStream(hashing, BufferSize))
        {
            buffered.Write(Signature);
            var archive = new Archive(buffered, isReading: false, LatestVersion);
            archive.Transfer((long)archive.Version);
            contents(archive);
        }

        file.Write(hash.Hash);
    });

    /// <summary>Opens a file, and checks all of it against its checksum.</summary>
    /// <exception cref="InvalidDataException">The file is damaged, or of a later format.</exception>
    public static CheckpointFile Open(string path)
    {
        var opened = new CheckpointFile(path);
        try
        {
            opened.Explain(opened.CheckEnvelope);
            return opened;
        }
        catch
        {
            opened.Dispose();
            throw;
        }
    }

    /// <summary>Reads the contents.</summary>
    /// <exception cref="InvalidDataException">They do not fit.</exception>
    public void Read(Action<Archive> contents) => Explain(() =>
    {
        contents(new Archive(file, isReading: true, Version));
        if (file.Position != file.Length - SHA256.HashSizeInBytes)
        {
            throw new InvalidDataException("its length does not match its contents");
        }
    });

    /// <inheritdoc/>
    public void Dispose() => file.Dispose();

    private void Explain(Action read)
    {
        try
        {
            read();
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            var cause = error is EndOfStreamException ? "it is damaged: it ends too early" : error.Message;
            throw new InvalidDataException($"Cannot resume from '{path}': {cause}.", error);
        }
    }

    private void CheckEnvelope()
    {
        var buffer = new byte[BufferSize];
        var start = buffer.AsSpan(0, file.ReadAtLeast(buffer.AsSpan(0, Signature.Length), Signature.Length, false));
        if (!Signature.StartsWith(start))
        {
            throw new InvalidDataException("it is not a SchemeGen checkpoint");
        }

        var version = new Archive(file, isReading: true, LatestVersion).Transfer(0L);
        var contentsStart = file.Position;
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        file.Position = 0;
        for (var left = file.Length - SHA256.HashSizeInBytes; left > 0; left -= BufferSize)
        {
            var piece = buffer.AsSpan(0, (int)Math.Min(left, BufferSize));
            file.ReadExactly(piece);
            hash.AppendData(piece);
        }

        var stored = buffer.AsSpan(0, SHA256.HashSizeInBytes);
        file.ReadExactly(stored);
        if (!stored.SequenceEqual(hash.GetHashAndReset()))
        {
            throw new InvalidDataException("it is damaged or cut short: the checksum does not match");
        }

        if (version is < 1 or > LatestVersion)
        {
            throw new InvalidDataException(Invariant(
                $"it has format version {version}, and this release of SchemeGen reads up to {LatestVersion}"));
        }

        (Version, file.Position) = ((int)version, contentsStart);
    }
}
