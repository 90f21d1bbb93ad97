using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// An approximate inverse of A x M + I x K that needs only P = gamma M + K, twice for each stage:
/// z = P^-1 (r + gamma (gamma A^-1 - I) M P^-1 r). It is exact where M or K dominates. In between, an eigenvalue
/// lambda of A gives at worst 1 + (lambda / gamma + gamma / lambda - 2) / 4, so gamma is taken near their mean size.
/// </summary>
internal sealed class StagePreconditioner
{
    private readonly Run run;
    private readonly Semidiscrete system;
    private readonly double[] shifts, column;
    private readonly double[][,] mixing;
    private readonly double[][] mixed;
    private readonly Combination mixture = new();
    private readonly LuFactors factors;
    private SolveRequest request = new(SolvePurpose.Precondition, WithJacobian: false, 1, 0);

    /// <summary>A preconditioner for blocks of <paramref name="count"/> stages.</summary>
    public StagePreconditioner(Run run, int count)
    {
        (this.run, system) = (run, run.System);
        (shifts, column, factors) = (new double[system.Groups.Count], new double[count], new LuFactors(count));
        mixing = [.. shifts.Select(_ => new double[count, count])];
        mixed = [.. column.Select(_ => new double[system.Size])];
    }

    /// <summary>result = sum_j a_ij x_j for one stage i, with each group's own matrix.</summary>
    public static void Mix(
        Semidiscrete system, double[][,] a, int i, double[][] x, Combination scratch, double[] result)
    {
        for (var g = 0; g < a.Length; g++)
        {
            scratch.Clear();
            for (var j = 0; j < x.Length; j++)
            {
                scratch.Add(a[g][i, j], x[j]);
            }

            var group = system.Groups[g];
            scratch.Evaluate(group.Start, result.AsSpan(group.Start, group.Length));
        }
    }

    /// <summary>
    /// Adopts the matrices of step n. A shift is kept, with its factorisation, while it is near enough.
    /// </summary>
    public void Prepare(int n, double[][,] a)
    {
        request = request with { Step = n, Elapsed = run.Grid.Elapsed(n) };
        for (var g = 0; g < a.Length; g++)
        {
            Buffer.BlockCopy(a[g], 0, factors.Entries, 0, a[g].Length * sizeof(double));
            if (!factors.TryFactor())
            {
                throw run.Failure(n, "The matrix that couples the steps is singular", "Use fewer corrections.");
            }

            var mean = Math.Exp(factors.LogDeterminant() / column.Length);
            var gamma = shifts[g] = shifts[g] > mean / 1.5 && shifts[g] < mean * 1.5 ? shifts[g] : mean;
            for (var j = 0; j < column.Length; j++)
            {
                Array.Clear(column);
                column[j] = gamma;
                factors.Solve(column);
                for (var i = 0; i < column.Length; i++)
                {
                    mixing[g][i, j] = gamma * (column[i] - (i == j ? 1 : 0));
                }
            }
        }
    }

    /// <summary>From now on K includes -J, the Jacobian of the reaction at (t, u).</summary>
    public void Linearise(double t, double[] u)
    {
        run.Statistics.Jacobians++;
        system.Linearise(t, u);
        request = request with { WithJacobian = true };
    }

    /// <summary>Computes z from the loads r.</summary>
    public void Apply(double[][] r, double[][] z)
    {
        for (var i = 0; i < r.Length; i++)
        {
            Array.Clear(z[i]);
            system.Solve(shifts, request, null, r[i], z[i]);
        }

        for (var i = 0; i < r.Length && r.Length > 1; i++)
        {
            Mix(system, mixing, i, z, mixture, mixed[i]);
        }

        for (var i = 0; i < r.Length && r.Length > 1; i++)
        {
            Array.Clear(z[i]);
            system.Solve(shifts, request, mixed[i], r[i], z[i]);
        }
    }
}
