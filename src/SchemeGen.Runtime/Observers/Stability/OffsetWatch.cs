using System.Numerics.Tensors;
using SchemeGen.CompilerServices;

namespace SchemeGen.Stepping;

/// <summary>
/// Up to order 1, a scheme that integrates its source treats the initial value as one, and so has an error in
/// proportion to u0 even where u is constant. This watches how far u moves, and warns where that error dominates.
/// </summary>
internal sealed class OffsetWatch : IStepWatch
{
    // The other errors go with the change of u. The offset's dominates if u0 is this many times that change, and
    // matters if it is this share of the change, or a smaller share where it overwhelms them.
    private const double Dominant = 4, Tolerance = 2e-3, Overwhelming = 20, FineTolerance = 5e-4;
    private const double RoundingLevel = 1e-12;

    private readonly ConvolutionScheme scheme;
    private readonly DifferencedSource source;
    private readonly Semidiscrete system;
    private readonly TimeGrid grid;
    private readonly double tempering;
    private readonly Action<string> warn;
    private readonly OrderGroup[] parts;
    private readonly double[] work, changes;
    private int due;

    /// <summary>Begins to watch a run.</summary>
    public OffsetWatch(
        ConvolutionScheme scheme,
        DifferencedSource source,
        Semidiscrete system,
        TimeGrid grid,
        double tempering,
        Action<string> warn)
    {
        (this.scheme, this.source, this.system) = (scheme, source, system);
        (this.grid, this.tempering, this.warn) = (grid, tempering, warn);
        parts =
        [
            .. system.Groups.Where(group => group.Derivative.Alpha <= 1).SelectMany(group => system.HasCheapJacobian
                ? Enumerable.Range(group.Start, group.Length).Select(i => group with { Start = i, Length = 1 })
                : [group]),
        ];

        // The first steps are left out, since the offset's error is itself a change there.
        (work, changes, due) = (new double[system.Size], new double[parts.Length], Math.Max(4, grid.Steps / 16));
    }

    /// <inheritdoc/>
    public int Offer(int n, double[] u, bool isLast)
    {
        if (n >= due || isLast)
        {
            due = (int)Math.Min(int.MaxValue, 1.2 * n + 1);
            TensorPrimitives.MultiplyAdd(system.Initial, -Math.Exp(-tempering * grid.Elapsed(n)), u, work);
            for (var p = 0; p < parts.Length; p++)
            {
                changes[p] = Math.Max(changes[p], Size(work, parts[p]));
            }
        }

        if (isLast)
        {
            Judge(n, u);
        }

        return due;
    }

    private void Judge(int n, double[] u)
    {
        var decay = Math.Exp(-tempering * grid.Elapsed(n));
        var response = new Lazy<OffsetResponse>(() => new OffsetResponse(scheme, source, system, grid, n, u));
        for (var p = 0; p < parts.Length; p++)
        {
            var (offset, change) = (decay * Size(system.Initial, parts[p]), changes[p]);
            if (offset == 0)
            {
                continue;
            }

            // Growth magnifies the error as it does the motion, so the two are compared as they begin.
            var push = (system.HasCheapJacobian || !system.HasOwnScales) && response.Value.Grows
                ? Size(response.Value.Push, parts[p])
                : 0;
            change = push > 0 ? Math.Min(change, push) : change;
            if (!(offset > Dominant * change && change > RoundingLevel * offset))
            {
                continue;
            }

            // In a system an error passes to other components, of other orders, before it is damped.
            var share = parts.Length > 1 ? 1 : decay * Size(response.Value.Retained, parts[p]) / offset;
            var linear = offset * parts.Select(part => part.Derivative).Distinct()
                .Max(derivative => response.Value.RelativeError(derivative, share));
            var error = Math.Max(linear, Size(response.Value.NonlinearError, parts[p]));
            var tolerance = offset > Overwhelming * change ? FineTolerance : Tolerance;
            if (!(error <= tolerance * change || error <= RoundingLevel * offset))
            {
                warn($"{scheme} has an error in proportion to the initial value, and here it dominates: it is about "
                    + Invariant($"{double.MinNumber(error, offset):G2} for an initial value of size {offset:G6}, ")
                    + Invariant($"from which the solution moves ")
                    + Invariant($"by {changes[p]:G2}. Solve for u - u(0), which starts at 0, or use Fbdf2, or Dg1 on ")
                    + "a graded grid if the source is singular.");
                return;
            }
        }
    }

    // The root mean square.
    private double Size(double[] vector, OrderGroup part) => Math.Sqrt(
        system.SumOverProcesses(TensorPrimitives.SumOfSquares<double>(vector.AsSpan(part.Start, part.Length)))
        / system.SumOverProcesses(part.Length));
}
