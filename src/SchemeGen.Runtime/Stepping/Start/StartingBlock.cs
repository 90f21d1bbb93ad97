using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>The first m steps, which starting weights couple: each of them refers to all of v^1, ..., v^m.</summary>
/// <param name="system">The system.</param>
/// <param name="grid">The times.</param>
/// <param name="memories">The weights and the baseline of each group.</param>
/// <param name="source">The source.</param>
/// <param name="policy">What the run asks of Newton's method.</param>
/// <param name="given">Writes the caller's value at a time, if the problem has any.</param>
internal sealed class StartingBlock(
    Semidiscrete system,
    TimeGrid grid,
    ConvolutionMemory[] memories,
    StepSource source,
    NewtonPolicy policy,
    Action<double, double[]>? given)
{
    private readonly BlockSolver single = new(system, 1, policy);
    private readonly Combination sum = new();

    /// <summary>u^1 to u^m: the caller's, or the solution of the coupled equations.</summary>
    public double[][] Solve(StartingWeights?[] weights, int count)
    {
        var (u, loads, times) = (new double[count][], new double[count][], new double[count]);
        for (var n = 1; n <= count; n++)
        {
            (u[n - 1], times[n - 1]) = (system.Initial.AsSpan().ToArray(), grid[n]);
            given?.Invoke(grid[n], u[n - 1]);
        }

        if (given is not null)
        {
            return u;
        }

        // Nonlinear coupled equations can have solutions that mean nothing, even after the true one has blown up. The
        // same steps without starting weights fail in that case, and else lead to the right one.
        for (var n = 1; n <= count && system.Reaction != ReactionForm.None; n++)
        {
            u[n - 1] = Step(n, u, new StartingWeights?[weights.Length]);
        }

        var matrices = Matrices(weights, count);
        for (var n = 1; n <= count; n++)
        {
            loads[n - 1] = Load(matrices, n, []);
        }

        new BlockSolver(system, count, policy).Solve(grid.StepOf(count), matrices, times, loads, system.Initial, u);
        return u;
    }

    /// <summary>u^n from the values before it, for weights that refer to no later one.</summary>
    public double[] Step(int n, double[][] u, StartingWeights?[] weights)
    {
        var previous = n == 1 ? system.Initial : u[n - 2];
        var (next, load) = (previous.AsSpan().ToArray(), Load(Matrices(weights, n), n, u[..(n - 1)]));
        single.Solve(grid.StepOf(n), Array.ConvertAll(memories, memory => memory.Leading), load, previous, next);
        return next;
    }

    // For each group, the coefficient of v^j in step n.
    private double[][,] Matrices(StartingWeights?[] weights, int steps) =>
        [.. memories.Zip(weights, (memory, starting) => Matrix(memory, starting, steps))];

    private double[,] Matrix(ConvolutionMemory memory, StartingWeights? starting, int steps)
    {
        var (matrix, lags) = (new double[steps, steps], memory.Derivative.First(steps));
        for (var n = 0; n < steps; n++)
        {
            var w = starting is null ? [] : starting.At(n + 1);
            for (var j = 0; j < steps; j++)
            {
                var weight = (j <= n ? lags[n - j] : 0) + (j < w.Length ? w[j] : 0);
                matrix[n, j] = weight * memory.Data.Decay(grid.Elapsed(n - j));
            }
        }

        return matrix;
    }

    // The source of step n, and what its row of the matrix makes of the baseline and of the values that are known.
    private double[] Load(double[][,] matrices, int n, double[][] known)
    {
        var (nodal, load) = (new double[system.Size], new double[system.Size]);
        for (var g = 0; g < memories.Length; g++)
        {
            var (memory, matrix) = (memories[g], matrices[g]);
            sum.Clear();
            memory.Data.AddDerivative(-1, grid.Elapsed(n), sum);
            for (var j = 0; j < matrix.GetLength(1); j++)
            {
                memory.Data.Add(matrix[n - 1, j], grid.Elapsed(j + 1), sum);
                if (j < known.Length)
                {
                    sum.Add(-matrix[n - 1, j], known[j]);
                }
            }

            sum.Evaluate(system.Team, memory.Group.Start, memory.Group.Length, nodal);
        }

        source.Evaluate(grid.StepOf(n));
        source.Loads.Evaluate(0, load);
        source.Samples.ForEach(sample => system.AddSource(sample.Time, sample.Weight, load));
        system.AddMass(1, nodal, load);
        return load;
    }
}
