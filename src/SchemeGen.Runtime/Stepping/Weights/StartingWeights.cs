using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SchemeGen.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The weights w_(n,j) of v^1, ..., v^m that make each step exact for the powers t^sigma_1, ..., t^sigma_m.
/// </summary>
internal sealed class StartingWeights
{
    private const double DoubtfulCondition = 1e10, HopelessCondition = 1e15;
    private readonly StartingSolver solver;
    private readonly DiscreteDerivative derivative;
    private readonly int steps;
    private readonly double[] r, w;
    private readonly long smoothFrom = WeightPiece.FirstStart;
    private PowerDefect[] defects;

    private StartingWeights(
        StartingSolver solver, DiscreteDerivative derivative, double[] sigma, int steps, bool mayRound = false)
    {
        (this.solver, this.derivative, this.steps, Exponents) = (solver, derivative, steps, sigma);
        defects = NewDefects(mayRound);
        (r, w) = (new double[sigma.Length], new double[sigma.Length]);
        foreach (var defect in defects)
        {
            smoothFrom = Math.Max(smoothFrom, 2L * defect.SmoothFrom ?? int.MaxValue);
        }

        if (steps > smoothFrom)
        {
            Piece.Prepare();
        }
    }

    /// <summary>The weights of the latest stretch, once the steps have come to those.</summary>
    public WeightPiece Piece { get; } = new();

    /// <summary>The number m of weights.</summary>
    public int Count => w.Length;

    /// <summary>The exponents sigma_k.</summary>
    public double[] Exponents { get; }

    /// <summary>The weights for the exponents that the scheme's instance picks, or null if it picks none.</summary>
    public static StartingWeights? Create(
        ConvolutionScheme scheme, DiscreteDerivative derivative, int steps, Action<string> warn)
    {
        var alpha = Math.Abs(derivative.Alpha);
        if (scheme.CorrectionCount == 0 || scheme.Exponents(alpha) is not { Length: > 0 } declared)
        {
            return null;
        }

        var sigma = scheme.CorrectionCount is { } count
            ? Checked(scheme, Distinct(declared[..Math.Min(count, declared.Length)], scheme, alpha), alpha, steps, warn)
            : Harmless(scheme, Distinct(Array.FindAll(declared, IsBelowOrder), scheme, alpha), steps);

        // The default weights are dropped if their fit is far from the solution.
        return sigma.Length == 0
            ? null
            : new(scheme.StartingSolverFor(sigma), derivative, sigma, steps, mayRound: scheme.CorrectionCount is null);

        bool IsBelowOrder(double s) => s <= scheme.OrderAt(alpha) + 1e-12;
    }

    /// <summary>The weights for the powers t, t^2, ..., t^count, whatever the scheme declares.</summary>
    public static StartingWeights ForPolynomials(DiscreteDerivative derivative, int count, int steps) =>
        new(new WholePowers(count), derivative, [.. Enumerable.Range(1, count).Select(k => (double)k)], steps);

    /// <summary>The weights of step n. They stay valid until the next call.</summary>
    /// <param name="n">The step.</param>
    /// <param name="onlyMemory">
    /// Whether to correct only for the memory of the start, not for the powers at t_n. It may change only after a step
    /// that is a power of two.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> At(int n, bool onlyMemory = false)
    {
        if (n > smoothFrom && !Piece.Covers(n))
        {
            Piece.MoveTo(n, this, onlyMemory);
        }

        return n > smoothFrom ? Piece.At(n)[..Count] : Solve(n, onlyMemory);
    }

    /// <summary>The same, from the defects of that very step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Solve(int n, bool onlyMemory)
    {
        for (var k = 0; k < r.Length; k++)
        {
            r[k] = defects[k].At(n) - (onlyMemory ? defects[k].LastingAt(n) : 0);
        }

        solver.Solve(r, w);
        return w;
    }

    /// <summary>
    /// The weights of v^1, ..., v^m in the fitted sum of powers at step n, valid until the next call.
    /// </summary>
    public ReadOnlySpan<double> Extrapolation(int n)
    {
        for (var k = 0; k < r.Length; k++)
        {
            r[k] = Math.Pow(n, Exponents[k]);
        }

        solver.Solve(r, w);
        return w;
    }

    /// <summary>Learns that the weights will be used in full, however far their fit is from the solution.</summary>
    public void KeepInFull() => defects = NewDefects(mayRound: false);

    private PowerDefect[] NewDefects(bool mayRound) =>
        Array.ConvertAll(Exponents, s => new PowerDefect(derivative, s, steps, mayRound));

    // Exponents such as 2 alpha and 1 coincide for some alpha, and then ask for the same thing.
    private static double[] Distinct(double[] exponents, Scheme scheme, double alpha)
    {
        var distinct = new List<double>();
        foreach (var s in exponents)
        {
            if (!(s > 0 && s <= 100))
            {
                throw new ArgumentException("A correction exponent must be above 0 and at most 100, "
                    + Invariant($"but {scheme} has {s} at alpha = {alpha}."));
            }

            if (distinct.TrueForAll(other => Math.Abs(s - other) > 1e-8 * s))
            {
                distinct.Add(s);
            }
        }

        return [.. distinct];
    }

    private static double[] Harmless(ConvolutionScheme scheme, double[] sigma, int steps)
    {
        var count = Math.Min(sigma.Length, steps);
        while (count > 1 && !(Condition(scheme, sigma[..count]) <= DoubtfulCondition))
        {
            count--;
        }

        return sigma[..count];
    }

    private static double[] Checked(
        ConvolutionScheme scheme, double[] sigma, double alpha, int steps, Action<string> warn)
    {
        const string WayOut = "Use a smaller CorrectionCount.";
        if (sigma.Length > steps)
        {
            throw new ArgumentException(
                Invariant($"{sigma.Length} starting weights need at least {sigma.Length} steps, ")
                + Invariant($"but there are {steps}. {WayOut}"));
        }

        var (condition, harmless) = (Condition(scheme, sigma), scheme.OrderAt(alpha) + alpha);
        if (!(condition <= DoubtfulCondition))
        {
            var message = Invariant($"The system for {sigma.Length} starting weights is ill-conditioned at ")
                + Invariant($"alpha = {alpha}: its condition number is {condition:G2}. {WayOut}");
            warn(condition <= HopelessCondition ? message : throw new ArgumentException(message));
        }

        if (sigma.Max() > harmless + 1e-12)
        {
            warn(Invariant($"The correction exponent {sigma.Max():G6} exceeds order + alpha = {harmless:G6}, ")
                + $"so the starting weights grow with the steps and amplify rounding errors. {WayOut}");
        }

        return sigma;
    }

    // The condition number of the matrix j^sigma_k in the 1-norm.
    private static double Condition(ConvolutionScheme scheme, double[] sigma)
    {
        var (solver, column) = (scheme.StartingSolverFor(sigma), new double[sigma.Length]);
        var (norm, inverseNorm) = (0.0, 0.0);
        for (var k = 0; k < sigma.Length; k++)
        {
            var (unit, sum) = (new double[sigma.Length], 0.0);
            unit[k] = 1;
            solver.Solve(unit, column);
            foreach (var entry in column)
            {
                sum += Math.Abs(entry);
            }

            (norm, inverseNorm) = (norm + Math.Pow(sigma.Length, sigma[k]), Math.Max(inverseNorm, sum));
        }

        return inverseNorm * norm;
    }

    // w_j is the sum of r_k times the coefficient of x^k in the Lagrange polynomial of node j among 0, 1, ..., m.
    private sealed class WholePowers(int count) : StartingSolver
    {
        private readonly double[][] inverse = [.. Enumerable.Range(1, count).Select(j => Coefficients(count, j))];

        public override void Solve(ReadOnlySpan<double> r, Span<double> w)
        {
            for (var j = 0; j < count; j++)
            {
                w[j] = TensorPrimitives.Dot(inverse[j], r);
            }
        }

        private static double[] Coefficients(int count, int j)
        {
            double[] nodes = [.. Enumerable.Range(0, count + 1).Select(k => (double)k)];
            double Taylor(int k) => Lagrange.DerivativeAtZero(nodes, j, k) / Special.Gamma(k + 1);
            return [.. Enumerable.Range(1, count).Select(Taylor)];
        }
    }
}
