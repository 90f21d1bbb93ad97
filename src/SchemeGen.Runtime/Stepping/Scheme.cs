using SchemeGen.Numerics;
using SchemeGen.Stepping;

namespace SchemeGen;

/// <summary>
/// A method of stepping in time. The generator derives a class from this one for each declaration.
/// A scheme is immutable, and threads may share it.
/// </summary>
public abstract class Scheme
{
    private protected Scheme()
    {
    }

    /// <summary>The name of the class, with the values of its parameters: <c>BnTheta(theta: 0.25)</c>.</summary>
    public abstract string Name { get; }

    /// <summary>The order of consistency that holds for every alpha, derived at compile time.</summary>
    public abstract int Order { get; }

    /// <summary>
    /// How many of the declared correction exponents a solve uses, from the first on. Unset, it uses those that do
    /// not exceed the scheme's order, since larger ones amplify rounding errors.
    /// </summary>
    public int? CorrectionCount
    {
        get;
        init => field = value is { } count
            ? Require.Within(count, 0, DeclaredCorrections, nameof(CorrectionCount))
            : null;
    }

    /// <summary>The number of correction exponents in the declaration.</summary>
    protected virtual int DeclaredCorrections => 0;

    /// <summary>The highest order alpha of a derivative that the scheme serves.</summary>
    protected virtual double HighestAlpha => 2;

    /// <summary>The order of consistency for one alpha. It may exceed <see cref="Order"/>: L1 has 2 - alpha.</summary>
    /// <param name="alpha">The order of the derivative.</param>
    public virtual double OrderAt(double alpha) => Order;

    /// <summary>The first convolution weights: the Taylor coefficients of the generating function.</summary>
    /// <param name="alpha">The order of the derivative.</param>
    /// <param name="count">How many weights to return.</param>
    public abstract double[] Weights(double alpha, int count);

    /// <summary>Solves a problem on a grid of times.</summary>
    /// <typeparam name="TState">The solution at one time.</typeparam>
    /// <param name="problem">The equation and its initial data.</param>
    /// <param name="grid">The times.</param>
    /// <param name="options">How to compute, and what to keep.</param>
    /// <param name="onStep">Is called after each step, and returns whether the run should go on.</param>
    /// <exception cref="ArgumentException">The scheme does not serve the problem's order or this grid.</exception>
    /// <exception cref="ConvergenceException">
    /// A step has no solution within reach, or a value is not finite.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The run cannot fit in memory.</exception>
    public Solution<TState> Solve<TState>(
        Problem<TState> problem, TimeGrid grid, SolveOptions? options = null, Func<Step<TState>, bool>? onStep = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(grid);
        options ??= new SolveOptions();
        try
        {
            return SolveChecked(problem, grid, options, onStep);
        }
        catch (Exception error) when (Reports(error))
        {
            throw;
        }
        catch (OutOfMemoryException error) when (error is not InsufficientMemoryException)
        {
            var solver = options.LinearSolver == LinearSolver.Direct ? ", or LinearSolver.Automatic" : "";
            throw MemoryBudget.Exhausted("This run", $"Use fewer unknowns or fewer kept states{solver}.", error);
        }

        // A filter runs before the stack unwinds.
        bool Reports(Exception error)
        {
            problem.OnFailure(error);
            return false;
        }
    }

    /// <inheritdoc cref="Name"/>
    public override string ToString() => Name;

    /// <summary>Takes the steps of a run, and reports each to it.</summary>
    internal abstract void Execute(Run run);

    /// <summary>Throws unless the scheme serves derivatives of this order.</summary>
    internal void RequireServed(double alpha)
    {
        if (!(alpha > 0 && alpha <= HighestAlpha))
        {
            throw Require.Refusal(nameof(alpha), Invariant($"above 0 and at most {HighestAlpha} for {Name}"), alpha);
        }
    }

    private Solution<TState> SolveChecked<TState>(
        Problem<TState> problem, TimeGrid grid, SolveOptions options, Func<Step<TState>, bool>? onStep)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        var team = new Team(options.Threads ?? problem.DefaultThreads);
        problem.Rehearse(this, team);
        using var system = problem.Discretise(grid.Start, options.LinearSolver, team);
        RequireServed(system);
        var run = new Run(this, system, grid, options, team)
        {
            Tempering = problem.Tempering,
            StartingValue = problem.StartingValues is { } values ? (t, u) => system.FromState(values(t), u) : null,
            OnStep = onStep is null ? null : (n, u) => onStep(new Step<TState>(n, grid[n], system, u)),
        };
        Execute(run);
        run.Complete();
        return new Solution<TState>(run, system);
    }

    private void RequireServed(Semidiscrete system)
    {
        foreach (var group in system.Groups)
        {
            var alpha = group.Derivative.Alpha;
            RequireServed(alpha);
            if (alpha > 1 && system.InitialRate is null)
            {
                throw new ArgumentException(
                    Invariant($"An order above 1 also takes u' at the start, and alpha is {alpha}. ")
                    + "Set the problem's InitialRate.");
            }
        }
    }
}
