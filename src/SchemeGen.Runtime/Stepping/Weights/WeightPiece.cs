using System.Numerics;
using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// Starting weights on a stretch of late steps, as polynomials in n. They are sums of powers of n, and a stretch ends
/// at most a sixteenth later than it begins, so six nodes give each power to about ten digits. The correction that the
/// weights make is far below 1e-6 of the solution by then.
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
        fixed (double* coefficients = differences, x = nodes, rows = table)
        {
            for (var j = 0; j < source.Count; j += Vector<double>.Count)
            {
                var c = (Vector<double>*)(coefficients + j);
                var (step, next) = (Vector.Create((double)first), Width / Vector<double>.Count);
                for (double* row = rows + j, end = row + Rows * Width; row < end; row += Width)
                {
                    step += Vector<double>.One;
                    var sum = Vector.MultiplyAddEstimate(c[5 * next], step - Vector.Create(x[4]), c[4 * next]);
                    sum = Vector.MultiplyAddEstimate(sum, step - Vector.Create(x[3]), c[3 * next]);
                    sum = Vector.MultiplyAddEstimate(sum, step - Vector.Create(x[2]), c[2 * next]);
                    sum = Vector.MultiplyAddEstimate(sum, step - Vector.Create(x[1]), c[next]);
                    Vector.MultiplyAddEstimate(sum, step - Vector.Create(x[0]), c[0]).Store(row);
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
