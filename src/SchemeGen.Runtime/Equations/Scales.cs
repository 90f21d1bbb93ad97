using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SchemeGen.Stepping;

/// <summary>
/// Measures lists of vectors against a solution, so that no decision depends on the units. Each component of an ODE
/// is a quantity with a scale of its own. The values of a field, one for each group, share theirs.
/// </summary>
/// <param name="system">The system.</param>
/// <param name="expected">The size that each component or field is known to reach, if any is.</param>
internal sealed class Scales(Semidiscrete system, double[]? expected = null)
{
    /// <summary>A relative change that only rounding can tell from none.</summary>
    public const double LastDigits = 2e-15;

    /// <summary>The least scale. Smaller numbers have lost digits to underflow.</summary>
    public const double Least = 1e-290;

    // A value that passes through 0 is measured against this share of the value before the step.
    private const double ShareOfPrevious = 1e-3;

    // A large system often comes from a PDE, whose values fall off without end. They count down to this share.
    private const double ShareOfLargest = 1e-25;

    // A value that has yet to grow is measured against this share of what it will be, since f may cancel in it.
    private const double ShareOfExpected = 1e-4;

    private readonly double[]? own = system.HasOwnScales ? new double[system.Size] : null;
    private readonly double[]? ofFields = system is { HasOwnScales: false, Groups.Count: > 1 and var count }
        ? new double[count]
        : null;

    private double shared;

    /// <summary>The scale of a number, from its values after and before a correction, and before the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(double after, double before, double previous) => Math.Max(
        Math.Max(Math.Abs(after), Math.Abs(before)), Math.Max(ShareOfPrevious * Math.Abs(previous), Least));

    /// <summary>
    /// Takes the scales from the stages after a correction, that correction, and the value before them.
    /// </summary>
    public void Adopt(double[][] stages, double[][]? correction, double[] previous)
    {
        if (ofFields is not null)
        {
            for (var g = 0; g < ofFields.Length; g++)
            {
                ofFields[g] = Math.Max(Math.Sqrt(FieldDot(g, stages, stages)), Least);
            }

            TensorPrimitives.Max(ofFields, ShareOfLargest * TensorPrimitives.Max<double>(ofFields), ofFields);
            return;
        }

        if (own is null)
        {
            var floor = expected is [_, ..] ? ShareOfExpected * expected.Min() : 0;
            shared = Math.Max(Norms.Length(system, stages), Math.Max(floor, Least));
            return;
        }

        Array.Clear(own);
        for (var k = 0; k < stages.Length; k++)
        {
            for (var i = 0; i < own.Length; i++)
            {
                own[i] = Math.Max(own[i], Of(stages[k][i], stages[k][i] - (correction?[k][i] ?? 0), previous[i]));
            }
        }

        for (var i = 0; i < expected?.Length; i++)
        {
            own[i] = Math.Max(own[i], ShareOfExpected * expected[i]);
        }

        if (!system.HasCheapJacobian)
        {
            TensorPrimitives.Max(own, ShareOfLargest * TensorPrimitives.Max<double>(own), own);
        }
    }

    /// <summary>The size of x relative to the solution: in the worst component, or in the norm of a field.</summary>
    public double Relative(double[][] x)
    {
        if (own is null)
        {
            return ofFields is null ? Norms.Length(system, x) / shared : Math.Sqrt(Dot(x, x));
        }

        var largest = 0.0;
        foreach (var vector in x)
        {
            for (var i = 0; i < own.Length; i++)
            {
                largest = Math.Max(largest, Math.Abs(vector[i]) / own[i]);
            }
        }

        return largest;
    }

    /// <summary>The inner product in which all components weigh the same.</summary>
    public double Dot(double[][] x, double[][] y)
    {
        var sum = 0.0;
        for (var g = 0; g < ofFields?.Length; g++)
        {
            // While all fields are 0, they weigh the same.
            var scale = ofFields[g] > Least ? ofFields[g] : 1;
            sum += FieldDot(g, x, y) / scale / scale;
        }

        if (own is null)
        {
            return ofFields is null ? Norms.Dot(system, x, y) : sum;
        }

        for (var k = 0; k < x.Length; k++)
        {
            for (var i = 0; i < own.Length; i++)
            {
                sum += x[k][i] / own[i] * (y[k][i] / own[i]);
            }
        }

        return sum;
    }

    private double FieldDot(int group, double[][] x, double[][] y)
    {
        var ((start, length, _), sum) = (system.Groups[group], 0.0);
        for (var k = 0; k < x.Length; k++)
        {
            sum += TensorPrimitives.Dot<double>(x[k].AsSpan(start, length), y[k].AsSpan(start, length));
        }

        return system.SumOverProcesses(sum);
    }
}
