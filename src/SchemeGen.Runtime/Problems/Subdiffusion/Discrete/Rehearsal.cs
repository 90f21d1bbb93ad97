using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Problems;

/// <summary>
/// Has the JIT compile the stepping and the iterative solver on a spare core while the matrices are being assembled, by
/// solving two tiny problems once in each process. In a run of a second, that compilation is half of the serial time.
/// </summary>
internal static class Rehearsal
{
    private const int Cells = 256, Steps = 256, StepsTaken = 9, LeastUnknowns = 10_000;
    private static int begun;

    /// <summary>Starts the rehearsal, unless it has been held or would not pay.</summary>
    public static void Begin(Scheme scheme, int unknowns, Team team)
    {
        if (unknowns >= LeastUnknowns && team.Threads > 1 && Interlocked.Exchange(ref begun, 1) == 0)
        {
            new Thread(() => Hold(scheme)) { IsBackground = true, Name = "SchemeGen rehearsal" }.UnsafeStart();
        }
    }

    private static void Hold(Scheme scheme)
    {
        try
        {
            var pair = new FractionalOde(alpha: 0.5, [1.0, 1.0], (_, _, f) => f.Clear());
            var options = new SolveOptions { Threads = 1, Linearisation = Linearisation.Lagged };
            scheme.Solve(pair, TimeGrid.Uniform(end: 1, Steps), options, step => step.Index < StepsTaken);
            SolveIteratively();
        }
        catch (Exception)
        {
            // Nothing depends on a rehearsal, and the real run reports whatever is wrong with its scheme.
        }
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
