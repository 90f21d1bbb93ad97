namespace SchemeGen.Linear;

/// <summary>
/// One cycle of GMRES on any kind of vector: Arnoldi's process, with Givens rotations that keep its least-squares
/// problem triangular. A derived class gives the vectors and the operator, and decides when to stop.
/// </summary>
/// <param name="length">The most iterations in a cycle.</param>
internal abstract class Gmres<TVector>(int length)
    where TVector : class
{
    private readonly TVector[] basis = new TVector[length];
    private readonly double[,] triangle = new double[length, length];
    private readonly double[] cosines = new double[length], sines = new double[length];
    private readonly double[] rotated = new double[length + 1], coefficients = new double[length];
    private double remainderNorm;

    /// <summary>The iterations of this cycle so far.</summary>
    protected int Count { get; private set; }

    /// <summary>Whether the cycle can take no more iterations.</summary>
    protected bool IsFull => Count == basis.Length;

    /// <summary>The least norm of the residual that these iterations reach.</summary>
    protected double Residual => Math.Abs(rotated[Count]);

    /// <summary>The triangle's last diagonal entry, an upper bound on the operator's least singular value.</summary>
    protected double LastPivot => triangle[Count - 1, Count - 1];

    /// <summary>The orthonormal vectors, of which the first <see cref="Count"/> belong to this cycle.</summary>
    protected ReadOnlySpan<TVector> Basis => basis;

    /// <summary>What the basis lacks of the latest product, or of the right side before there is one.</summary>
    protected TVector Remainder { get; private set; } = null!;

    /// <summary>A vector for the basis. Each is made when it is first needed, and then kept.</summary>
    protected abstract TVector NewVector();

    /// <summary>The inner product.</summary>
    protected abstract double Dot(TVector x, TVector y);

    /// <summary>y = a x.</summary>
    protected abstract void Scale(double a, TVector x, TVector y);

    /// <summary>y += a x.</summary>
    protected abstract void AddMultiple(double a, TVector x, TVector y);

    /// <summary>The operator times basis vector <see cref="Count"/>, in a vector that may be overwritten.</summary>
    protected abstract TVector Apply(TVector x);

    /// <summary>Starts a cycle from a zero guess. It only reads the right side, and returns its norm.</summary>
    protected double Begin(TVector rightSide)
    {
        (Count, Remainder) = (0, rightSide);
        return rotated[0] = remainderNorm = Math.Sqrt(Dot(rightSide, rightSide));
    }

    /// <summary>Takes an iteration, unless the operator proves singular or not finite.</summary>
    protected bool TryExtend()
    {
        var k = Count;
        Scale(1 / remainderNorm, Remainder, basis[k] ??= NewVector());
        Remainder = Apply(basis[k]);
        for (var i = 0; i <= k; i++)
        {
            triangle[i, k] = Dot(Remainder, basis[i]);
            AddMultiple(-triangle[i, k], basis[i], Remainder);
        }

        for (var i = 0; i < k; i++)
        {
            var (upper, lower) = (triangle[i, k], triangle[i + 1, k]);
            triangle[i, k] = cosines[i] * upper + sines[i] * lower;
            triangle[i + 1, k] = cosines[i] * lower - sines[i] * upper;
        }

        remainderNorm = Math.Sqrt(Dot(Remainder, Remainder));
        var pivot = double.Hypot(triangle[k, k], remainderNorm);
        if (!(pivot > 0 && double.IsFinite(pivot)))
        {
            return false;
        }

        (cosines[k], sines[k], triangle[k, k]) = (triangle[k, k] / pivot, remainderNorm / pivot, pivot);
        (rotated[k], rotated[k + 1]) = (cosines[k] * rotated[k], -sines[k] * rotated[k]);
        Count++;
        return true;
    }

    /// <summary>Finds the solution's coefficients in the basis, and returns their norm.</summary>
    protected double BackSubstitute()
    {
        var squares = 0.0;
        for (var i = Count - 1; i >= 0; i--)
        {
            var sum = rotated[i];
            for (var j = i + 1; j < Count; j++)
            {
                sum -= triangle[i, j] * coefficients[j];
            }

            coefficients[i] = sum / triangle[i, i];
            squares += coefficients[i] * coefficients[i];
        }

        return Math.Sqrt(squares);
    }

    /// <summary>Adds the vectors, times the coefficients that <see cref="BackSubstitute"/> found, to a sum.</summary>
    protected void AddSolution(ReadOnlySpan<TVector> vectors, TVector sum)
    {
        for (var i = 0; i < Count; i++)
        {
            AddMultiple(coefficients[i], vectors[i], sum);
        }
    }
}
