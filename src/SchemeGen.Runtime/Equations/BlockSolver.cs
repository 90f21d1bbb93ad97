using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// Solves the m stages of a step, M sum_j A_ij u_j + K u_i = R(t_i, u_i) + b_i, by <see cref="Newton"/>'s method. The
/// Jacobian, and so the factored matrix, is kept from step to step while the iteration contracts well. A large system
/// begins with none, which is often all it needs.
/// </summary>
internal sealed partial class BlockSolver : INewtonEquation
{
    // One component may converge at once and hide that another is slow.
    private const double LeastRateOfSystem = 0.01;

    private readonly Semidiscrete system;
    private readonly NewtonPolicy policy;
    private readonly Newton newton;
    private readonly Block block;
    private readonly Scales scales;
    private readonly Tangent tangent;
    private readonly ZeroBarrier barrier;
    private readonly double[][] residual, correction;
    private readonly double[] pull, shifts, marginalShifts;

    // Whether the step has one stage of a field, which is solved for whole: an iterative solver then needs only as
    // many cycles as the guess lacks digits.
    private readonly bool solvesWhole;

    private double[][,] matrices = [];
    private double[][] loads = [];
    private double[][]? anchor, leapt;
    private double[] previous = [];
    private (double[][,] Matrices, double[][] Loads, double[][] Stages)? ofOne;
    private ConvergenceException? linearFailure;
    private SolveRequest request;
    private double lastLength;
    private bool isAnchored, isDamped, isMarginKnown, isDue, isProbed;
    private TimeStep lastStep;

    /// <summary>A solver for blocks of <paramref name="count"/> stages.</summary>
    public BlockSolver(Semidiscrete system, int count, NewtonPolicy policy)
    {
        (this.system, this.policy, newton) = (system, policy, policy.NewNewton(trustsRate: !system.HasOwnScales));
        (block, scales) = (new Block(system, count), new Scales(system, policy.ExpectedSizes));
        barrier = new ZeroBarrier(system, block);
        (tangent, solvesWhole) = (Tangent.For(system, block, scales), count == 1 && !system.HasOwnScales);
        (residual, correction) = (block.Scratch(ScratchList.Residuals), block.Scratch(ScratchList.Corrections));
        (pull, shifts) = (new double[system.Groups.Count], new double[system.Groups.Count]);
        marginalShifts = new double[system.Groups.Count];
    }

    /// <summary>The shortest time in which a mode may grow by the factor e if the block is to be accurate.</summary>
    public double Resolution { get; set; }

    bool INewtonEquation.NeedsJacobian => isDue || (system.HasCheapJacobian && !tangent.HasJacobian);

    bool INewtonEquation.Outgrows => tangent.Outgrows;

    /// <summary>Sets the <see cref="Resolution"/> of stages that lie within one step.</summary>
    public void SetStep(double length)
    {
        // Each further stage follows about one more factor e to a few per cent.
        Resolution = length / Math.Max(1, block.Count - 0.5);
    }

    /// <summary>Solves one block, or throws.</summary>
    /// <param name="step">The step.</param>
    /// <param name="a">The matrix A of each group of unknowns.</param>
    /// <param name="times">The time of each stage.</param>
    /// <param name="known">The loads b_i.</param>
    /// <param name="before">The value before the step.</param>
    /// <param name="u">Guesses, then the solution. The Dirichlet values are written here.</param>
    /// <param name="goal">A relative error that will do, if it is above the run's tolerance.</param>
    public void Solve(
        in TimeStep step,
        double[][,] a,
        ReadOnlySpan<double> times,
        double[][] known,
        double[] before,
        double[][] u,
        double goal = 0)
    {
        (matrices, loads, previous, block.Stages) = (a, known, before, u);
        Solve(step, times, goal, mayDamp: false);
    }

    /// <summary>Solves a block of one stage at the end of a step, given the leading weight of each group.</summary>
    public void Solve(in TimeStep step, double[] leading, double[] known, double[] before, double[] u)
    {
        (matrices, loads, block.Stages) = ofOne ??= (Array.ConvertAll(leading, _ => new double[1, 1]), [[]], [[]]);
        for (var g = 0; g < leading.Length; g++)
        {
            matrices[g][0, 0] = leading[g];
        }

        (loads[0], block.Stages[0], previous, Resolution) = (known, u, before, step.Length);
        Solve(step, [step.Time], goal: 0, policy.MayDamp(step.Index));
    }

    bool INewtonEquation.IsMarginal()
    {
        if (isMarginKnown || Resolution == 0 || !(tangent.HasJacobian || isProbed))
        {
            return false;
        }

        isMarginKnown = true;
        return system.Outgrows(MarginalShifts());
    }

    bool INewtonEquation.Evaluate()
    {
        if (barrier.IsUp && barrier.IsCrossed())
        {
            return false;
        }

        block.EvaluateReactions();
        FormResidual(residual, withLinearPart: !solvesWhole);
        var isFinite = true;
        foreach (var stage in residual)
        {
            isFinite &= Norms.IsFinite(system, stage);
        }

        return isFinite;
    }

    void INewtonEquation.Linearise()
    {
        (tangent.IsSlow, isMarginKnown) = (false, false);
        if (system.Reaction == ReactionForm.None)
        {
            return;
        }

        if (isDue && !tangent.HasJacobian && !system.HasCheapJacobian)
        {
            isProbed = !tangent.IsMild(MarginalShifts()[0]) && tangent.Probe();
        }
        else
        {
            tangent.Linearise();
        }

        isDue = false;
    }

    NewtonMove INewtonEquation.Correct(double goal)
    {
        var left = 0.0;
        try
        {
            left = solvesWhole ? SolveWhole() : SolveForCorrection(goal);
        }
        catch (ConvergenceException error) when (error.Step is null)
        {
            linearFailure = error;
            return new(double.NaN);
        }

        scales.Adopt(block.Stages, correction, previous);
        var floor = system.HasOwnScales && system.Size > 1 ? LeastRateOfSystem : 0;
        var leastRate = left >= 0.5 ? double.PositiveInfinity : Math.Max(left, floor);
        var size = scales.Relative(correction);
        tangent.Move(size);
        return new(size, leastRate, IsSpreading());
    }

    private void Solve(in TimeStep step, ReadOnlySpan<double> times, double goal, bool mayDamp)
    {
        (request, linearFailure) = (new(SolvePurpose.Accurate, WithJacobian: false, step.Index, step.Elapsed), null);
        (isAnchored, lastLength) = (false, double.PositiveInfinity);
        barrier.Begin(previous);
        times.CopyTo(block.Times);
        Constrain();
        Damp(0);
        block.Shifts.CopyTo(shifts, 0);

        // GMRES converges without a fresh Jacobian, even where a mode outgrows the step, so each step takes one.
        isDue = tangent is KrylovTangent && step != lastStep && (system.HasCheapJacobian || !system.HasOwnScales);
        tangent.Move(step == lastStep ? 0 : double.PositiveInfinity);
        lastStep = step;
        var self = this;
        if (newton.Solve(ref self, Math.Max(goal, policy.Tolerance), mayDamp)
            is var outcome and not NewtonOutcome.Solved)
        {
            policy.Report(step, outcome, linearFailure);
        }
    }

    private double[] MarginalShifts()
    {
        for (var g = 0; g < shifts.Length; g++)
        {
            marginalShifts[g] =
                Resolution == 0 ? shifts[g] : system.Groups[g].Derivative.At(block.Times[^1]).RateOf(Resolution);
        }

        return marginalShifts;
    }

    private void Constrain()
    {
        for (var i = 0; i < block.Count; i++)
        {
            system.Constrain(block.Times[i], block.Stages[i]);
        }
    }

    private void Damp(double damping)
    {
        isDamped = damping > 0;
        for (var g = 0; g < pull.Length; g++)
        {
            pull[g] = isDamped ? damping * shifts[g] : 0;
        }

        if (block.SetMatrices(matrices, pull))
        {
            tangent.Update();
            isMarginKnown = false;
        }
    }

    // b + R + M pull anchor, less the linear part if that is wanted.
    private void FormResidual(double[][] result, bool withLinearPart)
    {
        for (var i = 0; i < block.Count; i++)
        {
            var (share, reaction) = block.Reactions.Length > 0 ? (1, block.Reactions[i]) : (0, loads[i]);
            system.Team.Combine(1, loads[i], share, reaction, result[i]);
            if (isDamped)
            {
                AddPull(anchor![i], result[i]);
            }

            if (withLinearPart)
            {
                block.AddLinearPart(-1, i, block.Stages, result[i]);
            }

            system.ClearFixed(result[i]);
        }
    }

    private double SolveForCorrection(double goal)
    {
        if (tangent.IsSlow)
        {
            ((INewtonEquation)this).Linearise();
        }

        if (tangent is KrylovTangent)
        {
            scales.Adopt(block.Stages, null, previous);
        }

        var left = tangent.Solve(residual, correction, request, goal);
        block.Move(1, correction);
        return left;
    }

    // (shift M + K - J) u_new = b + R(u) - J u
    private double SolveWhole()
    {
        var u = block.Stages[0];
        system.Team.Copy(u, correction[0]);
        if (tangent.HasJacobian)
        {
            system.AddJacobian(-1, u, residual[0]);
        }

        system.Solve(block.Shifts, request with { WithJacobian = tangent.HasJacobian }, null, residual[0], u);
        system.Team.Combine(1, u, -1, correction[0], correction[0]);
        return 0;
    }

    // Without a Jacobian, a correction reaches one neighbour further on each iteration, and is large beside the
    // values that it finds there. A large system should not pay for a dense matrix on that account.
    private bool IsSpreading()
    {
        if (tangent.HasJacobian || !system.HasOwnScales)
        {
            return false;
        }

        (var before, lastLength) = (lastLength, Norms.Length(system, correction));
        return lastLength <= before / 10 || lastLength <= 1e-13 * Norms.Length(system, block.Stages);
    }
}
