using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>One cycle of Saad's flexible GMRES on lists of vectors. The preconditioner may be inexact.</summary>
/// <param name="system">The system in space, whose size each vector has.</param>
/// <param name="block">The stages.</param>
/// <param name="scales">The inner product, and the size of a solution.</param>
/// <param name="apply">The operator, which writes its second argument.</param>
/// <param name="precondition">The preconditioner, which writes its second argument.</param>
internal sealed class FlexibleGmres(
    Semidiscrete system,
    Block block,
    Scales scales,
    Action<double[][], double[][]> apply,
    Action<double[][], double[][]> precondition) : Gmres<double[][]>(CycleLength(system, block.Count))
{
    private const int LongestCycle = 40;

    // A correction that is hardly needed is still made well enough for its size to be trusted.
    private const double LeastReduction = 0.2;

    private readonly int stages = block.Count;
    private readonly double[][][] directions = new double[LongestCycle][][];
    private double[][]? product;
    private ScratchList nextScratch = ScratchList.Krylov;

    /// <summary>Solves from a zero guess. Returns the factor by which the residual fell, and that was sought.</summary>
    /// <param name="rightSide">The right side.</param>
    /// <param name="solution">The result.</param>
    /// <param name="reduction">The factor beyond which there is no point in going.</param>
    /// <param name="goal">An error that will do, relative to the scales.</param>
    public (double Reached, double Sought) Solve(
        double[][] rightSide, double[][] solution, double reduction, double goal)
    {
        var norm = Begin(rightSide);
        while (!IsFull && Residual > reduction * norm && TryExtend())
        {
            if (Count == 1 && goal / (norm * scales.Relative(directions[0])) is var enough && enough > reduction)
            {
                reduction = Math.Min(enough, LeastReduction);
            }
        }

        foreach (var stage in solution)
        {
            system.Team.Clear(stage);
        }

        BackSubstitute();
        AddSolution(directions, solution);
        return (norm == 0 ? 0 : Residual / norm, reduction);
    }

    /// <inheritdoc/>
    protected override double[][] NewVector() => block.Scratch(nextScratch++);

    /// <inheritdoc/>
    protected override double Dot(double[][] x, double[][] y) => scales.Dot(x, y);

    /// <inheritdoc/>
    protected override void Scale(double a, double[][] x, double[][] y)
    {
        for (var i = 0; i < stages; i++)
        {
            system.Team.Combine(a, x[i], 0, x[i], y[i]);
        }
    }

    /// <inheritdoc/>
    protected override void AddMultiple(double a, double[][] x, double[][] y)
    {
        for (var i = 0; i < stages; i++)
        {
            system.Team.Add(a, x[i], y[i]);
        }
    }

    /// <inheritdoc/>
    protected override double[][] Apply(double[][] x)
    {
        precondition(x, directions[Count] ??= NewVector());
        apply(directions[Count], product ??= NewVector());
        return product;
    }

    // A cycle holds two vectors for each iteration and stage: on a large system, no more than a history does.
    private static int CycleLength(Semidiscrete system, int stages) =>
        system.SumOverProcesses(system.Size) < 20_000 ? LongestCycle : Math.Max(5, 24 / stages);
}
