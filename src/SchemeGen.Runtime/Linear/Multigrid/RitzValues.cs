using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Linear;

/// <summary>
/// The tridiagonal matrix of a Lanczos process. Its extreme eigenvalues approach the operator's from inside.
/// </summary>
internal sealed class RitzValues(int capacity)
{
    private const int Bisections = 24, MostBisections = 60;
    private readonly double[] diagonal = new double[capacity], couplingSquared = new double[capacity];
    private double bound;

    /// <summary>The order of the matrix.</summary>
    public int Count { get; private set; }

    /// <summary>
    /// The smallest eigenvalue of a positive definite matrix, to 1e-7 of the largest and to a factor of 2.
    /// </summary>
    public double Smallest => Eigenvalue(0);

    /// <summary>The largest eigenvalue.</summary>
    public double Largest => Eigenvalue(Count - 1);

    /// <summary>Starts again.</summary>
    public void Clear() => (Count, bound) = (0, 0);

    /// <summary>Appends a diagonal entry and the square of the entry to its left, if there is room.</summary>
    public void Add(double entry, double leftSquared)
    {
        if (Count < capacity)
        {
            (diagonal[Count], couplingSquared[Count]) = (entry, leftSquared);
            bound = Math.Max(bound, 3 * Math.Max(Math.Abs(entry), Math.Sqrt(leftSquared)));
            Count++;
        }
    }

    // Bisection: T - x I has as many negative pivots as T has eigenvalues below x.
    [MethodImpl(Compile.Kernel)]
    private double Eigenvalue(int index)
    {
        double low = 0, high = bound;
        for (var i = 0; i < (low > 0 ? Bisections : MostBisections); i++)
        {
            var (x, pivot, below) = ((low + high) / 2, 1.0, 0);
            for (var k = 0; k < Count; k++)
            {
                pivot = diagonal[k] - x - couplingSquared[k] / pivot;
                below += pivot < 0 ? 1 : 0;
            }

            (low, high) = below > index ? (low, x) : (x, high);
        }

        return high;
    }
}
