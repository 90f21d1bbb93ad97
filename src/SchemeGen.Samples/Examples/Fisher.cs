using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Plots;
using SchemeGen.Schemes;
using static System.Math;

namespace SchemeGen.Samples.Examples;

/// <summary>
/// D^alpha u = Laplace u + u (1 - u) + g on the unit cube, with the solution t^2 S: Example 4.2 of Li, Liao, Sun, Wang
/// and Zhang, "Analysis of L1-Galerkin FEMs for time-fractional nonlinear parabolic problems".
/// </summary>
internal static class Fisher
{
    private const double Alpha = 0.25;

    public static void Run(string folder)
    {
        // The paper measures errors with a rule of degree 5.
        double Error(Field u) => u.L2Error(S, quadratureDegree: 5);
        var study = new ConvergenceStudy(5, 10, 16)
            .With("P1", cells => Error(Solve(cells, degree: 1)))
            .With("P2", cells => Error(Solve(cells, degree: 2)));
        Console.Write(study);
        File.WriteAllText(Path.Combine(folder, "fisher.csv"), study.ToCsv());

        var u = Solve(cells: 8, degree: 2);
        u.WriteVtu(Path.Combine(folder, "fisher.vtu"));
        var errors = Picture.Convergence(study) with { XLabel = "cells along a side", YLabel = "L² error at t = 1" };
        Picture.Panels(columns: 2, errors, Picture.Slice(u, z: 0.5)).Save(Path.Combine(folder, "fisher.png"));
    }

    private static double S(Point p) => Sin(PI * p.X) * Sin(PI * p.Y) * Sin(PI * p.Z);

    private static Field Solve(int cells, int degree)
    {
        var factor = 2 / Special.Gamma(3 - Alpha) * Forcing.Power(2 - Alpha) + (3 * PI * PI - 1) * Forcing.Power(2);
        var problem = new Subdiffusion(new LagrangeSpace(Mesh.UnitCube(cells), degree), Alpha)
        {
            Reaction = Reaction.From(u => u * (1 - u), u => 1 - 2 * u),
            Source = Source.Separable(factor, S) + Source.Separable(Forcing.Power(4), p => S(p) * S(p)),
        };

        // The solution is smooth in time, so a few steps of order 3 leave only the error in space.
        return new Fbdf3 { CorrectionCount = 0 }.Solve(problem, TimeGrid.Uniform(end: 1, steps: 12)).Final;
    }
}
