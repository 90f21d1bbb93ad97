using System.Numerics.Tensors;
using SchemeGen.Linear;

namespace SchemeGen.Stepping;

/// <summary>
/// Solves (shift M + K) u = M nodal + load + R(t, u) by Newton's method, keeping the Jacobian, and so the factored
/// matrix, for as long as the iteration contracts well. A PDE begins with J = 0, which is often all it needs.
/// </summary>
internal sealed class NewtonStep(Run run)
{
    private const int MostIterations = 25;
    private const double SlowContraction = 0.1;

    // An iteration that stalls below this relative change has reached the rounding errors of its equation.
    private const double RoundingLevel = 1e-10;

    private readonly Semidiscrete system = run.System;
    private readonly double[] rightSide = new double[run.System.Size], before = new double[run.System.Size];
    private CoupledSolver? damped;
    private bool hasJacobian;

    /// <summary>Solves step n. The vector u holds a guess, and <paramref name="previous"/> is u^(n-1).</summary>
    public void Solve(int n, double[] shifts, double[] nodal, double[]? load, double[] previous, double[] u)
    {
        if (TryIterate(n, shifts, nodal, load, u) && !system.OutgrowsStep)
        {
            return;
        }

        // Start again from the last value, with a line search.
        CopyOrClear(load, rightSide);
        system.AddMass(1, nodal, rightSide);
        previous.CopyTo(u, 0);
        var matrices = Array.ConvertAll(shifts, shift => new[,] { { shift } });
        (damped ??= new CoupledSolver(run, 1)).Solve(n, matrices, [run.Grid[n]], [rightSide], [u]);
        hasJacobian = false;
        if (system.OutgrowsStep)
        {
            throw run.StepTooLong(n);
        }
    }

    private static void CopyOrClear(double[]? source, double[] target)
    {
        if (source is null)
        {
            Array.Clear(target);
        }
        else
        {
            source.CopyTo(target, 0);
        }
    }

    private bool TryIterate(int n, double[] shifts, double[] nodal, double[]? load, double[] u)
    {
        var (lastChange, renew) = (double.PositiveInfinity, !hasJacobian && system.HasCheapJacobian);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            u.CopyTo(before, 0);
            if (!TryUpdate(n, shifts, nodal, load, renew, u))
            {
                return false;
            }

            TensorPrimitives.Subtract<double>(u, before, rightSide);
            var (change, size) = (Math.Sqrt(Norms.Squared(system, rightSide)), Math.Sqrt(Norms.Squared(system, u)));
            var rate = change / lastChange;
            var error = rate is > 0 and < 0.5 ? change * rate / (1 - rate) : change;
            if (error <= run.NewtonTolerance * size || (renew && rate > 0.5 && change <= RoundingLevel * size))
            {
                return double.IsFinite(size);
            }

            if (!double.IsFinite(change) || (renew && rate > 2))
            {
                return false;
            }

            // A change that grew under an old Jacobian is taken back.
            var undo = !renew && rate > 1;
            if (undo)
            {
                before.CopyTo(u, 0);
            }

            (lastChange, renew) = (undo ? double.PositiveInfinity : change, rate > SlowContraction);
        }

        return false;
    }

    // One solve with the tangent: (shift M + K - J) u_new = M nodal + load + R(u) - J u.
    private bool TryUpdate(int n, double[] shifts, double[] nodal, double[]? load, bool renew, double[] u)
    {
        var t = run.Grid[n];
        run.Statistics.NewtonIterations++;
        CopyOrClear(load, rightSide);
        system.AddReaction(t, 1, u, rightSide);
        system.ClearFixed(rightSide);
        if (!double.IsFinite(Norms.Squared(system, rightSide)))
        {
            return false;
        }

        try
        {
            if (renew)
            {
                run.Statistics.Jacobians++;
                system.Linearise(t, u);
                hasJacobian = true;
            }

            if (hasJacobian)
            {
                system.AddJacobian(-1, u, rightSide);
            }

            var request = new SolveRequest(SolvePurpose.Accurate, hasJacobian, n, run.Grid.Elapsed(n));
            system.Solve(shifts, request, nodal, rightSide, u);
            return true;
        }
        catch (ConvergenceException)
        {
            return false;
        }
    }
}
