using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>The first m steps, which starting weights couple: each of them refers to all of v^1, ..., v^m.</summary>
internal static class StartingBlock
{
    /// <summary>u^1 to u^m: the caller's, or the solution of the coupled equations.</summary>
    public static double[][] Solve(Run run, StepTerms terms)
    {
        var count = run.Statistics.Corrections;
        var steps = Enumerable.Range(1, count).ToArray();
        var u = Array.ConvertAll(steps, _ => run.System.Initial.AsSpan().ToArray());
        if (run.StartingValue is { } supplied)
        {
            Array.ForEach(steps, n => supplied(run.Grid[n], u[n - 1]));
            return u;
        }

        if (run.System.Reaction != ReactionForm.None)
        {
            Predict(run, terms, u);
        }

        var matrices = Array.ConvertAll(terms.Groups, group => Matrix(group, count, group.Starting));
        var loads = Array.ConvertAll(steps, n => Load(run, terms, matrices, n));
        var solver = new BlockSolver(run.System, count, run.NewNewton());
        var outcome = solver.Solve(count, matrices, Array.ConvertAll(steps, n => run.Grid[n]), loads, run.System.Initial, u);
        run.Conclude(count, outcome, solver.LinearFailure);
        return u;
    }

    // The same steps without starting weights, one by one. Nonlinear coupled equations can have solutions that mean
    // nothing, even after the true one has blown up; these steps fail in that case, and else lead to the right one.
    private static void Predict(Run run, StepTerms terms, double[][] u)
    {
        var matrices = Array.ConvertAll(terms.Groups, group => Matrix(group, u.Length, null));
        var (newton, nodal) = (new ImplicitStep(run), new double[run.System.Size]);
        for (var n = 1; n <= u.Length; n++)
        {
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
            previous.CopyTo(u[n - 1], 0);
            run.System.Constrain(run.Grid[n], u[n - 1]);
            newton.Solve(n, terms.Shifts, nodal, Load(run, terms, matrices, n), previous, u[n - 1]);
        }
    }

    // The coefficient of v^j in step n.
    private static double[,] Matrix(GroupMemory group, int count, StartingWeights? starting)
    {
        var (matrix, weights) = (new double[count, count], group.Derivative.First(count));
        for (var n = 0; n < count; n++)
        {
            var w = starting is null ? [] : starting.At(n + 1);
            for (var j = 0; j < count; j++)
            {
                var weight = (j <= n ? weights[n - j] : 0) + (j < w.Length ? w[j] : 0);
                matrix[n, j] = weight * group.Baseline.Decay((n - j) * group.Derivative.Tau);
            }
        }

        return matrix;
    }

    // The source of step n, and what its row of the matrix makes of the baseline.
    private static double[] Load(Run run, StepTerms terms, double[][,] matrices, int n)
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
