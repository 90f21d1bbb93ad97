namespace SchemeGen.Stepping;

/// <summary>Solves (shift M + K) u = M nodal + load + R(t, u) as a block of one stage.</summary>
internal sealed class ImplicitStep(Run run)
{
    private readonly BlockSolver solver = new(run.System, 1, run.NewNewton());
    private readonly double[][,] matrices = [.. run.System.Groups.Select(_ => new double[1, 1])];
    private readonly double[][] known = [new double[run.System.Size]], stage = new double[1][];

    /// <summary>Solves step n. The vector u holds a guess, and <paramref name="previous"/> is u^(n-1).</summary>
    public void Solve(int n, double[] shifts, double[] nodal, double[]? load, double[] previous, double[] u)
    {
        Array.Clear(known[0]);
        load?.CopyTo(known[0], 0);
        run.System.AddMass(1, nodal, known[0]);
        for (var g = 0; g < shifts.Length; g++)
        {
            matrices[g][0, 0] = shifts[g];
        }

        (stage[0], solver.Resolution) = (u, run.Grid.Step(n));
        var outcome = solver.Solve(n, matrices, [run.Grid[n]], known, previous, stage, run.MayDamp(n));
        run.Conclude(n, outcome, solver.LinearFailure);
    }
}
