using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Stepping;

namespace SchemeGen.Problems;

/// <summary>
/// Collects the evidence that a mesh has missed some of a problem's data, and weighs it when the run is over. Processes
/// that share a run make the same calls, and the evidence of all counts together.
/// </summary>
/// <param name="space">The space that this process assembles.</param>
/// <param name="team">The threads.</param>
internal sealed class LostData(LagrangeSpace space, Team team)
{
    // The share of an integral that may be in doubt.
    private const double Tolerated = 0.005;

    // A spot is unresolved if its radius is below this many spacings of the samples.
    private const double LeastRadius = 0.6;

    private const string Refine = "Refine the mesh there";

    private readonly List<Action<Verdict>> checks = [];

    /// <summary>Notes what adaptive integration has left in doubt. The doubt is read when the run is over.</summary>
    public void Note(string name, Func<Doubt> doubt) => checks.Add(verdict => verdict.Weigh(
        doubt(),
        $"The adaptive integration of {name} did not converge",
        $"It has a strong pole, or features that are thin or many. {Refine}."));

    /// <summary>Notes what one adaptive integration has left in doubt.</summary>
    public void Note(string name, Doubt doubt) => Note(name, () => doubt);

    /// <summary>Notes that a vector was made from a function that would not be given if it were zero.</summary>
    public void ExpectValues(string name, Facet[]? facets, double[] vector)
    {
        var (isApplied, hasValues) = (IsSampled(facets) && facets is not [], HasValues(vector));
        checks.Add(verdict => verdict.RequireValues(name, isApplied, hasValues));
    }

    /// <summary>Looks for features that u, a function's values at the free nodes, misses or exaggerates.</summary>
    public void CheckInterpolated(string name, UserFunction function, double[] u, bool[] isFixed)
    {
        var doubt = IsFinerThanSearch(space.Degree) ? default : SearchBetweenNodes(function, u, isFixed);
        checks.Add(verdict => verdict.WeighUnresolved(name, doubt, "set InitialProjection = Projection.L2"));
    }

    /// <summary>Looks for features of a function of space that a fixed quadrature cannot resolve.</summary>
    public void CheckSampled(string name, UserFunction function, Facet[]? facets, Quadrature quadrature)
    {
        var doubt = Search(function, facets, quadrature, 0, 0);
        checks.Add(verdict => verdict.WeighUnresolved(name, doubt, "leave SourceQuadrature unset"));
    }

    /// <summary>The same, at a few times of the run, for a function that is integrated on each step.</summary>
    /// <param name="name">What a warning calls the function.</param>
    /// <param name="function">The function.</param>
    /// <param name="facets">The facets, or null for the domain.</param>
    /// <param name="quadrature">How it is integrated.</param>
    /// <param name="addLoad">Adds its load at a time to a vector.</param>
    /// <param name="hasHadValues">Whether a step of this process has had a load from it.</param>
    public void CheckMoving(
        string name,
        UserFunction function,
        Facet[]? facets,
        Quadrature? quadrature,
        Action<double, double[]> addLoad,
        Func<bool> hasHadValues)
    {
        if (!IsSampled(facets))
        {
            return;
        }

        checks.Add(verdict =>
        {
            var (grid, last, load) = (verdict.Grid, verdict.Steps, new double[space.NodeCount]);
            var active = CoarseToFine(last).FirstOrDefault(n =>
            {
                addLoad(grid[n], load);
                return verdict.OnAnyProcess(HasValues(load));
            });
            int[] steps = [active, 1, (last + 1) / 2, last];
            var isResolved = steps.Where(n => n > 0).Distinct().Index().All(step => verdict.WeighUnresolved(
                name,
                Search(function, facets, quadrature, grid[step.Item], step.Index),
                "give it as Source.Separable, whose profile is searched and integrated adaptively"));
            var isApplied = isResolved && last == grid.Steps && facets is not [];
            verdict.RequireValues(name, isApplied, active > 0 || hasHadValues());
        });
    }

    /// <summary>Gives the warnings for a run that has taken so many steps.</summary>
    public void Warn(TimeGrid grid, int steps, Func<double, double> sumOverProcesses, Action<string> warn) =>
        checks.ForEach(check => check(new(grid, steps, sumOverProcesses, warn)));

    private static bool HasValues(double[] vector) => Array.Exists(vector, value => value != 0);

    // Every step from 1 to the last, in an order that soon meets a pulse.
    private static IEnumerable<int> CoarseToFine(int last)
    {
        for (var stride = 1L << 30; stride > 0; stride /= 2)
        {
            for (var n = stride; n <= last; n += 2 * stride)
            {
                yield return (int)n;
            }
        }
    }

    private static int[] Extremes(double[] u, bool[] isFixed)
    {
        var (least, greatest) = (-1, -1);
        for (var node = 0; node < u.Length; node++)
        {
            if (!isFixed[node])
            {
                least = least < 0 || u[node] < u[least] ? node : least;
                greatest = greatest < 0 || u[node] > u[greatest] ? node : greatest;
            }
        }

        return least < 0 || u[least] == u[greatest] ? [] : [least, greatest];
    }

    // A sample that hits a spot gives it the mass of all the space between the samples.
    private static Doubt Unresolved(SpotSearch search, int samplesAlongEdge, int dimension)
    {
        var (spots, error, where) = search.Find(samplesAlongEdge);
        foreach (var spot in spots.Where(spot => spot.Share * samplesAlongEdge < LeastRadius))
        {
            var mass = spot.Mass / (spot.IsAtSample ? Math.Pow(1.5 * spot.Share * samplesAlongEdge, dimension) : 1);
            (error, where) = (error + mass, mass > error ? spot.Centre : where);
        }

        return new(error, search.Variation, where);
    }

    // The facets of an interval are points, where nothing can be missed.
    private bool IsSampled(Facet[]? facets) => facets is null || space.Mesh.Dimension > 1;

    // A search with fewer points than the run's own samples could find what those miss only by luck.
    private bool IsFinerThanSearch(int samplesAlongEdge) =>
        space.Mesh.CellCount * Math.Pow(samplesAlongEdge, space.Mesh.Dimension)
        >= 2 * SpotSearch.PointsIn(space.Mesh.Dimension);

    private Doubt SearchBetweenNodes(UserFunction function, double[] u, bool[] isFixed)
    {
        var search = new SpotSearch(new(space, null), function, 0, team);
        search.Everywhere(SearchEffort.Usual);
        foreach (var node in Extremes(u, isFixed))
        {
            var cell = space.Numbering.CellNodes.AsSpan().IndexOf(node) / space.Element.Count;
            search.Suspect(cell, space.NodePoints[node]);
        }

        return Unresolved(search, space.Degree, space.Mesh.Dimension);
    }

    private Doubt Search(UserFunction function, Facet[]? facets, Quadrature? quadrature, double t, int round)
    {
        var samples = Math.Max(1, quadrature?.Degree / 2 ?? space.Degree);
        if (!IsSampled(facets) || (facets is null && IsFinerThanSearch(samples)))
        {
            return default;
        }

        var domain = new IntegrationDomain(space, facets);
        var search = new SpotSearch(domain, function, t, team);
        search.Everywhere(SearchEffort.Usual, round);
        return Unresolved(search, samples, domain.Shape.Dimension);
    }

    private sealed record Verdict(TimeGrid Grid, int Steps, Func<double, double> Sum, Action<string> Warn)
    {
        public bool OnAnyProcess(bool holds) => Sum(holds ? 1 : 0) > 0;

        // Returns whether the doubt is small.
        public bool Weigh(Doubt doubt, string cause, string advice)
        {
            var (error, magnitude) = (Sum(doubt.Error), Sum(doubt.Magnitude));
            if (!(error > Tolerated * magnitude))
            {
                return true;
            }

            var (x, y, z) = doubt.Where;
            var place = doubt.Error > 0 ? Invariant($"near ({x:G4}, {y:G4}, {z:G4})") : "in another process's cells";
            var percent = 100 * error / (error + magnitude);
            Warn(Invariant($"{cause} {place}, so about {percent:0.#}% of it is in doubt. {advice}"));
            return false;
        }

        public bool WeighUnresolved(string name, Doubt doubt, string wayOut) =>
            Weigh(doubt, $"The mesh is too coarse for a feature of {name}", $"{Refine}, or {wayOut}.");

        public void RequireValues(string name, bool isApplied, bool hasValues)
        {
            if (OnAnyProcess(isApplied) & !OnAnyProcess(hasValues))
            {
                Warn($"The run saw no value of {name} but 0. If it has a feature smaller than a cell, refine the mesh "
                    + "there; if it is meant to be 0, leave it out.");
            }
        }
    }
}
