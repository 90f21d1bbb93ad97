using System.Runtime.CompilerServices;
using SchemeGen.History;
using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// Solves (shift M + K) u^n = M nodal + load + R(t_n, u), with R where the run's <see cref="Linearisation"/> puts it.
/// A stepper calls <see cref="Begin"/>, fills each part of <see cref="Nodal"/> and calls <see cref="Prepare"/> on
/// it while it is in the cache, and then calls <see cref="Solve"/>.
/// </summary>
/// <param name="system">The system.</param>
/// <param name="options">Where the reaction is taken.</param>
/// <param name="states">The latest values of u.</param>
/// <param name="policy">What the run asks of Newton's method.</param>
/// <param name="log">Where counts go.</param>
internal sealed class StepEquation(
    Semidiscrete system, SolveOptions options, RecentStates states, NewtonPolicy policy, RunLog log)
{
    private readonly Combination guess = new(), explicitState = new();
    private BlockSolver? solver;
    private double[]? load, state;
    private double[][]? reactions;
    private Linearisation method;
    private TimeStep step;
    private int n, lastReaction = -1;
    private double t;
    private bool isNodal;

    /// <summary>The latest values of u. The solution of step n appears here.</summary>
    public RecentStates States => states;

    /// <summary>The part of the right-hand side that M multiplies.</summary>
    public double[] Nodal { get; } = new double[system.Size];

    /// <summary>The other part. It is read only if <see cref="Solve"/> is told so.</summary>
    public double[] Load => load ??= new double[system.Size];

    /// <summary>Begins a step.</summary>
    public void Begin(in TimeStep proposed)
    {
        (step, n, t, method) = (proposed, proposed.Index, proposed.Time, options.Linearisation);
        if (n == 1 && method is Linearisation.ExtrapolatedState or Linearisation.ExtrapolatedReaction)
        {
            method = options.LagFirstStep ? Linearisation.Lagged
                : method == Linearisation.ExtrapolatedReaction ? Linearisation.Implicit : method;
        }

        isNodal = system.Reaction == ReactionForm.Nodal
            && (method == Linearisation.Lagged || (method == Linearisation.ExtrapolatedState && n > 1));

        // Near the start u is like t^alpha, and a polynomial of high degree is a poor guess.
        var degree = States.BestDegree(n, Math.Min(system.GuessDegree, n / 3 + 1));
        States.Extrapolate(step, States.SafeDegree(step, degree), guess);
        States.Extrapolate(step, method == Linearisation.Lagged ? 0 : 1, explicitState);
    }

    /// <summary>
    /// Makes the guess for up to <see cref="VectorHistory.Grain"/> unknowns, and adds an explicit nodal reaction.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(int first, int count)
    {
        if (isNodal)
        {
            Span<double> buffer = stackalloc double[2 * VectorHistory.Grain];
            var u = buffer[..count];
            var f = buffer.Slice(VectorHistory.Grain, count);
            explicitState.Evaluate(first, u);
            system.EvaluateNodalReaction(t, first, u, f);
            Blas.Add(f, Nodal.AsSpan(first, count));
        }

        guess.Evaluate(first, States[n].AsSpan(first, count));
    }

    /// <summary>Solves for u^n and returns it. Its entries may still have to be checked for overflow.</summary>
    /// <param name="shifts">The shift of each group.</param>
    /// <param name="hasLoad">Whether <see cref="Load"/> has been filled.</param>
    public double[] Solve(double[] shifts, bool hasLoad)
    {
        var u = States[n];
        system.Constrain(t, u);
        try
        {
            if (system.Reaction == ReactionForm.None || isNodal)
            {
                SolveLinear(shifts, hasLoad ? Load : null, withJacobian: false, u);
                return u;
            }

            if (!hasLoad)
            {
                system.Team.Clear(Load);
            }

            if (method == Linearisation.Implicit)
            {
                system.AddMass(1, Nodal, Load);
                (solver ??= new BlockSolver(system, 1, policy)).Solve(step, shifts, Load, States[n - 1], u);
                return u;
            }

            AddExplicitReaction(shifts);
            SolveLinear(shifts, Load, method == Linearisation.Newton, u);
            return u;
        }
        catch (ConvergenceException error) when (error.Step is null)
        {
            var given = Norms.Squared(system, Nodal) + (load is null ? 0 : Norms.Squared(system, load));
            throw double.IsFinite(given)
                ? log.Failure(step, "The linear solver failed", error.Message, error)
                : log.NotFinite(step, "The right-hand side");
        }
    }

    private void SolveLinear(double[] shifts, double[]? given, bool withJacobian, double[] u) =>
        system.Solve(
            shifts, new SolveRequest(SolvePurpose.Step, withJacobian, n, step.Elapsed), Nodal, given, u);

    private void AddExplicitReaction(double[] shifts)
    {
        if (method == Linearisation.Newton)
        {
            AddTangent(shifts, Load);
        }
        else if (method == Linearisation.ExtrapolatedReaction)
        {
            var ratio = States.Ratio(step);
            explicitState.Clear();
            explicitState.Add(1, Load);
            explicitState.Add(-ratio, ReactionAt(n - 2));
            explicitState.Add(1 + ratio, ReactionAt(n - 1));
            explicitState.Evaluate(0, Load);
        }
        else
        {
            explicitState.Evaluate(0, state ??= new double[system.Size]);
            if (n == 1 && method == Linearisation.ExtrapolatedState)
            {
                var predictorLoad = Load.AsSpan().ToArray();
                AddTangent(shifts, predictorLoad);
                system.Constrain(t, state);
                SolveLinear(shifts, predictorLoad, withJacobian: true, state);
            }

            system.AddReaction(t, 1, state, Load);
        }
    }

    // R(u^(n-1)) - J u^(n-1), with J taken there.
    private void AddTangent(double[] shifts, double[] target)
    {
        log.Statistics.Jacobians++;
        if (system.Linearise(t, States[n - 1]) && system.Outgrows(shifts))
        {
            throw log.TooLong(step);
        }

        system.AddReaction(t, 1, States[n - 1], target);
        system.AddJacobian(-1, States[n - 1], target);
    }

    // R(t_k, u^k), each evaluated once, for k in rising order.
    private double[] ReactionAt(int k)
    {
        reactions ??= [new double[system.Size], new double[system.Size]];
        if (k > lastReaction)
        {
            lastReaction = k;
            Array.Clear(reactions[k % 2]);
            system.AddReaction(States.TimeOf(k), 1, States[k], reactions[k % 2]);
        }

        return reactions[k % 2];
    }
}
