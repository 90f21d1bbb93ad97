using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;

namespace SchemeGen.Numerics;

/// <summary>
/// Moves numbers between a run and a stream, in either direction, so that one method both saves and restores a piece
/// of state. Each Transfer writes its argument, or replaces it by what it reads. Numbers are little-endian.
/// </summary>
internal sealed class Archive(Stream stream, bool isReading, int version)
{
    /// <summary>The format that is being read or written.</summary>
    public int Version => version;

    /// <summary>Whether the state is being restored.</summary>
    public bool IsReading => isReading;

    /// <summary>Transfers doubles, as many as the span holds.</summary>
    public void Transfer(Span<double> values) => Transfer(MemoryMarshal.Cast<double, long>(values));

    /// <summary>Transfers one double.</summary>
    public double Transfer(double value)
    {
        Transfer(new Span<double>(ref value));
        return value;
    }

    /// <summary>Transfers a 64-bit integer.</summary>
    public long Transfer(long value)
    {
        Transfer(new Span<long>(ref value));
        return value;
    }

    /// <summary>Transfers, as a 64-bit integer, the number of items that follow. Each takes a byte at least.</summary>
    public int TransferCount(int count)
    {
        var read = Transfer((long)count);
        return !isReading || (read >= 0 && read <= Math.Min(int.MaxValue, stream.Length - stream.Position))
            ? (int)read
            : throw new InvalidDataException(Invariant($"it announces {read} items, more than it can hold"));
    }

    /// <summary>Transfers the length of a text in bytes, then the text in UTF-8.</summary>
    public string Transfer(string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        Array.Resize(ref bytes, TransferCount(bytes.Length));
        Transfer(bytes.AsSpan());
        return Encoding.UTF8.GetString(bytes);
    }

    /// <summary>Transfers an integer that the run already knows, and throws if the stream has another.</summary>
    public void Expect(long value, string what)
    {
        if (Transfer(value) is var stored && stored != value)
        {
            throw new InvalidDataException(Invariant($"it has {stored} {what}, where this run has {value}"));
        }
    }

    private void Transfer(Span<long> words)
    {
        const int Piece = 1 << 20;
        for (var rest = words; !rest.IsEmpty; rest = rest[Math.Min(Piece, rest.Length)..])
        {
            var piece = rest[..Math.Min(Piece, rest.Length)];
            ToggleByteOrder(piece);
            Transfer(MemoryMarshal.AsBytes(piece));
            ToggleByteOrder(piece);
        }
    }

    private static void ToggleByteOrder(Span<long> words)
    {
        if (!BitConverter.IsLittleEndian)
        {
            BinaryPrimitives.ReverseEndianness(words, words);
        }
    }

    private void Transfer(Span<byte> bytes)
    {
        if (isReading)
        {
            stream.ReadExactly(bytes);
        }
        else
        {
            stream.Write(bytes);
        }
    }
}
