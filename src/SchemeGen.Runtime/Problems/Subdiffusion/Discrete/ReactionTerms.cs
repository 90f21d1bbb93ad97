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

/// <summary>A reaction integrated by quadrature: R_i = (f(u), phi_i), and J_ij = (f'(u) phi_j, phi_i).</summary>
internal sealed class IntegratedReaction
{
    private readonly CellIntegrator integrator;
    private readonly Action<CellBatch> values, slopes;
    private readonly SparseMatrix pattern;
    private readonly Lock gate = new();
    private SparseMatrix? jacobian;

    // The call in progress.
    private double time, size;
    private double[] state = [];

    public IntegratedReaction(Reaction reaction, Quadrature? quadrature, SpatialOperator spatial, Team team)
    {
        var degree = quadrature?.Degree ?? LoadIntegrator.DefaultDegree(spatial.Space);
        integrator = new(spatial.Space, QuadratureRule.On(spatial.Space.Mesh.Reference, degree), team);
        pattern = spatial.Pencil.Mass;
        values = batch =>
        {
            batch.Interpolate(state, batch.Scratch);
            reaction.Values(time, reaction.DependsOnPosition ? batch.Locate() : [], batch.Scratch, batch.Values);
        };
        slopes = batch =>
        {
            batch.Interpolate(state, batch.Scratch);
            reaction.Slopes(time, reaction.DependsOnPosition ? batch.Locate() : [], batch.Scratch, size, batch.Values);
            var steepest = GrowthTest.Steepest(batch.Values);
            lock (gate)
            {
                Steepest = Math.Max(Steepest, steepest);
            }
        };
    }

    /// <summary>The <see cref="GrowthTest.Steepest"/> of the slopes in the last Jacobian.</summary>
    public double Steepest { get; private set; }

    /// <summary>load += scale R(t, u).</summary>
    public void Add(double t, double scale, double[] u, double[] load)
    {
        (time, state) = (t, u);
        integrator.AddLoad(values, scale, load);
    }

    /// <summary>
    /// J at (t, u), on the pattern of M, in a matrix that the next call overwrites, for a field whose largest value has
    /// a given size.
    /// </summary>
    public SparseMatrix Jacobian(double t, double[] u, double largest)
    {
        (time, state, size, Steepest) = (t, u, largest, 0);
        jacobian ??= Sparsity.Zeros(pattern);
        Array.Clear(jacobian.Values);
        integrator.AddMatrix(slopes, jacobian);
        return jacobian;
    }
}
