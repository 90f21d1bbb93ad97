using System.Numerics.Tensors;
using SchemeGen.Linear;

namespace SchemeGen.Stepping;

/// <summary>
/// The linearised first step, P d = G(0) with P = W_0 M + K - J. Corrections that are built from G(0) assume things
/// of that step, and do harm where those fail.
/// </summary>
internal sealed class FirstResponse
{
    // With a quadratic f, a feedback of 0.11 leaves the first step without a solution.
    private const double MostFeedback = 0.07, LeastShare = 1.0 / 6;

    private readonly Semidiscrete system;
    private readonly double[] shifts, drive;
    private readonly double start;
    private readonly SolveRequest request;

    /// <summary>The response to the load G(0), for the leading weights of the groups.</summary>
    public FirstResponse(Semidiscrete system, double[] shifts, double start, double[] drive)
    {
        (this.system, this.shifts, this.start, this.drive) = (system, shifts, start, drive);
        var isAffordable = system.Reaction != ReactionForm.None && (system.HasCheapJacobian || !system.HasOwnScales);
        request = new(SolvePurpose.Accurate, isAffordable && system.Linearise(start, system.Initial), 1, 0);
    }

    /// <summary>
    /// Whether the response stays nearly linear when the first steps are pushed past the solution, by up to a multiple
    /// of d. Two chord iterations from that far out show it.
    /// </summary>
    public bool IsNearlyLinear(double overshoot)
    {
        if (system.Reaction == ReactionForm.None)
        {
            return true;
        }

        var first = Chord(overshoot, new double[system.Size]);
        var second = Chord(overshoot, first);
        var (feedback, size) = (Chord(overshoot, second), new double[system.Size]);
        for (var i = 0; i < size.Length; i++)
        {
            size[i] = Math.Abs(first[i]) + Math.Abs(second[i] - first[i]);
            feedback[i] = size[i] == 0 ? 0 : feedback[i] - second[i];
        }

        return Relative(feedback, size) <= MostFeedback;
    }

    /// <summary>
    /// Whether the highest derivative, and not stiffness or a lower one, governs the first step, so that the solution
    /// begins like G(0) t^alpha.
    /// </summary>
    public bool BeginsLikePower(double step)
    {
        var (increment, load, nodal) = (Solve(drive), new double[system.Size], new double[system.Size]);
        foreach (var (first, length, derivative) in system.Groups)
        {
            var weight = derivative.Terms[0].Coefficient * Math.Pow(step, -derivative.Alpha);
            TensorPrimitives.Multiply(increment.AsSpan(first, length), weight, nodal.AsSpan(first, length));
        }

        // Of a mode with the rate lambda, a second solve leaves the share 1 / (1 + lambda tau^alpha).
        system.AddMass(1, nodal, load);
        var left = Solve(load);
        for (var i = 0; i < left.Length && system.HasOwnScales; i++)
        {
            increment[i] = drive[i] == 0 ? 0 : increment[i];
        }

        return Relative(increment, left) <= 1 / LeastShare;
    }

    private double[] Chord(double overshoot, double[] move)
    {
        var (u, load) = (new double[system.Size], new double[system.Size]);
        TensorPrimitives.Multiply(drive, overshoot, load);
        TensorPrimitives.Add<double>(system.Initial, move, u);
        system.AddReaction(start, 1, u, load);
        system.AddReaction(start, -1, system.Initial, load);
        if (request.WithJacobian)
        {
            system.AddJacobian(-1, move, load);
        }

        return Solve(load);
    }

    // Not a number if the solve fails, which then fails every test.
    private double[] Solve(double[] load)
    {
        var x = new double[system.Size];
        try
        {
            system.Solve(shifts, request, null, load, x);
        }
        catch (ConvergenceException)
        {
            Array.Fill(x, double.NaN);
        }

        return x;
    }

    private double Relative(double[] x, double[] size)
    {
        var scales = new Scales(system);
        scales.Adopt([size], null, size);
        return scales.Relative([x]);
    }
}
