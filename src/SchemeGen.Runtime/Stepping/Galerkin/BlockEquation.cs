using System.Numerics.Tensors;
using SchemeGen.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// Solves M sum_l a_kl u_l + K u_k = load_k + (the L2 projection of R(t, u(t)))_k for the stages of one step.
/// Newton's method sees R at the stages alone, which is the Gauss rule. What that rule misses, most of all where
/// R(t, u) has powers of t of its own, is measured with a finer one and moved to the loads until it settles.
/// </summary>
internal sealed class BlockEquation
{
    private const int MostPasses = 12;

    private readonly Run run;
    private readonly Semidiscrete system;
    private readonly Stages stages;
    private readonly ScalarBlock? scalar;
    private readonly GradedRule rule = new();
    private readonly Combination scratch = new();
    private readonly double[] state, sample, shares;
    private CoupledSolver? coupled;
    private double[][] corrected, proposed;

    /// <summary>The equations of one run.</summary>
    public BlockEquation(GalerkinScheme scheme, Run run, Stages stages)
    {
        (this.run, system, this.stages) = (run, run.System, stages);
        scalar = system.AsScalar is { } reaction ? new ScalarBlock(scheme, run, reaction) : null;
        (state, sample, shares) = (new double[system.Size], new double[system.Size], new double[stages.Count]);
        (corrected, proposed) =
            system.Reaction == ReactionForm.None ? ([], []) : (stages.NewVectors(), stages.NewVectors());
    }

    /// <summary>Solves the current step. The stages u hold a guess.</summary>
    public void Solve(double[][,] a, double[][] loads, double[][] u)
    {
        if (system.Reaction == ReactionForm.None)
        {
            SolveStages(a, loads, u);
            return;
        }

        // Between the stages the polynomial may leave the domain of R. The Gauss rule alone keeps the order too.
        Propose(loads, u);
        var size = Norms.Length(system, proposed);
        for (var k = 0; k < loads.Length; k++)
        {
            (double.IsFinite(size) ? proposed : loads)[k].CopyTo(corrected[k], 0);
        }

        SolveStages(a, corrected, u);
        var last = double.PositiveInfinity;
        for (var pass = 0; pass < MostPasses; pass++)
        {
            Propose(loads, u);
            var change = Change();
            if (!(change < last / 2) || change <= run.NewtonTolerance * Norms.Length(system, proposed))
            {
                return;
            }

            (last, corrected, proposed) = (change, proposed, corrected);
            SolveStages(a, corrected, u);
        }
    }

    private void SolveStages(double[][,] a, double[][] loads, double[][] u)
    {
        if (scalar?.TrySolve(a[0], stages.Times, loads, u) != true)
        {
            (coupled ??= new CoupledSolver(run, stages.Count)).Solve(stages.Index, a, stages.Times, loads, u);
            if (system.OutgrowsStep)
            {
                throw run.StepTooLong(stages.Index);
            }

            // That test sees only the preconditioner's shift. A scalar block can be tested itself.
            scalar?.WarnOfGrowth(stages.Index, stages.Times, u);
        }
    }

    // The loads, plus the projection of R, less R at the stages.
    private void Propose(double[][] loads, double[][] u)
    {
        for (var k = 0; k < loads.Length; k++)
        {
            Array.Clear(proposed[k]);
            system.AddReaction(stages.Times[k], -1, u[k], proposed[k]);
        }

        foreach (var (x, weight) in stages.LayOut(rule, 0))
        {
            stages.Interpolate(x, u, scratch, state);
            Array.Clear(sample);
            system.AddReaction(stages.Time(x), 1, state, sample);
            stages.Project(x, weight, shares);
            SourceMoments.Spread(sample, shares, proposed);
        }

        for (var k = 0; k < loads.Length; k++)
        {
            TensorPrimitives.Add<double>(proposed[k], loads[k], proposed[k]);
            system.ClearFixed(proposed[k]);
        }
    }

    private double Change()
    {
        var sum = 0.0;
        for (var k = 0; k < proposed.Length; k++)
        {
            TensorPrimitives.Subtract<double>(proposed[k], corrected[k], sample);
            system.ClearFixed(sample);
            sum += Norms.Squared(system, sample);
        }

        return Math.Sqrt(sum);
    }
}
