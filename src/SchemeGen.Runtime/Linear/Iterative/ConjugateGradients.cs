using System.Numerics;
using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Linear;

/// <summary>
/// Preconditioned conjugate gradients that stop on the error, not the residual. The preconditioned residual z is B A
/// times the error, so adding z to the iterate leaves an error of about |z| (1 / lambda - 1), where lambda is the least
/// eigenvalue of B A. The iteration measures lambda as it goes, and a good guess then costs one cycle and no more.
/// </summary>
internal sealed class ConjugateGradients<T>(CorrectionEquation<T> equation, Team team)
    where T : unmanaged, INumberBase<T>
{
    // The cycle is never taken to be better than the first figure, and is taken to be the second until it is measured.
    private const double BestEigenvalue = 0.8, UnmeasuredEigenvalue = 0.05;

    private readonly RitzValues ritz = new(500);

    /// <summary>The least eigenvalue of B A without J that the solves so far have shown.</summary>
    public double? Measured { get; private set; }

    /// <summary>The least eigenvalue of B A to reckon with.</summary>
    public double LeastEigenvalue =>
        Math.Min(Measured ?? UnmeasuredEigenvalue, equation.LeastGain) * equation.Softening;

    private AlignedVector<T> Iterate => field ??= new(equation.Size);

    private AlignedVector<T> Direction => field ??= new(equation.Size);

    /// <summary>Solves A e = r, using up r. Returns null if A or B turns out not to be positive definite.</summary>
    [MethodImpl(Compile.Once)]
    public Correction<T>? Solve(AlignedVector<T> r, in Goal goal)
    {
        var z = equation.Precondition(r);
        var size = team.Norm(z);
        var error = size * (1 / LeastEigenvalue - 1);
        if (error <= goal.For(size))
        {
            return new(z, Math.Max(error, goal.Reduction * size));
        }

        ritz.Clear();
        double product = 0, step = 1, least = LeastEigenvalue;
        for (var i = 0; i < goal.MostIterations && !(error <= goal.For(size)); i++)
        {
            var (previousProduct, previousStep) = (product, step);
            product = team.Dot(r, z);
            var turn = i == 0 ? 0 : product / previousProduct;
            team.Combine(1, z, turn, Direction);
            equation.Multiply(Direction, z);
            step = product / team.Dot(Direction, z);
            if (!(product > 0 && step > 0 && double.IsFinite(step)))
            {
                return null;
            }

            team.Combine(step, Direction, i == 0 ? 0 : 1, Iterate);
            team.Combine(-step, z, 1, r);
            z = equation.Precondition(r);
            ritz.Add(1 / step + turn / previousStep, turn / (previousStep * previousStep));
            least = Measure();
            error = team.Norm(z) * (1 / least - 1);
        }

        team.Combine(1, z, 1, Iterate);
        return new(Iterate, Math.Max(error, goal.Reduction * size));
    }

    private double Measure()
    {
        var least = ritz.Smallest;
        if (equation.Softening == 1 && (ritz.Count > 1 || Measured is not null))
        {
            Measured = Math.Min(Measured ?? BestEigenvalue, least);
        }

        return Math.Min(least, LeastEigenvalue);
    }
}
