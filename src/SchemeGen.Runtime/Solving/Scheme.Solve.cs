using SchemeGen.Numerics;
using SchemeGen.Stepping;

namespace SchemeGen;

/// <content>Solving a problem.</content>
public abstract partial class Scheme
{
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

    private Solution<TState> SolveChecked<TState>(
        Problem<TState> problem, TimeGrid grid, SolveOptions options, Func<Step<TState>, bool>? onStep)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        var team = new Team(options.Threads ?? problem.DefaultThreads);
        problem.Rehearse(this, team);
        using var system = problem.Discretise(grid.Start, options.LinearSolver, team);
        RequireServed(system);
        Action<double, double[]>? given =
            problem.StartingValues is { } values ? (t, u) => system.FromState(values(t), u) : null;
        using var run = new Run(
            new RunSettings(this, system, grid, options, problem.Tempering, Corrections: 0, given),
            team,
            onStep is null ? null : (n, u) => onStep(new Step<TState>(n, grid[n], system, u)));
        run.Execute();
        return new Solution<TState>(system, grid, run.Recorder, run.Log, run.DenseOutput, Order);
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
