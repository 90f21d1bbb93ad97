using System.Runtime.CompilerServices;
using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Problems;

/// <summary>
/// Has the JIT compile the stepping and the iterative solver on a spare core while the matrices are being assembled, by
/// solving two tiny problems once in each process. In a run of a second, that compilation is half of the serial time.
/// A fault in it is thrown by the run that began it: at the next linear solve, or else at the end.
/// </summary>
internal sealed class Rehearsal
{
    private const int Cells = 256, Steps = 256, StepsTaken = 9, LeastUnknowns = 10_000;

    // Each run has a team of its own, by which its system finds the rehearsal that the run began.
    private static readonly ConditionalWeakTable<Team, Rehearsal> ByRun = [];
    private static int begun;
    private readonly Task task;

    private Rehearsal(Action work) => task = Task.Factory.StartNew(
        work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Starts the rehearsal for a run of order alpha, unless one has been held or it would not pay.</summary>
    public static void Begin(Scheme scheme, double alpha, int unknowns, Team team)
    {
        if (unknowns >= LeastUnknowns && team.Threads > 1 && Interlocked.Exchange(ref begun, 1) == 0)
        {
            Begin(() => Hold(scheme, alpha), team);
        }
    }

    /// <summary>Starts work on a thread of its own, as the rehearsal of the run that has this team.</summary>
    public static void Begin(Action work, Team team) => ByRun.Add(team, new(work));

    /// <summary>The rehearsal of the run that has this team, if it began one.</summary>
    public static Rehearsal? Of(Team team) => ByRun.TryGetValue(team, out var rehearsal) ? rehearsal : null;

    /// <summary>
    /// Solves the tiny problems. A scheme that takes the caller's run takes this one: the order is the caller's, and
    /// the solution is constant, so that an unstable scheme has no error to amplify.
    /// </summary>
    public static void Hold(Scheme scheme, double alpha)
    {
        var pair = new FractionalOde(alpha, [1.0, 1.0], (_, _, f) => f.Clear())
        {
            InitialRate = alpha > 1 ? [0.0, 0.0] : null,
        };
        var options = new SolveOptions { Threads = 1, Linearisation = Linearisation.Lagged };
        scheme.Solve(pair, TimeGrid.Uniform(end: 1, Steps), options, step => step.Index < StepsTaken);
        SolveIteratively();
    }

    /// <summary>Throws if the rehearsal has failed so far.</summary>
    public void ThrowIfFailed()
    {
        // It is wrapped, or the stepping would take a ConvergenceException for its own and recover from it.
        if (task.Exception?.InnerException is { } fault)
        {
            throw new InvalidOperationException(
                $"The small run that warms up the solver failed: {fault.Message} This is a fault in SchemeGen or in "
                + "the scheme. With SolveOptions.Threads = 1 there is no such run.",
                fault);
        }
    }

    /// <summary>Waits for the end of the rehearsal, and throws if it failed.</summary>
    public void Finish()
    {
        Task.WaitAny(task);
        ThrowIfFailed();
    }

    private static void SolveIteratively()
    {
        var mass = Band(Cells, 1, [1.0 / 6, 4.0 / 6, 1.0 / 6]);
        var pencil = new Pencil(mass, mass.WithValues(Band(Cells, 1, [-1, 2, -1]).Values), Ends(Cells), Dimension: 1)
        {
            Coarsenings = new[] { Halving(Cells), Halving(Cells / 2) },
        };
        var nodal = new double[Cells + 1];
        nodal[Cells / 3] = 1;
        PencilSolver.Create(pencil, LinearSolver.ConjugateGradients(), Team.Serial)
            .Solve(1e-3, new(SolvePurpose.Step, WithJacobian: false, 1, 1), nodal, nodal, new double[Cells + 1]);
    }

    private static Coarsening Halving(int cells) => new(Band(cells, 2, [0.5, 1, 0.5]), Ends(cells / 2));

    private static bool[] Ends(int cells)
    {
        var isFixed = new bool[cells + 1];
        isFixed[0] = isFixed[cells] = true;
        return isFixed;
    }

    // Column j holds the three values in the rows around stride * j.
    private static SparseMatrix Band(int cells, int stride, double[] band)
    {
        var (starts, columns, values) = (new int[cells + 2], new List<int>(), new List<double>());
        for (var row = 0; row <= cells; row++)
        {
            for (var j = Math.Max(0, (row + stride - 2) / stride); j <= Math.Min(cells, row + 1) / stride; j++)
            {
                columns.Add(j);
                values.Add(band[row - stride * j + 1]);
            }

            starts[row + 1] = columns.Count;
        }

        return new(cells / stride + 1, starts, columns.ToArray(), values.ToArray());
    }
}
