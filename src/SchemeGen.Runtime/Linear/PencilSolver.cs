using System.Numerics.Tensors;
using SchemeGen.Numerics;

namespace SchemeGen.Linear;

/// <summary>Products and solves with the matrices shift M + K - J of one <see cref="Pencil"/>, for one run.</summary>
internal sealed class PencilSolver
{
    private readonly Pencil pencil;
    private double[]? jacobian;

    private PencilSolver(Pencil pencil, LinearSolver choice, Team team) =>
        (this.pencil, Name, GuessDegree) = (pencil, "BiCGStab", choice.Schedule is null && team.Threads > 0 ? 2 : 1);

    /// <summary>The method in words.</summary>
    public string Name { get; }

    /// <summary>The degree of the extrapolation in time that makes the best guess.</summary>
    public int GuessDegree { get; }

    /// <summary>The cycles or iterations taken so far.</summary>
    public long Iterations { get; private set; }

    /// <summary>A solver for one run. It is not safe for use by several threads at once.</summary>
    public static PencilSolver Create(Pencil pencil, LinearSolver choice, Team team) => new(pencil, choice, team);

    /// <summary>
    /// Solves (shift M + K) u = load once, to rounding, at the free unknowns; u holds the fixed values and a guess.
    /// An L2 projection passes K = M and shift 0, a Ritz projection shift 0.
    /// </summary>
    public static void SolveOnce(Pencil pencil, double shift, double[] load, double[] u, Team team) =>
        Create(pencil, LinearSolver.Automatic, team).Solve(shift, new(SolvePurpose.Accurate, false, 1, 0), null, load, u);

    /// <summary>load += scale M u.</summary>
    public void AddMass(double scale, double[] u, double[] load) => Add(pencil.Mass.Values, scale, u, load);

    /// <summary>load += scale K u.</summary>
    public void AddStiffness(double scale, double[] u, double[] load) => Add(pencil.Stiffness.Values, scale, u, load);

    /// <summary>load += scale J u.</summary>
    public void AddJacobian(double scale, double[] u, double[] load) => Add(jacobian!, scale, u, load);

    /// <summary>Makes J the symmetric matrix with these values on M's pattern. The values are copied.</summary>
    public void SetJacobian(ReadOnlySpan<double> values) => jacobian = values.ToArray();

    /// <summary>Makes J = M diag(derivatives). The values are copied.</summary>
    public void SetNodalJacobian(ReadOnlySpan<double> derivatives)
    {
        jacobian ??= new double[pencil.Mass.Values.Length];
        for (var k = 0; k < jacobian.Length; k++)
        {
            jacobian[k] = pencil.Mass.Values[k] * derivatives[pencil.Mass.Columns[k]];
        }
    }

    /// <summary>Solves (shift M + K) u = M nodal + load at the free unknowns, with -J if the request says so.</summary>
    public void Solve(double shift, in SolveRequest request, double[]? nodal, double[]? load, double[] u)
    {
        var n = u.Length;
        var a = (double[])pencil.Stiffness.Values.Clone();
        TensorPrimitives.MultiplyAdd(pencil.Mass.Values, shift, a, a);
        if (request.WithJacobian)
        {
            TensorPrimitives.Subtract(a, jacobian!, a);
        }

        if (request.Purpose == SolvePurpose.Precondition)
        {
            Array.Clear(u);
        }

        var r = (double[]?)load?.Clone() ?? new double[n];
        if (nodal is not null)
        {
            AddMass(1, nodal, r);
        }

        Add(a, -1, u, r);
        ClearFixed(r);
        double[] shadow = [.. r], p = [.. r], v = new double[n], t = new double[n];
        var goal = 1e-12 * TensorPrimitives.Norm<double>(r);
        for (var i = 0; !(TensorPrimitives.Norm<double>(r) <= goal); i++, Iterations++)
        {
            if (i > 10 * n + 100)
            {
                throw new ConvergenceException("The linear solver did not converge.");
            }

            var rho = TensorPrimitives.Dot<double>(shadow, r);
            Apply(a, p, v);
            var alpha = rho / TensorPrimitives.Dot<double>(shadow, v);
            TensorPrimitives.MultiplyAdd(v, -alpha, r, r);
            TensorPrimitives.MultiplyAdd(p, alpha, u, u);
            if (TensorPrimitives.Norm<double>(r) <= goal)
            {
                break;
            }

            Apply(a, r, t);
            var omega = TensorPrimitives.Dot<double>(t, r) / TensorPrimitives.Dot<double>(t, t);
            TensorPrimitives.MultiplyAdd(r, omega, u, u);
            TensorPrimitives.MultiplyAdd(t, -omega, r, r);
            TensorPrimitives.MultiplyAdd(v, -omega, p, p);
            TensorPrimitives.MultiplyAdd(p, TensorPrimitives.Dot<double>(shadow, r) / rho * alpha / omega, r, p);
        }
    }

    private void Apply(double[] values, double[] x, double[] y)
    {
        Array.Clear(y);
        Add(values, 1, x, y);
        ClearFixed(y);
    }

    private void ClearFixed(double[] x)
    {
        for (var i = 0; i < x.Length; i++)
        {
            x[i] = pencil.Fixed[i] ? 0 : x[i];
        }
    }

    private void Add(double[] values, double scale, double[] u, double[] load)
    {
        var (starts, columns) = (pencil.Mass.RowStarts, pencil.Mass.Columns);
        for (var i = 0; i < load.Length; i++)
        {
            var sum = 0.0;
            for (var k = starts[i]; k < starts[i + 1]; k++)
            {
                sum += values[k] * u[columns[k]];
            }

            load[i] += scale * sum;
        }
    }
}
