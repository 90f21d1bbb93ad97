using System.Numerics.Tensors;
using SchemeGen.Linear;

namespace SchemeGen.Stepping;

/// <summary>One cycle of Saad's flexible GMRES on lists of vectors. The preconditioner may be inexact.</summary>
/// <param name="system">The system in space, whose size each vector has.</param>
/// <param name="stages">The vectors in a list.</param>
/// <param name="dot">The inner product.</param>
/// <param name="apply">The operator, which writes its second argument.</param>
/// <param name="precondition">The preconditioner, which writes its second argument.</param>
internal sealed class FlexibleGmres(
    Semidiscrete system,
    int stages,
    Func<double[][], double[][], double> dot,
    Action<double[][], double[][]> apply,
    Action<double[][], double[][]> precondition) : Gmres<double[][]>(CycleLength(system, stages))
{
    private const int LongestCycle = 40;
    private readonly double[][][] directions = new double[LongestCycle][][];
    private double[][]? product;

    /// <summary>Solves from a zero guess, and returns the factor by which the residual fell.</summary>
    public double Solve(double[][] rightSide, double[][] solution, double reduction)
    {
        var norm = Begin(rightSide);
        while (!IsFull && Residual > reduction * norm && TryExtend())
        {
        }

        foreach (var stage in solution)
        {
            Array.Clear(stage);
        }

        BackSubstitute();
        AddSolution(directions, solution);
        return norm == 0 ? 0 : Residual / norm;
    }

    /// <inheritdoc/>
    protected override double[][] NewVector() => [.. Enumerable.Range(0, stages).Select(_ => new double[system.Size])];

    /// <inheritdoc/>
    protected override double Dot(double[][] x, double[][] y) => dot(x, y);

    /// <inheritdoc/>
    protected override void Scale(double a, double[][] x, double[][] y)
    {
        for (var i = 0; i < stages; i++)
        {
            TensorPrimitives.Multiply(x[i], a, y[i]);
        }
    }

    /// <inheritdoc/>
    protected override void AddMultiple(double a, double[][] x, double[][] y)
    {
        for (var i = 0; i < stages; i++)
        {
            TensorPrimitives.MultiplyAdd(x[i], a, y[i], y[i]);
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
        system.SumOverProcesses(system.Size) < 20_000 ? LongestCycle : Math.Max(6, 24 / stages);
}
