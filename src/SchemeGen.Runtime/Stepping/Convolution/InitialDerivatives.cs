using System.Numerics.Tensors;
using SchemeGen.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Stepping;

/// <summary>
/// The loads tau^l G^(l)(t_0), where G is the right-hand side with u held at its baseline. Powers and the caller's
/// own derivatives are exact. The rest comes from the polynomial through points a step apart, of a degree above the
/// scheme's order, so that the error stays below the scheme's own.
/// </summary>
internal sealed class InitialDerivatives
{
    private readonly Run run;
    private readonly GroupMemory[] groups;
    private readonly double[] nodes;
    private readonly Dictionary<int, double[]> loads = [];
    private bool? isUsable;

    /// <summary>The derivatives for one run, each computed when it is first wanted.</summary>
    public InitialDerivatives(Run run, GroupMemory[] groups)
    {
        (this.run, this.groups) = (run, groups);
        var degree = Math.Max(run.Scheme.Order, (int)run.Scheme.OrderAt(groups[0].Derivative.Alpha)) + 1;
        var spacing = Math.Min(1, (double)run.Grid.Steps / degree);
        nodes = [.. Enumerable.Range(0, degree + 1).Select(j => j * spacing)];
    }

    /// <summary>The load for the derivative of a given order, from 0. All are zero where they would do harm.</summary>
    public double[] this[int order] => loads.TryGetValue(order, out var load) ? load : loads[order] = Compute(order);

    /// <summary>G at a time since the start. It may not be finite.</summary>
    public double[] RightSide(double elapsed)
    {
        var load = new double[run.System.Size];
        AddUnseparable(1, elapsed, load);
        foreach (var (forcing, profile) in run.System.SeparableSources)
        {
            TensorPrimitives.MultiplyAdd(profile, forcing.At(run.Grid.Start + elapsed, elapsed), load, load);
        }

        run.System.ClearFixed(load);
        return load;
    }

    private double[] Compute(int order)
    {
        var load = new double[run.System.Size];
        for (var j = 0; j < (order == 0 ? 1 : nodes.Length); j++)
        {
            AddUnseparable(Lagrange.DerivativeAtZero(nodes, j, order), nodes[j] * run.Grid.MeanStep, load);
        }

        foreach (var source in run.System.SeparableSources)
        {
            var factor = source.Forcing.Powers.Sum(power => Of(power, order))
                + source.Forcing.Functions.Sum(term => term.Coefficient * Of(term, order));
            TensorPrimitives.MultiplyAdd(source.Load, factor, load, load);
        }

        run.System.ClearFixed(load);
        if (!Norms.IsFinite(run.System, load))
        {
            throw run.Failure(
                1,
                $"{run.Scheme} needs the right-hand side at the start and just after it, but it is not finite",
                "For a source that is singular at the start, use Glbe or Fbdf22.");
        }

        return (isUsable ??= IsUsable()) ? load : new double[load.Length];
    }

    // The corrections push the first steps past the solution, by up to about the scheme's order times the first move.
    private bool IsUsable()
    {
        var isAveraged = run.Scheme is ConvolutionScheme scheme && scheme.Has(SchemeTraits.Averaged);
        if (!isAveraged && run.System.Reaction == ReactionForm.None)
        {
            return true;
        }

        var shifts = Array.ConvertAll(groups, group => group.Shift);
        var response = new FirstResponse(run.System, shifts, run.Grid.Start, RightSide(0));
        return (!isAveraged || response.BeginsLikePower(run.Grid.MeanStep))
            && response.IsNearlyLinear(run.Scheme.Order - 0.5);
    }

    private void AddUnseparable(double weight, double elapsed, double[] load)
    {
        var (system, t) = (run.System, run.Grid.Start + elapsed);
        var (u, derivative) = (new double[system.Size], new double[system.Size]);
        foreach (var group in groups)
        {
            var (value, slope) = (new Combination(), new Combination());
            group.Baseline.Add(1, elapsed, value);
            group.Baseline.AddDerivative(1, elapsed, slope);
            value.Evaluate(group.Range.Start, u.AsSpan(group.Range.Start, group.Range.Length));
            slope.Evaluate(group.Range.Start, derivative.AsSpan(group.Range.Start, group.Range.Length));
        }

        system.AddMass(-weight, derivative, load);
        system.AddStiffness(-weight, u, load);
        system.AddSource(t, weight, load);
        if (system.Reaction != ReactionForm.None)
        {
            system.AddReaction(t, weight, u, load);
        }
    }

    private double Of(PowerTerm power, int order)
    {
        if (power.Exponent == order)
        {
            return power.Coefficient * Special.Gamma(order + 1) * Math.Pow(run.Grid.MeanStep, order);
        }

        if (power.Exponent < order && power.Exponent % 1 != 0)
        {
            run.Warn(Invariant($"The forcing t^{power.Exponent} is too rough at the start for the corrections of ")
                + $"{run.Scheme}, which loses order. {run.SchemesForSingularSources()}");
        }

        return 0;
    }

    private double Of(FunctionTerm term, int order)
    {
        var (start, tau) = (run.Grid.Start, run.Grid.MeanStep);
        if (order == 0 && Math.Abs(term.Function(start + tau)) < Math.Abs(term.Function(start)) / 100)
        {
            run.Warn($"The forcing dies away within the first step, and {run.Scheme} counts its first value for half of "
                + $"that step. Take more steps. {run.SchemesForSingularSources()}");
        }

        return order == 0 ? term.Function(start)
            : order <= term.Derivatives.Length ? term.Derivatives[order - 1] * Math.Pow(tau, order)
            : nodes.Select((x, j) => Lagrange.DerivativeAtZero(nodes, j, order) * term.Function(start + x * tau)).Sum();
    }
}
