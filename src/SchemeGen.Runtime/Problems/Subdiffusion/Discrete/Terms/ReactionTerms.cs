using SchemeGen.Fem;
using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Problems;

/// <summary>A reaction interpolated at the nodes: R = M f, and J = M diag(f').</summary>
internal sealed class NodalReaction(Reaction reaction, Func<Point[]> nodes, Team team)
{
    private readonly Point[]? points = reaction.DependsOnPosition ? nodes() : null;
    private double[]? values;

    /// <summary>f at the nodes from <paramref name="first"/> on.</summary>
    public void Evaluate(double t, int first, ReadOnlySpan<double> u, Span<double> result) =>
        reaction.Values(t, Points(first, u.Length), u, result[..u.Length]);

    /// <summary>f at all nodes, in an array that the next call overwrites.</summary>
    public double[] Values(double t, double[] u) => AtAllNodes(t, u, largest: null);

    /// <summary>f' at all nodes, in that same array, for a field whose largest value has a given size.</summary>
    public double[] Slopes(double t, double[] u, double largest) => AtAllNodes(t, u, largest);

    private double[] AtAllNodes(double t, double[] u, double? largest)
    {
        reaction.Expect(values is null ? u.Length : 0);
        team.For(u.Length, 2048, new Job(this, t, u, largest, values ??= new double[u.Length]));
        return values;
    }

    private ReadOnlySpan<Point> Points(int first, int count) => points is null ? [] : points.AsSpan(first, count);

    private void Differentiate(double t, int first, ReadOnlySpan<double> u, double largest, Span<double> result) =>
        reaction.Slopes(t, Points(first, u.Length), u, largest, result[..u.Length]);

    private readonly struct Job(NodalReaction term, double t, double[] u, double? largest, double[] values) : IRangeJob
    {
        public void Run(int start, int end, int worker)
        {
            if (largest is { } size)
            {
                term.Differentiate(t, start, u.AsSpan(start..end), size, values.AsSpan(start));
            }
            else
            {
                term.Evaluate(t, start, u.AsSpan(start..end), values.AsSpan(start));
            }
        }
    }
}

/// <summary>The same beside other terms, or with a storage, so that the matrix is not M.</summary>
internal sealed class InterpolatedReaction(Reaction reaction, SpatialOperator spatial, Team team) : ILoadTerm
{
    private readonly NodalReaction nodal = new(reaction, () => spatial.Space.NodePoints, team);

    public bool IsSymmetric => false;

    public void Add(double t, double scale, double[] u, double[] load) =>
        spatial.PlainMass.AddProduct(scale, nodal.Values(t, u), load, team);

    public double AddDerivative(double t, double[] u, double largest, SparseMatrix matrix)
    {
        // Values that never change need no slope, and theirs may be infinite.
        var slopes = nodal.Slopes(t, u, largest);
        for (var node = 0; node < slopes.Length && !spatial.Boundary.Moves; node++)
        {
            slopes[node] = spatial.Boundary.Fixed[node] ? 0 : slopes[node];
        }

        matrix.AddScaledColumns(spatial.PlainMass, slopes);
        return GrowthTest.Steepest(slopes);
    }
}

/// <summary>A reaction integrated by quadrature: R_i = (f(u), phi_i), and J_ij = (f'(u) phi_j, phi_i).</summary>
internal sealed class IntegratedReaction : ILoadTerm
{
    private readonly CellIntegrator integrator;
    private readonly Action<CellBatch> values, slopes;
    private readonly Lock gate = new();

    // The call in progress.
    private double time, size, steepest;
    private double[] state = [];

    public IntegratedReaction(Reaction reaction, Quadrature? quadrature, LagrangeSpace space, Team team)
    {
        var degree = quadrature?.Degree ?? LoadIntegrator.DefaultDegree(space);
        var rule = QuadratureRule.On(space.Mesh.Reference, degree);
        integrator = new(space, rule, team);
        reaction.Expect((double)space.Mesh.CellCount * rule.Count);
        values = batch =>
        {
            batch.Interpolate(state, batch.Scratch);
            reaction.Values(time, reaction.DependsOnPosition ? batch.Locate() : [], batch.Scratch, batch.Values);
        };
        slopes = batch =>
        {
            batch.Interpolate(state, batch.Scratch);
            reaction.Slopes(time, reaction.DependsOnPosition ? batch.Locate() : [], batch.Scratch, size, batch.Values);
            var own = GrowthTest.Steepest(batch.Values);
            lock (gate)
            {
                steepest = Math.Max(steepest, own);
            }
        };
    }

    public bool IsSymmetric => true;

    public void Add(double t, double scale, double[] u, double[] load)
    {
        (time, state) = (t, u);
        integrator.AddLoad(values, scale, load);
    }

    public double AddDerivative(double t, double[] u, double largest, SparseMatrix matrix)
    {
        (time, state, size, steepest) = (t, u, largest, 0);
        integrator.AddMatrix(slopes, matrix);
        return steepest;
    }
}
