using System.Numerics.Tensors;
using SchemeGen.Linear;
using SchemeGen.Stepping;

namespace SchemeGen.Problems;

/// <summary>
/// Finds out whether a reaction outgrows a step of a PDE: whether A = shift M + K - J has lost its definiteness, in
/// however many modes. By the maximum principle, A x = M 1 has a solution with a negative part exactly then, and that
/// part proves it by its negative energy.
/// </summary>
internal sealed class GrowthTest(Semidiscrete system)
{
    private double[]? x, load;

    /// <summary>The largest of 0 and some slopes df/du, or infinity if one is not finite.</summary>
    public static double Steepest(ReadOnlySpan<double> slopes) =>
        slopes.IsEmpty ? 0
        : TensorPrimitives.IsFiniteAll(slopes) ? Math.Max(0, TensorPrimitives.Max(slopes))
        : double.PositiveInfinity;

    /// <summary>The answer for the system's Jacobian, whose slopes reach <paramref name="steepest"/>.</summary>
    public bool Outgrows(double shift, double steepest)
    {
        if (steepest < shift)
        {
            return false;
        }

        x ??= new double[system.Size];
        load ??= new double[system.Size];
        Array.Fill(load, 1);
        Array.Clear(x);
        try
        {
            system.Solve([shift], new(SolvePurpose.Accurate, WithJacobian: true, 0, 0), load, null, x);
        }
        catch (ConvergenceException)
        {
            return true;
        }

        TensorPrimitives.Min(x, 0, x);
        Array.Clear(load);
        system.AddMass(shift, x, load);
        system.AddStiffness(1, x, load);
        system.AddJacobian(-1, x, load);
        return system.SumOverProcesses(TensorPrimitives.Dot<double>(x, load)) < 0;
    }
}
