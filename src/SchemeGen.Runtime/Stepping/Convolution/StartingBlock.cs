using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>The first m steps, which starting weights couple: each of them refers to all of v^1, ..., v^m.</summary>
internal sealed class StartingBlock(Run run, StepTerms terms, int count)
{
    private readonly ImplicitStep single = new(run);

    /// <summary>u^1 to u^m: the caller's, or the solution of the coupled equations.</summary>
    public double[][] Solve()
    {
        var (system, steps) = (run.System, Enumerable.Range(1, count).ToArray());
        var u = Array.ConvertAll(steps, _ => system.Initial.AsSpan().ToArray());
        if (run.StartingValue is { } supplied)
        {
            Array.ForEach(steps, n => supplied(run.Grid[n], u[n - 1]));
            return u;
        }

        // Nonlinear coupled equations can have solutions that mean nothing, even after the true one has blown up. The
        // same steps without starting weights fail in that case, and else lead to the right one.
        for (var n = 1; n <= count && system.Reaction != ReactionForm.None; n++)
        {
            u[n - 1] = Step(n, u, Matrices(count, corrected: false));
        }

        var (matrices, solver) = (Matrices(count, corrected: true), new BlockSolver(system, count, run.NewNewton()));
        var (times, loads) = (Array.ConvertAll(steps, n => run.Grid[n]), Array.ConvertAll(steps, n => Load(matrices, n)));
        run.Conclude(count, solver.Solve(count, matrices, times, loads, system.Initial, u), solver.LinearFailure);
        return u;
    }

    /// <summary>u^(m+1), which follows from those values.</summary>
    public double[] Continue(double[][] u) => Step(count + 1, u, Matrices(count + 1, corrected: true));

    // Step n from the values before it, for matrices whose row n refers to no later one.
    private double[] Step(int n, double[][] u, double[][,] matrices)
    {
        var nodal = new double[run.System.Size];
        foreach (var (group, matrix) in terms.Groups.Zip(matrices))
        {
            var memory = new Combination();
            for (var j = 0; j < n - 1; j++)
            {
                memory.Add(-matrix[n - 1, j], u[j]);
            }

            memory.Evaluate(group.Range.Start, nodal.AsSpan(group.Range.Start, group.Range.Length));
        }

        var previous = n == 1 ? run.System.Initial : u[n - 2];
        var next = previous.AsSpan().ToArray();
        single.Solve(n, terms.Shifts, nodal, Load(matrices, n), previous, next);
        return next;
    }

    // For each group, the coefficient of v^j in step n.
    private double[][,] Matrices(int steps, bool corrected) => Array.ConvertAll(terms.Groups, group =>
    {
        var (matrix, weights) = (new double[steps, steps], group.Derivative.First(steps));
        for (var n = 0; n < steps; n++)
        {
            var w = corrected && group.Starting is { } starting ? starting.At(n + 1) : [];
            for (var j = 0; j < steps; j++)
            {
                var weight = (j <= n ? weights[n - j] : 0) + (j < w.Length ? w[j] : 0);
                matrix[n, j] = weight * group.Baseline.Decay((n - j) * group.Derivative.Tau);
            }
        }

        return matrix;
    });

    // The source of step n, and what its row of the matrix makes of the baseline.
    private double[] Load(double[][,] matrices, int n)
    {
        var (nodal, load) = (new double[run.System.Size], new double[run.System.Size]);
        terms.Begin(n);
        terms.AddSource();
        foreach (var (group, matrix) in terms.Groups.Zip(matrices))
        {
            for (var j = 1; j <= matrix.GetLength(1); j++)
            {
                group.Baseline.Add(matrix[n - 1, j - 1] - (j == n ? group.Shift : 0), run.Grid.Elapsed(j), group.Nodal);
            }

            group.Nodal.Evaluate(group.Range.Start, nodal.AsSpan(group.Range.Start, group.Range.Length));
            group.Load.Evaluate(group.Range.Start, load.AsSpan(group.Range.Start, group.Range.Length));
        }

        terms.SourceSamples.ForEach(sample => run.System.AddSource(sample.Time, sample.Weight, load));
        run.System.AddMass(1, nodal, load);
        return load;
    }
}
