using System.Numerics;
using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Linear;

/// <summary>
/// The two ends of a defect correction. The residual is formed in double precision, then magnified to a convenient
/// size and rounded to T; a correction in those units goes back into the solution.
/// </summary>
internal sealed unsafe class Defect<T>(PackedPencil pencil, Team team)
    where T : unmanaged, INumberBase<T>
{
    // The residual's norm is kept where a float holds the squares of far smaller and far larger vectors.
    private const double Smallest = 1e-4, Usual = 1e3, Largest = 1e10;
    private const int Leap = 450, MostExponent = 1000;

    private readonly double[] matrix = new double[pencil.Mass.Length];
    private readonly double[] blockSquares = new double[pencil.Size / RowLayout.BlockRows + 1];
    private double matrixShift = double.NaN;
    private int exponent;

    /// <summary>The residual, times <see cref="Magnification"/> and the scale.</summary>
    public AlignedVector<T> Residual { get; } = new(pencil.Size);

    /// <summary>The power of two by which the residual, and so the correction, is magnified.</summary>
    public double Magnification { get; private set; }

    /// <summary>The magnified norm of u, as of the latest call.</summary>
    public double SolutionNorm { get; private set; }

    /// <summary>
    /// Forms scale (M nodal + load - (shift M + K) u) and returns its magnified norm, which may be NaN.
    /// </summary>
    [MethodImpl(Compile.Once)]
    public double Form(double shift, double scale, double[]? nodal, double[]? load, double[] u)
    {
        if (shift != matrixShift)
        {
            pencil.Combine(matrixShift = shift, 1, matrix);
        }

        var norm = 0.0;
        for (int attempt = 0, trial = exponent; attempt < 4; attempt++)
        {
            Magnification = Math.ScaleB(1, trial);
            var job = new FormJob(this, scale * Magnification, nodal, load, u);
            norm = Math.Sqrt(team.Sum(pencil.Size, pencil.Layout.Grain, job));
            var change = norm == 0 ? Leap : double.IsFinite(norm) ? Math.ILogB(Usual / norm) : -Leap;
            trial = Math.Clamp(trial + change, -MostExponent, MostExponent);
            if (norm is >= Smallest and <= Largest)
            {
                (exponent, SolutionNorm) = (trial, Math.Sqrt(Sum(blockSquares)));
                return norm;
            }
        }

        // What is left is too small for a double to hold, or not finite.
        return norm < Smallest ? 0 : double.NaN;
    }

    /// <summary>u += correction, which is magnified as the residual was.</summary>
    [MethodImpl(Compile.Once)]
    public void Correct(AlignedVector<T> correction, double[] u) =>
        SolutionNorm = Math.Sqrt(
            team.Sum(pencil.Size, VectorAlgebra.Grain / 2, new CorrectJob(correction.Start, Magnification, u)));

    private PackedPencil Pencil => pencil;

    [MethodImpl(Compile.Kernel)]
    private static double Sum(double[] terms)
    {
        var sum = 0.0;
        foreach (var term in terms)
        {
            sum += term;
        }

        return sum;
    }

    [MethodImpl(Compile.Kernel)]
    private static double MagnifiedSquares(double* x, int count, double magnification)
    {
        var squares = Blas.Dot(x, x, count);
        if (squares is > 1e-280 and < 1e280 || (squares == 0 && Blas.Largest(new(x, count)) == 0))
        {
            return squares * magnification * magnification;
        }

        squares = 0;
        for (var i = 0; i < count; i++)
        {
            squares += magnification * x[i] * (magnification * x[i]);
        }

        return squares;
    }

    private readonly struct FormJob(Defect<T> owner, double factor, double[]? nodal, double[]? load, double[] u)
        : IRangeSum
    {
        [SkipLocalsInit]
        [MethodImpl(Compile.Kernel)]
        public double Run(int start, int end, int worker)
        {
            var given = stackalloc double[2 * RowLayout.BlockRows];
            var product = given + RowLayout.BlockRows;
            var (pencil, sum) = (owner.Pencil, 0.0);
            fixed (double* x = u, nodalPart = nodal, loadPart = load)
            {
                for (var row = start; row < end; row += RowLayout.BlockRows)
                {
                    var count = Math.Min(RowLayout.BlockRows, end - row);
                    Gather(pencil, row, count, nodalPart, loadPart, given);
                    pencil.Layout.MultiplyBlock(row, owner.matrix, x, product);
                    for (var i = count; i % RowLayout.Lanes != 0; i++)
                    {
                        given[i] = product[i] = 0;
                    }

                    sum += Subtract(given, product, owner.Residual.Start + row, count);
                    owner.blockSquares[row / RowLayout.BlockRows] =
                        MagnifiedSquares(x + row, count, owner.Magnification);
                }
            }

            return sum;
        }

        [MethodImpl(Compile.Kernel)]
        private static void Gather(PackedPencil pencil, int row, int count, double* nodal, double* load, double* given)
        {
            if (nodal is null)
            {
                new Span<double>(given, count).Clear();
            }
            else
            {
                pencil.Layout.MultiplyBlock(row, pencil.Mass, nodal, given);
            }

            if (load is not null)
            {
                Blas.Combine(1, load + row, 1, given, given, count);
                foreach (var place in pencil.FixedInBlock(row))
                {
                    given[place - row] = 0;
                }
            }
        }

        [MethodImpl(Compile.Kernel)]
        private double Subtract(double* given, double* product, T* residual, int count)
        {
            // Adding and taking away this number flushes entries that would be slow, subnormal floats.
            Vector<double> flush = Vector.Create(1e-6), scale = Vector.Create(factor);
            Vector<double> even = default, odd = default;
            for (nint i = 0, lanes = Vector<double>.Count; i < count; i += 2 * lanes)
            {
                var low = scale * (Vector.Load(given + i) - Vector.Load(product + i));
                var high = scale * (Vector.Load(given + i + lanes) - Vector.Load(product + i + lanes));
                even = Vector.MultiplyAddEstimate(low, low, even);
                odd = Vector.MultiplyAddEstimate(high, high, odd);
                if (typeof(T) == typeof(float))
                {
                    Vector.Narrow(low + flush - flush, high + flush - flush).Store((float*)residual + i);
                }
                else
                {
                    low.Store((double*)residual + i);
                    high.Store((double*)residual + i + lanes);
                }
            }

            return Vector.Sum(even + odd);
        }
    }

    private readonly struct CorrectJob(T* correction, double magnification, double[] u) : IRangeSum
    {
        [MethodImpl(Compile.Kernel)]
        public double Run(int start, int end, int worker)
        {
            var factor = Vector.Create(1 / magnification);
            var change = correction;
            fixed (double* x = u)
            {
                nint i = start;
                for (var lanes = Vector<double>.Count; i + lanes <= end; i += lanes)
                {
                    // The correction's padding holds the half of a vector of floats that is not used.
                    var step = typeof(T) == typeof(float)
                        ? Vector.WidenLower(Vector.Load((float*)change + i))
                        : Vector.Load((double*)change + i);
                    (Vector.Load(x + i) + factor * step).Store(x + i);
                }

                for (; i < end; i++)
                {
                    x[i] += Precision.Widen(change[i]) / magnification;
                }

                return MagnifiedSquares(x + start, end - start, magnification);
            }
        }
    }
}
