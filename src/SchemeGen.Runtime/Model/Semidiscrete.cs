using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The contract between time and space: the system M D u + K u = R(t, u) + g(t), for one run.
/// <para>
/// A vector has <see cref="Size"/> entries, the unknowns with Dirichlet values included. It is either
/// <em>nodal</em>, like u, or a <em>load</em>, like M u. The entries of a load at fixed unknowns are arbitrary finite
/// numbers that nothing may depend on. After set-up, no member that is called on each step allocates.
/// </para>
/// </summary>
internal abstract class Semidiscrete : IDisposable
{
    private readonly List<double[][]> scratch = [];

    /// <summary>The length of a vector: the unknowns that this process holds.</summary>
    public abstract int Size { get; }

    /// <summary>The threads that share the work on its vectors.</summary>
    public Team Team { get; protected init; } = Team.Serial;

    /// <summary>Consecutive ranges that cover the unknowns, each with its operator D. M does not couple them.</summary>
    public abstract IReadOnlyList<OrderGroup> Groups { get; }

    /// <summary>u at the start, with the Dirichlet values of that time.</summary>
    public abstract double[] Initial { get; }

    /// <summary>u' at the start, which orders above 1 need; null if the problem gives none.</summary>
    public abstract double[]? InitialRate { get; }

    /// <summary>The parts of g that are a function of time times a fixed load.</summary>
    public abstract IReadOnlyList<SeparableLoad> SeparableSources { get; }

    /// <summary>Whether g has a remainder, which <see cref="AddSource"/> gives.</summary>
    public virtual bool HasGeneralSource => false;

    /// <summary>Whether the Dirichlet values may change with time.</summary>
    public virtual bool HasMovingConstraints => false;

    /// <summary>How R is given.</summary>
    public abstract ReactionForm Reaction { get; }

    /// <summary>Whether R may depend on t other than through u.</summary>
    public virtual bool ReactionDependsOnTime => true;

    /// <summary>
    /// R as a plain function, if there is one unknown with M = 1 and K = 0. Such a run needs no vectors.
    /// </summary>
    public virtual ScalarReaction? AsScalar => null;

    /// <summary>Whether <see cref="Linearise"/> costs so little that Newton's method should start with it.</summary>
    public virtual bool HasCheapJacobian => false;

    /// <summary>The highest degree of the extrapolation in time that <see cref="Solve"/> wants as its guess.</summary>
    public virtual int GuessDegree => 1;

    /// <summary>Whether each unknown is a quantity with its own units, and M = I, as in an ODE.</summary>
    public virtual bool HasOwnScales => false;

    /// <summary>The earlier values that R reads, if the equation has delays.</summary>
    public DelayLine? Delays { get; init; }

    /// <summary>The linear solver in use, in words, for the run's statistics.</summary>
    public abstract string SolverName { get; }

    /// <summary>The cycles or iterations that the linear solver has taken so far.</summary>
    public virtual long LinearIterations => 0;

    /// <summary>The first vectors of a list that all runs on this system share.</summary>
    public double[][] Scratch(ScratchList list, int count)
    {
        while (scratch.Count <= (int)list)
        {
            scratch.Add([]);
        }

        var (known, vectors) = (scratch[(int)list], new double[count][]);
        for (var i = 0; i < count; i++)
        {
            vectors[i] = i < known.Length ? known[i] : new double[Size];
        }

        scratch[(int)list] = count > known.Length ? vectors : known;
        return vectors;
    }

    /// <summary>Writes the Dirichlet values at time t into u, and leaves the other entries.</summary>
    public virtual void Constrain(double t, double[] u)
    {
    }

    /// <summary>Sets the entries of a vector at fixed unknowns to zero.</summary>
    public virtual void ClearFixed(double[] vector)
    {
    }

    /// <summary>load += scale M u.</summary>
    public abstract void AddMass(double scale, double[] u, double[] load);

    /// <summary>load += scale K u.</summary>
    public abstract void AddStiffness(double scale, double[] u, double[] load);

    /// <summary>load += scale times the remainder of g(t), boundary fluxes included.</summary>
    public virtual void AddSource(double t, double scale, double[] load)
    {
    }

    /// <summary>
    /// load += scale R(t, u), in either form. A value that is not finite is passed on, not thrown at, because
    /// Newton's method backs away from such trial points.
    /// </summary>
    public abstract void AddReaction(double t, double scale, double[] u, double[] load);

    /// <summary>
    /// Writes slopes d for which M diag(d) is near the derivative of R, at far less than the cost of that, and returns
    /// their range with 0. Returns null if R is not of that kind, or a slope is not finite.
    /// </summary>
    public virtual (double Least, double Greatest)? WriteSlopes(double t, double[] u, double[] slopes) => null;

    /// <summary>
    /// Promises that, until <see cref="Roam"/>, R is asked for at the time t only within a difference step of u. A
    /// costly term may then answer from its tangent there. The stage is a number from 0, under which that is kept.
    /// </summary>
    public virtual void StayNear(int stage, double t, double[] u)
    {
    }

    /// <summary>Ends the promises of <see cref="StayNear"/>.</summary>
    public virtual void Roam()
    {
    }

    /// <summary>load += R(t, u) + g(t) - K u, at a time t that lies a while after the start.</summary>
    public void AddRightSide(double t, double elapsed, double[] u, double[] load)
    {
        AddStiffness(-1, u, load);
        AddLoads(t, elapsed, u, load);
    }

    /// <summary>load += R(t, u) + g(t), in the rows of the fixed unknowns too.</summary>
    public void AddLoads(double t, double elapsed, double[] u, double[] load)
    {
        AddSource(t, 1, load);
        if (Reaction != ReactionForm.None)
        {
            AddReaction(t, 1, u, load);
        }

        for (var k = 0; k < SeparableSources.Count; k++)
        {
            var (forcing, profile) = SeparableSources[k];
            Team.Add(forcing.At(t, elapsed), profile, load);
        }
    }

    /// <summary>
    /// For <see cref="ReactionForm.Nodal"/>: f[i] = f(t, u[i]) for the unknowns from <paramref name="first"/> on.
    /// Several threads call it at once, on different ranges.
    /// </summary>
    public virtual void EvaluateNodalReaction(double t, int first, ReadOnlySpan<double> u, Span<double> f) =>
        throw new InvalidOperationException("This reaction is not given at the nodes.");

    /// <summary>
    /// Makes J the derivative of R with respect to u at (t, u), until the next call, and returns whether it is finite.
    /// </summary>
    public abstract bool Linearise(double t, double[] u);

    /// <summary>
    /// Whether a finite J makes any mode grow faster than a step with these leading weights can follow. Such a step
    /// has a solution, but one that turns growth into oscillation.
    /// </summary>
    public abstract bool Outgrows(ReadOnlySpan<double> shifts);

    /// <summary>load += scale J u.</summary>
    public abstract void AddJacobian(double scale, double[] u, double[] load);

    /// <summary>
    /// Solves (shift M + K) u = M nodal + load at the free unknowns, with -J in the matrix if the request says so.
    /// Callers return to a handful of shifts again and again, so work done for a shift is worth keeping.
    /// </summary>
    /// <param name="shifts">The shift of each of the <see cref="Groups"/>; positive.</param>
    /// <param name="request">The matrix and accuracy wanted.</param>
    /// <param name="nodal">Part of the right-hand side, or null for zero. It is left unchanged.</param>
    /// <param name="load">The other part, or null for zero. It is left unchanged.</param>
    /// <param name="u">A guess, then the solution. Its fixed entries are the Dirichlet values, and stay.</param>
    /// <exception cref="ConvergenceException">The matrix is singular, or the iteration failed.</exception>
    public abstract void Solve(
        ReadOnlySpan<double> shifts, in SolveRequest request, double[]? nodal, double[]? load, double[] u);

    /// <summary>The sum of a number over all processes that share the run. All of them must call it together.</summary>
    public virtual double SumOverProcesses(double share) => share;

    /// <summary>The lowest power of t in a forcing, -1 for a Dirac mass; 0 if none is below that.</summary>
    public double LowestPowerOfSource() => SeparableSources.SelectMany(source => source.Forcing.AllPowers)
        .Select(power => power.Coefficient == 0 ? 0 : power.Exponent).Append(0).Min();

    /// <summary>What a message calls the quantity of an unknown, if there are several.</summary>
    public virtual string? NameOf(int unknown) => null;

    /// <summary>
    /// If an unknown only helps to state the equations, so that the caller never sees it: the unknown of which it is a
    /// derivative, and the order of that.
    /// </summary>
    public virtual (int Unknown, double Order)? AsDerivative(int unknown) => null;

    /// <summary>The largest of a number over all processes. All of them must call it together.</summary>
    public virtual double MaxOverProcesses(double own) => own;

    /// <summary>Whether something holds on any process that shares the run. All must call it together.</summary>
    public bool OnAnyProcess(bool holds) => SumOverProcesses(holds ? 1 : 0) > 0;

    /// <summary>The file in which this process keeps its share of a checkpoint.</summary>
    public virtual string OwnFile(string path) => path;

    /// <summary>The system term by term, for the identity of a checkpoint. It involves no other process.</summary>
    public virtual Description Describe() => Description.OfEquations(this);

    /// <summary>
    /// Warns of data that the discretisation in space has missed in the first steps of a grid. All processes must call
    /// it together.
    /// </summary>
    public virtual void WarnOfLostData(TimeGrid grid, int steps, Action<string> warn)
    {
    }

    /// <summary>The flux of a group out through a named boundary. All processes must make each call together.</summary>
    public virtual OutflowAt OutflowThrough(string boundary, int group) =>
        throw new InvalidOperationException("This system has no boundary.");

    /// <summary>Releases what only a run needs.</summary>
    public virtual void Dispose() => scratch.Clear();
}

/// <summary>A <see cref="Semidiscrete"/> system that can show its vectors to the caller.</summary>
internal abstract class Semidiscrete<TState> : Semidiscrete
{
    /// <summary>Builds the same system again, if a solution can be asked for something that needs it.</summary>
    public Func<Semidiscrete<TState>>? Rebuild { get; init; }

    /// <summary>The caller's view of a copy of u.</summary>
    public abstract TState ToState(double[] u);

    /// <summary>
    /// Copies a caller's state into u, or throws an <see cref="ArgumentException"/> if it does not fit.
    /// </summary>
    public abstract void FromState(TState state, double[] u);
}

/// <summary>An outflow for the state u, at a time t that lies a while after the start.</summary>
internal delegate double OutflowAt(double t, double elapsed, double[] u, bool isStart);

/// <summary>How a system gives its reaction R(t, u).</summary>
internal enum ReactionForm
{
    /// <summary>R = 0.</summary>
    None,

    /// <summary>R = M f, where each entry of f depends on the same entry of u alone.</summary>
    Nodal,

    /// <summary>R is any load.</summary>
    Load,
}

/// <summary>A range of unknowns that share one operator in time.</summary>
internal sealed record OrderGroup(int Start, int Length, Derivative Derivative);

/// <summary>The term forcing(t) load of a source.</summary>
internal sealed record SeparableLoad(Forcing Forcing, double[] Load);
