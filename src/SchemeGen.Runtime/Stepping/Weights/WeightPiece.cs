using System.Numerics;
using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// Starting weights on a stretch of late steps, as polynomials in n. They are sums of powers of n, and a stretch ends
/// at most a sixteenth later than it begins, so six nodes give each power to eight digits or more. By then the
/// weights make a tiny share of a step.
/// </summary>
internal sealed class WeightPiece
{
    /// <summary>The most weights. Fewer are followed by zeros.</summary>
    public const int Width = 8;

    /// <summary>The step after which the first stretch may begin.</summary>
    public const int FirstStart = 2048;

    private const int Nodes = 6, Rows = 128;

    // Newton's divided differences, by node and weight; and the weights of the steps that follow the first.
    private double[] differences = [], nodes = [], table = [];
    private int start, length, first = -Rows;

    /// <summary>Whether the weights of a step are at hand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Covers(int n) => (uint)(n - 1 - first) < Rows;

    /// <summary>The weights of such a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> At(int n) => table.AsSpan((n - 1 - first) * Width, Width);

    /// <summary>Makes room, for a run that will come to the stretches.</summary>
    public void Prepare() =>
        (differences, nodes, table) = (new double[Nodes * Width], new double[Nodes], new double[Rows * Width]);

    /// <summary>Covers a step. No stretch spans a power of two.</summary>
    [MethodImpl(Compile.Kernel)]
    public unsafe void MoveTo(int n, StartingWeights source, bool onlyMemory)
    {
        if ((uint)(n - 1 - start) >= (uint)length)
        {
            Fit(n, source, onlyMemory);
        }

        first = (n - 1) & -Rows;
        for (var j = 0; j < source.Count; j += Vector<double>.Count)
        {
            Vector<double> c0 = new(differences, j), c1 = new(differences, Width + j);
            Vector<double> c2 = new(differences, 2 * Width + j), c3 = new(differences, 3 * Width + j);
            Vector<double> c4 = new(differences, 4 * Width + j), c5 = new(differences, 5 * Width + j);
            Vector<double> x0 = new(nodes[0]), x1 = new(nodes[1]), x2 = new(nodes[2]), x3 = new(nodes[3]);
            Vector<double> x4 = new(nodes[4]), x = new((double)first);
            fixed (double* rows = &table[j])
            {
                for (double* row = rows, end = rows + Rows * Width; row < end; row += Width)
                {
                    x += Vector<double>.One;
                    var sum = Simd.MultiplyAdd(Simd.MultiplyAdd(c5, x - x4, c4), x - x3, c3);
                    sum = Simd.MultiplyAdd(Simd.MultiplyAdd(sum, x - x2, c2), x - x1, c1);
                    Simd.MultiplyAdd(sum, x - x0, c0).Store(row);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Fit(int n, StartingWeights source, bool onlyMemory)
    {
        length = 1 << (BitOperations.Log2((uint)n - 1) - 4);
        start = (n - 1) & -length;
        for (var i = 0; i < Nodes; i++)
        {
            nodes[i] = start + Math.Round(length * (1 - double.CosPi((i + 0.5) / Nodes)) / 2);
            source.Solve((int)nodes[i], onlyMemory).CopyTo(differences.AsSpan(i * Width));
        }

        for (var order = 1; order < Nodes; order++)
        {
            for (var k = differences.Length - 1; k >= order * Width; k--)
            {
                differences[k] =
                    (differences[k] - differences[k - Width]) / (nodes[k / Width] - nodes[k / Width - order]);
            }
        }
    }
}
