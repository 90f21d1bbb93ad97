using System.Runtime.CompilerServices;
using SchemeGen.Numerics;

namespace SchemeGen.Fem;

/// <summary>
/// The load of a source g(x, t) from loads that were integrated earlier, while g is a combination of what it was then.
/// Many sources are sums of a few products a(t) b(x), though written as one function. Each call samples g at one
/// quadrature point of every cell, its <em>probe</em>, and integrates in full unless the earlier samples span those
/// values to rounding. Now and then it integrates anyway, and gives up if the two loads differ.
/// </summary>
internal sealed class KnownLoads
{
    private const int MostKnown = 8, LeastCells = 2000, LeastPoints = 4, CallsBetweenAudits = 64;

    // Relative to the values at the probes, and to the load.
    private const double Spanned = 1e-13, Agreed = 1e-9;

    private readonly UserFunction function;
    private readonly LoadIntegrator integrator;
    private readonly LagrangeSpace space;
    private readonly Team team;
    private readonly Point[] rule;
    private readonly Combination ofValues = new(), ofLoads = new();

    // Orthonormal values at the probes, each with its load. The first so many are in use.
    private readonly List<(double[] Values, double[] Load)> known = [];
    private Point[] probes = [];
    private double[] values = [], load = [], guess = [];
    private int count, calls, hits, unaudited;
    private bool hasGivenUp;

    private KnownLoads(UserFunction function, LagrangeSpace space, Point[] rule, Team team)
    {
        (this.function, this.space, this.team, integrator) = (function, space, team, new(space, null, null, team));
        this.rule = rule;
    }

    /// <summary>What an audit has found that the probes had missed, and that earlier loads may lack.</summary>
    public Doubt Missed { get; private set; }

    /// <summary>The known loads of a function under the default rule, or null if they could not save much.</summary>
    public static KnownLoads? For(UserFunction function, LagrangeSpace space, Team team)
    {
        var rule = QuadratureRule.On(space.Mesh.Reference, LoadIntegrator.DefaultDegree(space)).Points;
        return space.Mesh is { Dimension: > 1, CellCount: >= LeastCells } && rule.Length >= LeastPoints
            ? new(function, space, rule, team)
            : null;
    }

    /// <summary>target[i] += scale (g(t), phi_i).</summary>
    public void Add(double t, double scale, double[] target)
    {
        hasGivenUp = hasGivenUp || (probes.Length == 0 && !TryPlaceProbes());
        if (hasGivenUp || Sample(t) is not { } squares)
        {
            integrator.Add(function, t, scale, target);
            return;
        }

        ofLoads.Clear();
        var rest = RemoveKnown();
        var isSpanned = rest <= Spanned * Spanned * squares;
        if (isSpanned && ++calls % CallsBetweenAudits != 0 && !int.IsPow2(calls))
        {
            (hits, unaudited) = (hits + 1, unaudited + 1);
            ofLoads.Evaluate(team, load);
            team.Add(scale, load, target);
            return;
        }

        team.Clear(load);
        integrator.Add(function, t, 1, load);
        team.Add(scale, load, target);
        if (isSpanned)
        {
            Audit();
        }
        else if (count < MostKnown)
        {
            Learn();
        }
        else
        {
            (hasGivenUp, count, hits) = (hits < MostKnown, 0, 0);
        }
    }

    // This waits for the first call, so that it takes no memory that the run needs.
    private bool TryPlaceProbes()
    {
        var (cells, nodes) = (space.Mesh.CellCount, space.NodeCount);
        if (!MemoryBudget.Fits(MemoryBudget.AlwaysFits / sizeof(double) + (MostKnown + 4.0) * (cells + nodes)))
        {
            return false;
        }

        (probes, values, load, guess) = (new Point[cells], new double[cells], new double[nodes], new double[nodes]);
        team.For(cells, Vectors.Grain, PlaceProbes);
        return true;
    }

    // The points vary from cell to cell without a period, so that a thin streak meets some.
    [MethodImpl(Compile.Kernel)]
    private void PlaceProbes(int start, int end, int worker)
    {
        for (var cell = start; cell < end; cell++)
        {
            var hash = (uint)cell * 2654435769;
            probes[cell] = space.Mesh.MapOf(cell).At(rule[(long)hash * rule.Length >> 32]);
        }
    }

    // The sum of the squares of the values, unless that has left the range of a double.
    private double? Sample(double t)
    {
        team.For(values.Length, Vectors.Grain, new SampleJob(this, t));
        var squares = team.Dot(values, values);
        return squares is > 1e-250 and < 1e250 || !values.AsSpan().ContainsAnyExcept(0) ? squares : null;
    }

    // Takes the known part out of the values, adds its load to a combination, and returns the squares of the rest.
    private double RemoveKnown()
    {
        ofValues.Clear();
        ofValues.Add(1, values);
        for (var k = 0; k < count; k++)
        {
            var share = team.Dot(values, known[k].Values);
            ofValues.Add(-share, known[k].Values);
            ofLoads.Add(share, known[k].Load);
        }

        ofValues.Evaluate(team, values);
        return team.Dot(values, values);
    }

    private void Learn()
    {
        // The rest may be little more than rounding, and needs a second pass to be orthogonal.
        var factor = 1 / Math.Sqrt(RemoveKnown());
        if (known.Count == count)
        {
            known.Add((new double[values.Length], new double[load.Length]));
        }

        ofLoads.Evaluate(team, guess);
        team.Combine(factor, values, 0, values, known[count].Values);
        team.Combine(factor, load, -factor, guess, known[count++].Load);
    }

    private void Audit()
    {
        ofLoads.Evaluate(team, guess);
        team.Combine(1, load, -1, guess, guess);
        hasGivenUp = !(team.Dot(guess, guess) <= Agreed * Agreed * team.Dot(load, load));
        if (hasGivenUp && unaudited > 0)
        {
            var worst = Array.IndexOf(guess, guess.MaxBy(Math.Abs));
            Missed = new(guess.Sum(Math.Abs), load.Sum(Math.Abs), space.NodePoints[worst]);
        }

        unaudited = 0;
    }

    private readonly struct SampleJob(KnownLoads loads, double t) : IRangeJob
    {
        public void Run(int start, int end, int worker) =>
            loads.function.Sample(loads.probes.AsSpan(start..end), t, loads.values.AsSpan(start..end));
    }
}
