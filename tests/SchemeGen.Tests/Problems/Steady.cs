using SchemeGen.Fem;
using SchemeGen.Linear;
using SchemeGen.Numerics;
using SchemeGen.Stepping;

namespace SchemeGen.Tests.Problems;

/// <summary>Exercises the spatial side of a problem with no scheme.</summary>
internal static class Steady
{
    public static Semidiscrete<Field> System(Subdiffusion problem, Team? team = null) =>
        problem.Discretise(0, LinearSolver.Automatic, team ?? Team.Serial);

    /// <summary>The whole load g(t).</summary>
    public static double[] Load(Semidiscrete system, double t = 1)
    {
        var load = new double[system.Size];
        system.AddSource(t, 1, load);
        foreach (var (forcing, part) in system.SeparableSources)
        {
            load = [.. load.Zip(part, (sum, entry) => sum + forcing.At(t, t) * entry)];
        }

        return load;
    }

    /// <summary>Solves u - div(kappa grad u) = g(t), with the boundary conditions of time t.</summary>
    public static Field Solve(Subdiffusion problem, double t = 1, double shift = 1)
    {
        using var system = System(problem);
        var u = new double[system.Size];
        system.Constrain(t, u);
        system.Solve([shift], new(SolvePurpose.Accurate, false, 1, t), null, Load(system, t), u);
        return system.ToState(u);
    }

    public static Field Initial(Subdiffusion problem)
    {
        using var system = System(problem);
        return system.ToState(system.Initial);
    }
}
