using SchemeGen.Fem;

namespace SchemeGen.Tests.Stepping;

/// <summary>Runs with default options, and the check that one is right and says nothing.</summary>
internal static class Ordinary
{
    public static BoundaryCondition Insulated => BoundaryCondition.Neumann(0);

    public static LagrangeSpace Line(int cells, double length = 1) => new(Mesh.Interval(0, length, cells), 2);

    /// <summary>The scalar equation D^alpha u = f(u), as a PDE that is constant in space.</summary>
    public static Subdiffusion Uniform(double alpha, double start, Func<double, double> f) =>
        new(Line(4), alpha) { Initial = _ => start, Reaction = Reaction.From(f), Boundary = [Insulated] };

    public static double Quiet(Scheme scheme, FractionalOde ode, double end, int steps, int component = 0) =>
        Quiet(scheme.Solve(ode, TimeGrid.Uniform(end, steps)))[component];

    public static double Quiet(Scheme scheme, Subdiffusion pde, double end, int steps, double x, double y = 0) =>
        Quiet(scheme.Solve(pde, TimeGrid.Uniform(end, steps))).At(new Point(x, y));

    public static TState Quiet<TState>(Solution<TState> solution)
    {
        Assert.Empty(solution.Warnings);
        return solution.Final;
    }

    public static void AssertRelative(double expected, double actual, double tolerance) =>
        Assert.Equal(1, actual / expected, tolerance);
}
