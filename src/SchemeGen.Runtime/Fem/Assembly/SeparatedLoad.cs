using System.Reflection;
using System.Reflection.Metadata;
using System.Runtime.CompilerServices;
using SchemeGen.Numerics;
using Part = System.Func<object?, SchemeGen.Fem.Point, double, double>;

namespace SchemeGen.Fem;

/// <summary>
/// The load of a source g(p, t) whose formula is a sum of products a(t) b(p). Each b is integrated once, by the rule
/// that g would have on each step, so the load is the same to rounding.
/// </summary>
internal sealed class SeparatedLoad
{
    // Products that are this much larger than their sum have lost too many digits, as (x - t)^2 may when expanded.
    private const double MostCancellation = 1e3;

    private static readonly ConditionalWeakTable<MethodInfo, Parts> Known = [];

    private readonly object? target;
    private readonly Parts parts;
    private readonly Team team;
    private readonly Combination sum = new();
    private readonly double[][] loads;
    private readonly double[] sizes, variables, total;

    private SeparatedLoad(object? target, Parts parts, double[][] loads, Team team)
    {
        (this.target, this.parts, this.loads, this.team) = (target, parts, loads, team);
        sizes = Array.ConvertAll(loads, load => team.Largest(load, 0, load.Length));
        variables = Array.ConvertAll(parts.Variables, read => read(target, default, 0));
        total = new double[loads[0].Length];
    }

    /// <summary>The separated load of a function, or null if its formula cannot be read or has no such form.</summary>
    /// <param name="g">The function.</param>
    /// <param name="integrate">Gives the load of a function of the point.</param>
    /// <param name="team">The threads.</param>
    public static SeparatedLoad? Of(
        Func<Point, double, double> g, Func<Func<Point, double>, double[]> integrate, Team team)
    {
        if (!LoopEmitter.Serves(g) || Known.GetValue(g.Method, Compile) is not { OfPlace.Length: > 0 } parts)
        {
            return null;
        }

        try
        {
            var loads = Array.ConvertAll(parts.OfPlace, b => integrate(p => b(g.Target, p, 0)));
            return new(g.Target, parts, loads, team);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A factor is not defined everywhere, or not yet. If that is a fault of g, the first step will say so.
            return null;
        }
    }

    /// <summary>
    /// load += scale (g(t), phi_i). Returns false, and adds nothing, if the sum would be inaccurate or not finite, or
    /// while a variable in some b has another value than at first.
    /// </summary>
    public bool TryAdd(double t, double scale, double[] load)
    {
        for (var k = 0; k < variables.Length; k++)
        {
            if (parts.Variables[k](target, default, t) != variables[k])
            {
                return false;
            }
        }

        var bound = 0.0;
        sum.Clear();
        for (var k = 0; k < loads.Length; k++)
        {
            var factor = parts.OfTime[k](target, default, t);
            sum.Add(factor, loads[k]);
            bound += Math.Abs(factor) * sizes[k];
        }

        sum.Evaluate(team, total);
        if (!double.IsFinite(bound)
            || (loads.Length > 1 && bound > MostCancellation * team.Largest(total, 0, total.Length)))
        {
            return false;
        }

        team.Add(scale, total, load);
        return true;
    }

    private static Parts Compile(MethodInfo method)
    {
        var products = (FormulaReader.Read(method) is { } formula ? Separation.Of(formula) : null) ?? [];
        var variables = products.SelectMany(product => product.OfPlace?.Parts ?? []).OfType<Formula.Variable>()
            .Select(variable => new Formula.Operation(ILOpCode.Conv_r8, variable));
        return new(
            Array.ConvertAll(products, product => Of(product.OfTime)),
            Array.ConvertAll(products, product => Of(product.OfPlace)),
            [.. variables.Select(Of)]);

        static Part Of(Formula? part) => part is null ? (_, _, _) => 1 : FormulaEmitter.Compile(part);
    }

    // The factors of each product, and the variables on which those of the place depend.
    private sealed record Parts(Part[] OfTime, Part[] OfPlace, Part[] Variables);
}
