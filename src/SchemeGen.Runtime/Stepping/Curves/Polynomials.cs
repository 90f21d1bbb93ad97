using SchemeGen.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The solution between the times of the grid. On step n it is exp(-lambda (t - t_0)) u0 plus
/// exp(lambda (t_n - t)) sum_j c_j P_j. Earlier steps are kept only as far back as they may be asked for.
/// </summary>
internal sealed class Polynomials : StepCurve
{
    private readonly GalerkinScheme scheme;
    private readonly double lambda;
    private readonly KeptSteps<double[][]>? kept;

    /// <summary>
    /// The polynomials of a run, which may be asked for as long before the latest step as they reach.
    /// </summary>
    public Polynomials(GalerkinScheme scheme, Semidiscrete system, TimeGrid grid, double tempering, double reach)
        : base(system, grid)
    {
        (this.scheme, lambda, kept) = (scheme, tempering, reach > 0 ? new(grid, 1, reach, 0, NewCoefficients) : null);
        MemoryBudget.Demand(
            (scheme.Order + 2.0) * Math.Min(1, reach / grid.Span) * grid.Steps * (system.Size + 4),
            "Keeping the polynomials of every step",
            "List the times wanted in SolveOptions.OutputTimes, or write the states from the callback of Solve.");
        Latest = NewCoefficients();

        double[][] NewCoefficients() => [.. Enumerable.Range(0, scheme.Order).Select(_ => new double[system.Size])];
    }

    /// <inheritdoc/>
    public override int Degree => scheme.Order - 1;

    /// <summary>The coefficients c_j of the last step that was accepted.</summary>
    public double[][] Latest { get; }

    /// <inheritdoc/>
    protected override int LastStep => kept!.Last;

    /// <summary>Copies the coefficients of a step that has been accepted.</summary>
    public void Keep(double[][] coefficients)
    {
        var copy = kept?.Reach(kept.Last + 1);
        for (var j = 0; j < coefficients.Length; j++)
        {
            System.Team.Copy(coefficients[j], Latest[j]);
            if (copy is not null)
            {
                coefficients[j].CopyTo(copy[j], 0);
            }
        }
    }

    /// <inheritdoc/>
    public override void Evaluate(in TimeStep step, double x, double[] u) =>
        Evaluate(step, x, kept?[step.Index] ?? Latest, new Combination(), u);

    /// <summary>Writes u at a place x of a step, which lies in (0, 1) unless it is extrapolated.</summary>
    public void Evaluate(in TimeStep step, double x, double[][] coefficients, Combination scratch, double[] u)
    {
        Span<double> legendre = stackalloc double[coefficients.Length];
        scheme.Legendre(x, legendre);
        var growth = lambda == 0 ? 1 : Math.Exp(lambda * step.Length * (1 - x));
        scratch.Clear();
        for (var j = coefficients.Length - 1; j >= 0; j--)
        {
            scratch.Add(growth * legendre[j], coefficients[j]);
        }

        scratch.Add(lambda == 0 ? 1 : growth * Math.Exp(-lambda * step.Elapsed), System.Initial);
        scratch.Evaluate(System.Team, u);
    }

    /// <summary>Saves the coefficients up to step n, or restores them.</summary>
    public void Transfer(Archive archive, int n)
    {
        kept?.Reach(n);
        foreach (var vector in (kept?.All ?? []).Append(Latest).SelectMany(coefficients => coefficients))
        {
            archive.Transfer(vector);
        }
    }
}
