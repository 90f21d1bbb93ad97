using SchemeGen.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The solution between the times of the grid. On step n it is exp(-lambda (t - t_0)) u0 plus
/// exp(lambda (t_n - t)) sum_j c_j P_j. The coefficients of earlier steps are kept only if the caller asks.
/// </summary>
internal sealed class Polynomials
{
    private readonly GalerkinScheme scheme;
    private readonly Run run;
    private readonly List<double[][]>? kept;

    /// <summary>The polynomials of a run, which is told how to evaluate them.</summary>
    public Polynomials(GalerkinScheme scheme, Run run, double[][] latest)
    {
        (this.scheme, this.run, Latest) = (scheme, run, latest);
        run.Recorder.WithinStep = t => At(t, _ => Latest);
        if (run.Options.KeepEveryStep)
        {
            MemoryBudget.Demand(
                (scheme.Order + 2.0) * run.Grid.Steps * (run.System.Size + 4),
                "Keeping the polynomials of every step",
                "List the times wanted in SolveOptions.OutputTimes, or write the states from the callback of Solve.");
            kept = [];
            run.DenseOutput = t => At(t, n => kept[n - 1]);
        }
    }

    /// <summary>The coefficients c_j of the last step that was solved.</summary>
    public double[][] Latest { get; }

    /// <summary>Keeps a copy of the latest coefficients, if the caller wants every step.</summary>
    public void Keep() => kept?.Add(Array.ConvertAll(Latest, vector => vector.AsSpan().ToArray()));

    /// <summary>Writes u at a place x of step n, which lies in (0, 1) unless it is extrapolated.</summary>
    public void Evaluate(int n, double x, double[][] coefficients, Combination scratch, double[] u)
    {
        Span<double> legendre = stackalloc double[coefficients.Length];
        scheme.Legendre(x, legendre);
        var lambda = run.Tempering;
        var growth = lambda == 0 ? 1 : Math.Exp(lambda * run.Grid.Step(n) * (1 - x));
        scratch.Clear();
        for (var j = coefficients.Length - 1; j >= 0; j--)
        {
            scratch.Add(growth * legendre[j], coefficients[j]);
        }

        scratch.Add(growth * Decay(n), run.System.Initial);
        scratch.Evaluate(0, u);
    }

    /// <summary>The factor of u0 at the end of step n.</summary>
    public double Decay(int n) => run.Tempering == 0 ? 1 : Math.Exp(-run.Tempering * run.Grid.Elapsed(n));

    /// <summary>Saves the coefficients up to step n, or restores them.</summary>
    public void Transfer(Archive archive, int n)
    {
        while (kept?.Count < n)
        {
            Keep();
        }

        foreach (var vector in (kept ?? []).Append(Latest).SelectMany(coefficients => coefficients))
        {
            archive.Transfer(vector);
        }
    }

    private double[] At(double t, Func<int, double[][]> coefficients)
    {
        var (grid, u) = (run.Grid, new double[run.System.Size]);
        var n = Math.Max(1, grid.StepAt(t));
        var x = Math.Clamp((t - grid.Start - grid.Elapsed(n - 1)) / grid.Step(n), 0, 1);
        Evaluate(n, x, coefficients(n), new Combination(), u);
        run.System.Constrain(t, u);
        return u;
    }
}
