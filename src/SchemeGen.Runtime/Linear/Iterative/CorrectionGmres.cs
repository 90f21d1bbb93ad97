using System.Numerics;
using SchemeGen.Numerics;

namespace SchemeGen.Linear;

/// <summary>
/// One round of GMRES on B A e = B r, for matrices that are not symmetric positive definite. It minimises the
/// preconditioned residual, which is B A times the error. The caller's defect correction restarts it.
/// </summary>
internal sealed class CorrectionGmres<T>(CorrectionEquation<T> equation, Team team) : Gmres<AlignedVector<T>>(40)
    where T : unmanaged, INumberBase<T>
{
    // What is assumed of the least singular value of B A without J, until the iteration shows a smaller one.
    private const double AssumedSingularValue = 0.3;

    // The residual of the solve in progress, which holds products once it has been preconditioned.
    private AlignedVector<T> work = null!;

    /// <summary>Solves A e = r, using up r. After a breakdown the error is NaN.</summary>
    public Correction<T> Solve(AlignedVector<T> r, in Goal goal)
    {
        var first = Begin(equation.Precondition(work = r));
        var amplification = 1 / (Math.Min(AssumedSingularValue, equation.LeastGain) * equation.Softening);
        if (!(first * amplification > goal.For(first)))
        {
            return new(Remainder, first * amplification);
        }

        var (size, error) = (first, double.PositiveInfinity);
        while (!IsFull && Count < goal.MostIterations && error > goal.For(size))
        {
            if (!TryExtend())
            {
                return new(Remainder, double.NaN);
            }

            size = BackSubstitute();
            amplification = Math.Max(amplification, Math.Max(size / first, 1 / LastPivot));
            error = Residual * amplification;
        }

        r.Span.Clear();
        AddSolution(Basis, r);
        return new(r, Math.Max(error, goal.Reduction * size));
    }

    /// <inheritdoc/>
    protected override AlignedVector<T> NewVector() => new(equation.Size);

    /// <inheritdoc/>
    protected override double Dot(AlignedVector<T> x, AlignedVector<T> y) => team.Dot(x, y);

    /// <inheritdoc/>
    protected override void Scale(double a, AlignedVector<T> x, AlignedVector<T> y) => team.Combine(a, x, 0, y);

    /// <inheritdoc/>
    protected override void AddMultiple(double a, AlignedVector<T> x, AlignedVector<T> y) => team.Combine(a, x, 1, y);

    /// <inheritdoc/>
    protected override AlignedVector<T> Apply(AlignedVector<T> x)
    {
        equation.Multiply(x, work);
        return equation.Precondition(work);
    }
}
