using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// Solves M sum_l a_kl u_l + K u_k = load_k + (the L2 projection of R(t, u(t)))_k for the stages of one step.
/// Newton's method sees R at the stages alone, which is the Gauss rule. What that rule misses, most of all where
/// R(t, u) has powers of t of its own, is measured with a finer one and moved to the loads until it settles. That is
/// far below the step's own error unless R is singular there, so an adaptive run spares it on other steps.
/// </summary>
internal sealed class GalerkinEquation
{
    private const int MostPasses = 12;

    // While the loads may still change, a solve needs only so many digits: at first, and beyond their last change.
    private const double FirstGoal = 1e-6, ShareOfChange = 1e-3;

    private readonly Semidiscrete system;
    private readonly Stages stages;
    private readonly NewtonPolicy policy;
    private readonly BlockSolver solver;
    private readonly Scales scales;
    private readonly SamplePlaces places;
    private double[][] corrected = [], proposed = [], changes = [], work = [];

    /// <summary>The equations of one run.</summary>
    public GalerkinEquation(Semidiscrete system, Stages stages, NewtonPolicy policy)
    {
        (this.system, this.stages, this.policy) = (system, stages, policy);
        (solver, scales) = (new BlockSolver(system, stages.Count, policy), new Scales(system));
        places = new SamplePlaces(stages, system.ReactionDependsOnTime);
    }

    /// <summary>The relative error to which the stages are solved.</summary>
    public double Tolerance => policy.Tolerance;

    private bool Projects => system.Reaction != ReactionForm.None
        && (!stages.Grid.IsAdaptive || (system.ReactionDependsOnTime && 4 * stages.Step.Since < stages.Step.Length));

    /// <summary>Solves the current step. The stages u hold a guess.</summary>
    public void Solve(double[][,] a, double[][] loads, double[] previous, double[][] u)
    {
        solver.SetStep(stages.Step.Length);
        if (!Projects)
        {
            solver.Solve(stages.Step, a, stages.Times, loads, previous, u);
            return;
        }

        places.LayOut();

        // Between the stages the polynomial may leave the domain of R. The Gauss rule alone keeps the order too.
        var first = TryPropose(loads, u) ? proposed : loads;
        for (var k = 0; k < loads.Length; k++)
        {
            system.Team.Copy(first[k], corrected[k]);
        }

        var (goal, last) = (system.HasOwnScales ? 0 : FirstGoal, double.PositiveInfinity);
        for (var pass = 0; ; pass++)
        {
            solver.Solve(stages.Step, a, stages.Times, corrected, previous, u, goal);
            var change = pass < MostPasses && TryPropose(loads, u) ? ChangeOfLoads() : double.NaN;
            if (!(change < last / 2) || change <= Tolerance)
            {
                break;
            }

            // The changes fall off like a geometric series.
            var isLast = pass > 0 && change / last * change <= Tolerance;
            (goal, last, corrected, proposed) = (ShareOfChange * change, change, proposed, corrected);
            if (isLast)
            {
                goal = double.PositiveInfinity;
                break;
            }
        }

        if (goal > Tolerance)
        {
            solver.Solve(stages.Step, a, stages.Times, corrected, previous, u);
        }
    }

    /// <summary>
    /// Adds the projection of R - K u to the loads of the solved stages, and clears their fixed rows.
    /// </summary>
    public void AddProjectedTerms(double[][] u, double[][] loads)
    {
        var projected = Projects && TryPropose(loads, u) ? proposed : loads;
        for (var k = 0; k < loads.Length; k++)
        {
            projected[k].CopyTo(loads[k], 0);
            if (system.Reaction != ReactionForm.None)
            {
                system.AddReaction(stages.Times[k], 1, u[k], loads[k]);
            }

            system.AddStiffness(-1, u[k], loads[k]);
            system.ClearFixed(loads[k]);
        }
    }

    /// <inheritdoc cref="BlockSolver.Respond"/>
    public void Respond(double[][] loads, double[][] change) => solver.Respond(loads, change);

    /// <inheritdoc cref="BlockSolver.TryFilter"/>
    public bool TryFilter(double[] load, double[] change) => solver.TryFilter(load, change);

    // The loads, plus the projection of R, less R at the stages. Returns whether they are finite.
    private bool TryPropose(double[][] loads, double[][] u)
    {
        if (proposed.Length == 0)
        {
            (corrected, proposed) = (stages.NewVectors(system.Size), stages.NewVectors(system.Size));
            work = system.Scratch(ScratchList.Work, Math.Max(2, stages.Count));
            changes = work[..stages.Count];
        }

        var (team, state, sample) = (system.Team, work[0], work[1]);
        for (var k = 0; k < loads.Length; k++)
        {
            team.Copy(loads[k], proposed[k]);
            system.AddReaction(stages.Times[k], -1, u[k], proposed[k]);
        }

        for (var q = 0; q < places.Count; q++)
        {
            places.Interpolate(q, u, state, team);
            team.Clear(sample);
            system.AddReaction(places.Time(q), 1, state, sample);
            SourceMoments.Spread(sample, places.Shares(q), proposed, team);
        }

        foreach (var load in proposed)
        {
            system.ClearFixed(load);
        }

        return double.IsFinite(Norms.Length(system, proposed));
    }

    private double ChangeOfLoads()
    {
        scales.Adopt(proposed, null, corrected[0]);
        for (var k = 0; k < proposed.Length; k++)
        {
            system.Team.Combine(1, proposed[k], -1, corrected[k], changes[k]);
            system.ClearFixed(changes[k]);
        }

        return scales.Relative(changes);
    }
}
