using System.Numerics.Tensors;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// Solves m stages that are coupled in time, M sum_j A_ij u_j + K u_i = R(t_i, u_i) + b_i, by Newton's method with a
/// line search. Each correction comes from GMRES, with products by the Jacobian taken as differences of R, so the
/// large matrix is never formed and space sees only solves with one real shift.
/// </summary>
internal sealed class CoupledSolver
{
    private const int MostIterations = 60, MostHalvings = 12;

    // An iteration that stalls below this relative change has reached the rounding errors of its equation.
    private const double RoundingLevel = 1e-9;

    private readonly Run run;
    private readonly Semidiscrete system;
    private readonly StagePreconditioner preconditioner;
    private readonly FlexibleGmres gmres;
    private readonly double[][] residual, correction, reactions;
    private readonly double[] work;
    private readonly Combination mixture = new();
    private double[][,] matrices = [];
    private double[] times = [];
    private double[][] stages = [];
    private double size;

    /// <summary>A solver for blocks of <paramref name="count"/> stages.</summary>
    public CoupledSolver(Run run, int count)
    {
        (this.run, system) = (run, run.System);
        preconditioner = new StagePreconditioner(run, count);
        gmres = new FlexibleGmres(system, count, ApplyJacobian, preconditioner.Apply);
        (residual, correction, reactions) = (gmres.NewVector(), gmres.NewVector(), gmres.NewVector());
        work = new double[system.Size];
    }

    /// <summary>Solves one block.</summary>
    /// <param name="n">The step that a failure names.</param>
    /// <param name="a">The matrix A of each group of unknowns.</param>
    /// <param name="t">The time of each stage.</param>
    /// <param name="loads">b_i.</param>
    /// <param name="u">Guesses, then the solution. The Dirichlet values are written here.</param>
    /// <param name="constrain">False if the fixed entries of u already hold the values wanted.</param>
    public void Solve(int n, double[][,] a, double[] t, double[][] loads, double[][] u, bool constrain = true)
    {
        (matrices, times, stages) = (a, t, u);
        for (var i = 0; i < u.Length && constrain; i++)
        {
            system.Constrain(t[i], u[i]);
        }

        var norm = Residual(loads);
        if (!double.IsFinite(norm))
        {
            throw run.NotFinite(n, "The right-hand side");
        }

        preconditioner.Prepare(n, a);
        try
        {
            if (!Iterate(loads, ref norm))
            {
                throw run.NewtonFailure(n, norm);
            }
        }
        catch (ConvergenceException error) when (error.Step is null)
        {
            throw run.Failure(n, "The linear solver failed", error.Message, error);
        }
    }

    private bool Iterate(double[][] loads, ref double norm)
    {
        var (lastChange, renew) = (double.PositiveInfinity, system.HasCheapJacobian);
        for (var iteration = 0; iteration < MostIterations && norm > 0; iteration++)
        {
            if (renew && system.Reaction != ReactionForm.None)
            {
                preconditioner.Linearise(times[stages.Length / 2], stages[stages.Length / 2]);
            }

            run.Statistics.NewtonIterations++;
            size = Norms.Length(system, stages);
            var reduction = gmres.Solve(residual, correction, system.HasCheapJacobian ? 1e-7 : 1e-4);
            var change = Norms.Length(system, correction);
            var expected = change * Math.Max(reduction, Math.Min(1, iteration == 0 ? 1 : change / lastChange));
            var stalled = change > lastChange / 2 && change <= RoundingLevel * size;
            if (reduction < 0.5 && (expected <= run.NewtonTolerance * size || stalled))
            {
                Move(1);
                return true;
            }

            var before = norm;
            if (!double.IsFinite(change) || !double.IsFinite(norm = SearchLine(loads, norm, change)))
            {
                norm = before;
                return false;
            }

            (lastChange, renew) = (change, reduction > 0.01 || (system.HasCheapJacobian && norm > before / 100));
        }

        return norm == 0;
    }

    // Takes the longest of the steps 1, 1/2, 1/4, ... that lowers the residual, and returns the new residual.
    private double SearchLine(double[][] loads, double norm, double change)
    {
        var length = 1.0;
        Move(length);
        var next = Residual(loads);
        var isTiny = change <= RoundingLevel * size;
        for (var halving = 0; halving < MostHalvings && !(next < norm || (isTiny && double.IsFinite(next))); halving++)
        {
            length /= 2;
            Move(-length);
            next = Residual(loads);
        }

        return next;
    }

    private void Move(double length)
    {
        for (var i = 0; i < stages.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(correction[i], length, stages[i], stages[i]);
        }
    }

    private double Residual(double[][] loads)
    {
        for (var i = 0; i < stages.Length; i++)
        {
            Array.Clear(reactions[i]);
            if (system.Reaction != ReactionForm.None)
            {
                system.AddReaction(times[i], 1, stages[i], reactions[i]);
            }

            TensorPrimitives.Add<double>(loads[i], reactions[i], residual[i]);
            AddLinearPart(-1, i, stages, residual[i]);
        }

        return Norms.Length(system, residual);
    }

    private void ApplyJacobian(double[][] x, double[][] result)
    {
        var length = Norms.Length(system, x);
        var h = length == 0 ? 1 : 1e-8 * (size == 0 ? length : size) / length;
        for (var i = 0; i < x.Length; i++)
        {
            // Next to the edge of R's domain only one side may exist; if neither does, the stage's R counts as flat.
            if (system.Reaction == ReactionForm.None
                || !(TryDifference(i, h, x[i], result[i]) || TryDifference(i, -h, x[i], result[i])))
            {
                Array.Clear(result[i]);
            }

            AddLinearPart(1, i, x, result[i]);
        }
    }

    // result = -(R(u + h x) - R(u)) / h
    private bool TryDifference(int stage, double h, double[] x, double[] result)
    {
        TensorPrimitives.MultiplyAdd(x, h, stages[stage], work);
        reactions[stage].CopyTo(result, 0);
        system.AddReaction(times[stage], -1, work, result);
        TensorPrimitives.Multiply(result, 1 / h, result);
        system.ClearFixed(result);
        return double.IsFinite(Norms.Squared(system, result));
    }

    // load += scale (M sum_j A_ij x_j + K x_i), at the free unknowns.
    private void AddLinearPart(double scale, int stage, double[][] x, double[] load)
    {
        StagePreconditioner.Mix(system, matrices, stage, x, mixture, work);
        system.AddMass(scale, work, load);
        system.AddStiffness(scale, x[stage], load);
        system.ClearFixed(load);
    }
}
