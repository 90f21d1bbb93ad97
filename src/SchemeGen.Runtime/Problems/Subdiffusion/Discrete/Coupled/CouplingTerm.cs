using System.Runtime.CompilerServices;
using SchemeGen.Fem;
using SchemeGen.Linear;
using SchemeGen.Numerics;

namespace SchemeGen.Problems;

/// <summary>
/// The loads (f_s(u), phi_i) of a coupling and their derivatives, on a wide vector for each species. The derivative of
/// f_s by u_r has the number s n + r, for n species.
/// </summary>
internal sealed class CouplingTerm
{
    private readonly Coupling coupling;
    private readonly SpatialOperator[] species;
    private readonly Team team;
    private readonly int n;

    // Null if f is interpolated at the nodes.
    private readonly CellIntegrator? integrator;
    private readonly Action<CellBatch, int> addBatch;

    // By worker, then by species or derivative, then by point and lane.
    private readonly double[][][] inputs, outputs;
    private double[][]? nodalValues, nodalSlopes;

    // The call in progress. It takes derivatives if it knows the size of each species.
    private double time, scale;
    private double[][] states = [], loads = [];
    private double[]? sizes;
    private SparseMatrix[] blocks = [];

    public CouplingTerm(Coupling coupling, Quadrature? quadrature, SpatialOperator[] species, Team team)
    {
        (this.coupling, this.species, this.team, n, addBatch) = (coupling, species, team, species.Length, AddBatch);
        var rule = QuadratureRule.On(Space.Mesh.Reference, quadrature?.Degree ?? LoadIntegrator.DefaultDegree(Space));
        integrator = quadrature == Quadrature.AtNodes ? null : new(Space, rule, team);
        var length = integrator is null ? 0 : rule.Count * Table.Lanes;
        inputs = [.. Enumerable.Range(0, team.Threads).Select(_ => Vectors(n, length))];
        outputs = [.. inputs.Select(_ => Vectors(n * n, length))];
    }

    private LagrangeSpace Space => species[0].Space;

    /// <summary>Some vectors of zeros.</summary>
    public static double[][] Vectors(int count, int length) =>
        [.. Enumerable.Range(0, count).Select(_ => new double[length])];

    /// <summary>loads[s] += scale (f_s(t, u), phi_i).</summary>
    public void Add(double t, double scale, double[][] u, double[][] loads)
    {
        (time, this.scale, states, this.loads, sizes) = (t, scale, u, loads, null);
        if (integrator is not null)
        {
            integrator.Visit(addBatch);
            return;
        }

        team.For(Space.NodeCount, 1024, new NodalJob(this, nodalValues ??= Vectors(n, Space.NodeCount)));
        for (var s = 0; s < n; s++)
        {
            species[s].PlainMass.AddProduct(scale, nodalValues[s], loads[s], team);
        }
    }

    /// <summary>The derivatives at the nodes, for species of given sizes, until the next call.</summary>
    public double[][] SlopesAtNodes(double t, double[][] u, double[] largest)
    {
        (time, states, sizes) = (t, u, largest);
        team.For(Space.NodeCount, 512, new NodalJob(this, nodalSlopes ??= Vectors(n * n, Space.NodeCount)));
        return nodalSlopes;
    }

    /// <summary>Adds the derivatives of the loads, for the arguments of the last <see cref="SlopesAtNodes"/>.</summary>
    public void AddDerivatives(double t, double[][] u, double[] largest, SparseMatrix[] blocks)
    {
        (time, states, sizes, this.blocks) = (t, u, largest, blocks);
        integrator?.Visit(addBatch);
        for (var k = 0; k < blocks.Length && integrator is null; k++)
        {
            blocks[k].AddScaledColumns(species[k / n].PlainMass, nodalSlopes![k]);
        }
    }

    private void AddBatch(CellBatch batch, int worker)
    {
        var (u, f, points) = (inputs[worker], outputs[worker], batch.Locate());
        for (var s = 0; s < n; s++)
        {
            batch.Interpolate(states[s], u[s]);
        }

        for (var first = 0; first < points.Length; first += Table.Lanes)
        {
            Evaluate(points, u, f, first, first + batch.Count);
        }

        for (var k = 0; k < (sizes is null ? n : n * n); k++)
        {
            f[k].CopyTo(batch.Values);
            if (sizes is null)
            {
                integrator!.AddToLoad(batch, scale, loads[k]);
            }
            else if (batch.Values.ContainsAnyExcept(0))
            {
                integrator!.AddToMatrix(batch, blocks[k]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(Point[] points, double[][] u, double[][] results, int start, int end)
    {
        Span<double> state = stackalloc double[n], f = stackalloc double[3 * n];
        for (var i = start; i < end; i++)
        {
            for (var s = 0; s < state.Length; s++)
            {
                state[s] = u[s][i];
            }

            Call(points[i], state, f[..n]);
            for (var s = 0; s < state.Length; s++)
            {
                if (sizes is null)
                {
                    results[s][i] = f[s];
                }
                else
                {
                    Differentiate(points[i], state, s, f, results, i);
                }
            }
        }
    }

    // A slope that is not finite is of no use to Newton's method, which goes on without it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate(Point p, Span<double> state, int r, Span<double> f, double[][] slopes, int i)
    {
        var at = state[r];
        var h = 1e-6 * (Math.Abs(at) + sizes![r] / 100);
        Span<double> above = f.Slice(n, n), below = f[(2 * n)..];
        state[r] = at + h;
        Call(p, state, above);
        state[r] = at - h;
        Call(p, state, below);
        state[r] = at;
        for (var s = 0; s < n; s++)
        {
            var slope = DifferenceQuotient.Of(above[s], f[s], below[s], h);
            slopes[s * n + r][i] = double.IsFinite(slope) ? slope : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Call(Point p, ReadOnlySpan<double> u, Span<double> f)
    {
        for (var s = 0; s < f.Length; s++)
        {
            f[s] = 0;
        }

        coupling(p, time, u, f);
    }

    private readonly struct NodalJob(CouplingTerm term, double[][] results) : IRangeJob
    {
        private readonly Point[] points = term.Space.NodePoints;

        public void Run(int start, int end, int worker) => term.Evaluate(points, term.states, results, start, end);
    }
}
