using SchemeGen.Linear;
using SchemeGen.Numerics;
using SchemeGen.Problems;
using SchemeGen.Stepping;

namespace SchemeGen;

/// <summary>
/// A <see cref="FractionalOde"/> under the contract: M = I, K = 0 and a dense Jacobian. Its components are reordered
/// so that those with the same derivative lie together.
/// </summary>
internal sealed class OdeSystem : Semidiscrete<double[]>
{
    // Above this size a Jacobian costs so many evaluations of f that Newton's method first tries without one.
    private const int SmallSize = 200;

    private static readonly EqualityComparer<Derivative> Alike =
        EqualityComparer<Derivative>.Create((a, b) => a!.IsLike(b!), derivative => derivative.Alpha.GetHashCode());

    private readonly FractionalOde ode;
    private readonly double[] state, value, ownShifts;

    // The caller's number of each component.
    private readonly int[] order;

    // In the caller's order.
    private DenseJacobian? jacobian;
    private DifferenceJacobian? differences;

    /// <summary>The system of one run.</summary>
    public OdeSystem(FractionalOde ode)
    {
        (this.ode, Size) = (ode, ode.Initial.Length);
        (state, value, ownShifts) = (new double[Size], new double[Size], new double[Size]);
        (order, Groups) =
            Size == 1 ? ([0], new[] { new OrderGroup(0, 1, ode.Derivatives[0]) }) : Arrange(ode.Derivatives);
        Initial = Gather(ode.Initial);
        InitialRate = ode.Rate is { } rate ? Gather(rate) : null;
        SeparableSources =
            ode.Forcing is null && ode.ComponentForcing is null ? Array.Empty<SeparableLoad>() : Forcings();
    }

    /// <summary>For each of the last components, which the caller does not see, what it is a derivative of.</summary>
    public IReadOnlyList<(int Component, double Order)> Hidden { get; init; } = [];

    /// <summary>The description for checkpoints, where it is not that of these equations.</summary>
    public Func<Description>? Identity { get; init; }

    /// <inheritdoc/>
    public override int Size { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<OrderGroup> Groups { get; }

    /// <inheritdoc/>
    public override double[] Initial { get; }

    /// <inheritdoc/>
    public override double[]? InitialRate { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<SeparableLoad> SeparableSources { get; }

    /// <inheritdoc/>
    public override ReactionForm Reaction => ReactionForm.Load;

    /// <inheritdoc/>
    public override ScalarReaction? AsScalar => Size > 1 ? null : new(
        ode.Scalar ?? ((t, u) => OfScalar(ode.RightSide, t, u)),
        ode.Jacobian is { } given ? (t, u) => OfScalar(given, t, u) : null);

    /// <inheritdoc/>
    public override bool HasCheapJacobian => Size <= SmallSize;

    /// <inheritdoc/>
    public override int GuessDegree => 2;

    /// <inheritdoc/>
    public override bool HasOwnScales => true;

    /// <inheritdoc/>
    public override string SolverName => "dense LU";

    private int Shown => Size - Hidden.Count;

    /// <inheritdoc/>
    public override void AddMass(double scale, double[] u, double[] load) =>
        Team.Add(scale, u, load);

    /// <inheritdoc/>
    public override void AddStiffness(double scale, double[] u, double[] load)
    {
    }

    /// <inheritdoc/>
    public override void AddReaction(double t, double scale, double[] u, double[] load)
    {
        Scatter(u, state);
        Evaluate(ode.RightSide, t, value);
        for (var i = 0; i < Size; i++)
        {
            load[i] += scale * value[order[i]];
        }
    }

    /// <inheritdoc/>
    public override bool Linearise(double t, double[] u)
    {
        Scatter(u, state);
        return Blas.IsFinite(JacobianAt(t, state));
    }

    /// <summary>
    /// Takes the Jacobian at a caller's state, and returns its entries by rows in the caller's order.
    /// </summary>
    public double[] JacobianAt(double t, ReadOnlySpan<double> at)
    {
        if (jacobian is null)
        {
            MemoryBudget.Demand(
                Size > 46_000 ? double.PositiveInfinity : 2.0 * Size * Size,
                Invariant($"The dense Jacobian of {Size} equations"),
                "Use an explicit Linearisation, or Subdiffusion if the system comes from a PDE.");
            jacobian = new DenseJacobian(Size);
        }

        jacobian.Renew();
        at.CopyTo(state);
        if (ode.Jacobian is { } given)
        {
            Evaluate(given, t, jacobian.Entries);
        }
        else
        {
            (differences ??= new(ode.RightSide, Size)).Write(t, state, jacobian.Entries);
        }

        return jacobian.Entries;
    }

    /// <inheritdoc/>
    public override bool Outgrows(ReadOnlySpan<double> shifts)
    {
        var alpha = 0.0;
        for (var g = 0; g < shifts.Length; g++)
        {
            alpha = Math.Max(alpha, Groups[g].Derivative.Alpha);
        }

        return jacobian!.Outgrows(OfComponents(shifts), alpha);
    }

    /// <inheritdoc/>
    public override void AddJacobian(double scale, double[] u, double[] load)
    {
        Scatter(u, state);
        for (var i = 0; i < Size; i++)
        {
            load[i] += scale * Blas.Dot(jacobian!.Entries.AsSpan(order[i] * Size, Size), state);
        }
    }

    /// <inheritdoc/>
    public override void Solve(
        ReadOnlySpan<double> shifts, in SolveRequest request, double[]? nodal, double[]? load, double[] u)
    {
        var own = OfComponents(shifts);
        for (var i = 0; i < Size; i++)
        {
            value[order[i]] = ((nodal?[i] ?? 0) + (load?[i] ?? 0)) / (request.WithJacobian ? 1 : own[order[i]]);
        }

        if (request.WithJacobian)
        {
            jacobian!.Solve(own, value);
        }

        for (var i = 0; i < Size; i++)
        {
            u[i] = value[order[i]];
        }
    }

    /// <inheritdoc/>
    public override double[] ToState(double[] u)
    {
        var result = new double[Size];
        Scatter(u, result);
        return Shown == Size ? result : result[..Shown];
    }

    /// <inheritdoc/>
    public override string? NameOf(int unknown) => Shown > 1 ? Invariant($"u[{order[unknown]}]") : null;

    /// <inheritdoc/>
    public override (int Unknown, double Order)? AsDerivative(int unknown) =>
        order[unknown] >= Shown && Hidden[order[unknown] - Shown] is var (component, alpha)
            ? (Array.IndexOf(order, component), alpha)
            : null;

    /// <inheritdoc/>
    public override Description Describe() => Identity?.Invoke() ?? base.Describe();

    /// <inheritdoc/>
    public override void FromState(double[] state, double[] u) =>
        Gather(ode.Values(state, nameof(ode.StartingValues))).CopyTo(u, 0);

    private static (int[] Order, OrderGroup[] Groups) Arrange(Derivative[] derivatives)
    {
        var (order, groups) = (new List<int>(), new List<OrderGroup>());
        foreach (var alike in Enumerable.Range(0, derivatives.Length).GroupBy(i => derivatives[i], Alike))
        {
            groups.Add(new OrderGroup(order.Count, alike.Count(), derivatives[alike.First()]));
            order.AddRange(alike);
        }

        return ([.. order], [.. groups]);
    }

    private SeparableLoad[] Forcings() =>
    [
        .. ode.Forcing is { } common
            ? [new SeparableLoad(common, Array.ConvertAll(order, _ => 1.0))]
            : Array.Empty<SeparableLoad>(),
        .. (ode.ComponentForcing ?? []).Index().Where(own => own.Item is not null)
            .Select(own => new SeparableLoad(own.Item!, Array.ConvertAll(order, i => i == own.Index ? 1.0 : 0))),
    ];

    private double[] Gather(IReadOnlyList<double> values)
    {
        var u = new double[Size];
        for (var i = 0; i < Size; i++)
        {
            u[i] = values[order[i]];
        }

        return u;
    }

    private void Scatter(double[] u, double[] result)
    {
        for (var i = 0; i < Size; i++)
        {
            result[order[i]] = u[i];
        }
    }

    private void Evaluate(SystemFunction function, double t, double[] result)
    {
        Array.Clear(result);
        function(t, state, result);
    }

    private double OfScalar(SystemFunction function, double t, double u)
    {
        state[0] = u;
        Evaluate(function, t, value);
        return value[0];
    }

    // The shift of each component, in the caller's order.
    private double[] OfComponents(ReadOnlySpan<double> shifts)
    {
        for (var g = 0; g < shifts.Length; g++)
        {
            for (int i = Groups[g].Start, end = i + Groups[g].Length; i < end; i++)
            {
                ownShifts[order[i]] = shifts[g];
            }
        }

        return ownShifts;
    }
}
