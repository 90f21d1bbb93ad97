using SchemeGen.Fem;
using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Problems;

/// <summary>A reaction interpolated at the nodes: R = M f, and J = M diag(f').</summary>
internal sealed class NodalReaction(Reaction reaction, Func<Point[]> nodes, Team team)
{
    private readonly Point[]? points = reaction.DependsOnPosition ? nodes() : null;
    private double[]? values;

    /// <summary>f, or f', at the nodes from <paramref name="first"/> on.</summary>
    public void Apply(bool derivative, double t, int first, ReadOnlySpan<double> u, Span<double> result) =>
        reaction.Apply(derivative, t, points is null ? [] : points.AsSpan(first, u.Length), u, result[..u.Length]);

    /// <summary>f, or f', at all nodes, in an array that the next call overwrites.</summary>
    public double[] AtAllNodes(bool derivative, double t, double[] u)
    {
        team.For(u.Length, 2048, new Job(this, derivative, t, u, values ??= new double[u.Length]));
        return values;
    }

    private readonly struct Job(NodalReaction term, bool derivative, double t, double[] u, double[] values) : IRangeJob
    {
        public void Run(int start, int end, int worker) =>
            term.Apply(derivative, t, start, u.AsSpan(start..end), values.AsSpan(start));
    }
}

/// <summary>A reaction integrated by quadrature: R_i = (f(u), phi_i), and J_ij = (f'(u) phi_j, phi_i).</summary>
internal sealed class IntegratedReaction
{
    private readonly CellIntegrator integrator;
    private readonly Action<CellBatch> integrand;
    private readonly SparseMatrix pattern;
    private SparseMatrix? jacobian;

    // The call in progress.
    private bool derivative;
    private double time;
    private double[] state = [];

    public IntegratedReaction(Reaction reaction, Quadrature? quadrature, SpatialOperator spatial, Team team)
    {
        var degree = quadrature?.Degree ?? LoadIntegrator.DefaultDegree(spatial.Space);
        integrator = new(spatial.Space, QuadratureRule.On(spatial.Space.Mesh.Reference, degree), team);
        pattern = spatial.Pencil.Mass;
        integrand = batch =>
        {
            batch.Interpolate(state, batch.Scratch);
            reaction.Apply(
                derivative, time, reaction.DependsOnPosition ? batch.Locate() : [], batch.Scratch, batch.Values);
        };
    }

    /// <summary>load += scale R(t, u).</summary>
    public void Add(double t, double scale, double[] u, double[] load)
    {
        (derivative, time, state) = (false, t, u);
        integrator.AddLoad(integrand, scale, load);
    }

    /// <summary>J at (t, u), on the pattern of M, in a matrix that the next call overwrites.</summary>
    public SparseMatrix Jacobian(double t, double[] u)
    {
        (derivative, time, state) = (true, t, u);
        jacobian ??= Sparsity.Zeros(pattern);
        Array.Clear(jacobian.Values);
        integrator.AddMatrix(integrand, jacobian);
        return jacobian;
    }
}
