using System.Security.Cryptography;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The envelope of a checkpoint: a signature and a version before the contents, and their SHA-256 after.
/// </summary>
internal static class CheckpointFile
{
    private const long Version = 1;
    private const int BufferSize = 1 << 16;

    private static ReadOnlySpan<byte> Signature => "SchemeGen state\n"u8;

    /// <summary>Replaces the file by one with these contents.</summary>
    public static void Write(string path, Action<Archive> contents) => AtomicFile.Write(path, file =>
    {
        using var hash = SHA256.Create();
        using (var hashing = new CryptoStream(file, hash, CryptoStreamMode.Write, leaveOpen: true))
        using (var buffered = new BufferedStream(hashing, BufferSize))
        {
            buffered.Write(Signature);
            var archive = new Archive(buffered, isReading: false);
            archive.Transfer(Version);
            contents(archive);
        }

        file.Write(hash.Hash);
    });

    /// <summary>Checks the whole file, and only then reads its contents.</summary>
    /// <exception cref="InvalidDataException">The file is damaged, or its contents do not fit.</exception>
    public static void Read(string path, Action<Archive> contents)
    {
        using var file =
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, BufferSize);
        try
        {
            var archive = new Archive(file, isReading: true);
            CheckEnvelope(file, archive);
            contents(archive);
            if (file.Position != file.Length - SHA256.HashSizeInBytes)
            {
                throw new InvalidDataException("its length does not match its contents");
            }
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            var cause = error is EndOfStreamException ? "it is damaged: it ends too early" : error.Message;
            throw new InvalidDataException($"Cannot resume from '{path}': {cause}.", error);
        }
    }

    private static void CheckEnvelope(FileStream file, Archive archive)
    {
        var buffer = new byte[BufferSize];
        var start = buffer.AsSpan(0, file.ReadAtLeast(buffer.AsSpan(0, Signature.Length), Signature.Length, false));
        if (!Signature.StartsWith(start))
        {
            throw new InvalidDataException("it is not a SchemeGen checkpoint");
        }

        var version = archive.Transfer(Version);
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

        if (version != Version)
        {
            throw new InvalidDataException(
                Invariant($"it has format version {version}, and this release of SchemeGen reads up to {Version}"));
        }

        file.Position = contentsStart;
    }
}
