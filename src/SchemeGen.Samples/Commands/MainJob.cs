using SchemeGen.Fem;
using Spectre.Console;
using static System.Math;

namespace SchemeGen.Samples.Commands;

/// <summary>The BN-theta family, declared as its paper states it. The compiler writes the rest of the class.</summary>
[GeneratingFunction("(1 - z)^alpha * (3/2 - z/2 - theta*(1 - z))^alpha * (1 + theta*alpha*(1 - z))")]
[Parameter("theta", Min = 0, Max = 0.5)]
[CorrectionExponents("k*alpha", Count = 3)]
internal sealed partial class DeclaredBnTheta;

/// <summary>Solves the fractional Allen-Cahn equation with a declared scheme, and shows its order in time.</summary>
internal static class MainJob
{
    private const int ReferenceSteps = 4096;
    private static readonly int[] StepCounts = [32, 64, 128, 256, 512];

    /// <summary>Runs the study on P2 elements, with the given number of cells along a side.</summary>
    public static void Run(Terminal terminal, int cells = 32)
    {
        var space = new LagrangeSpace(Mesh.UnitSquare(cells), degree: 2);
        var allenCahn = new Subdiffusion(space, alpha: 0.5)
        {
            Diffusivity = 1 / (2 * PI * PI),
            Initial = p => Sin(PI * p.X) * Sin(PI * p.Y),
            Reaction = Reaction.From(u => u * (1 - u * u), u => 1 - 3 * u * u),
        };
        var corrected = new DeclaredBnTheta(theta: 0.25);
        var plain = new DeclaredBnTheta(theta: 0.25) { CorrectionCount = 0 };

        var results = terminal.Results;
        results.WriteLine("D^0.5 u = Laplace u / (2 pi^2) + u (1 - u^2) on (0, 1)^2, u(0) = sin(pi x) sin(pi y)");
        results.WriteLine(Invariant($"{corrected.Name}, of order {corrected.Order}, on {space.NodeCount} P2 nodes"));

        var (reference, study) = terminal.WithProgress("Allen-Cahn", report =>
        {
            var (done, total) = (0.0, ReferenceSteps + 2 * StepCounts.Sum());
            Field Solve(Scheme scheme, int steps) =>
                scheme.Solve(allenCahn, TimeGrid.Uniform(end: 1, steps), onStep: _ =>
                {
                    report(++done / total);
                    return true;
                }).Final;

            var fine = Solve(corrected, ReferenceSteps);
            return (fine, new ConvergenceStudy(StepCounts)
                .With("no corrections", steps => Solve(plain, steps).L2Error(fine))
                .With("3 corrections", steps => Solve(corrected, steps).L2Error(fine)));
        });

        results.Write(Draw(study));
        var norm = reference.L2Norm();
        results.WriteLine(Invariant($"L2 errors at t = 1 against {ReferenceSteps} steps, where |u| = {norm:F6}."));
        results.WriteLine("Run with --help for the other samples and the tables of the papers.");
    }

    private static Table Draw(ConvergenceStudy study)
    {
        string[] headings = ["steps", .. study.Series.SelectMany(series => new[] { series.Name, "order" })];
        var table = Figures.NewTable(headings);
        foreach (var (row, steps) in study.Counts.Index())
        {
            table.AddRow([
                Invariant($"{steps}"),
                .. study.Series.SelectMany(s => new[] { Figures.Error(s.Errors[row]), Figures.Order(s.Orders[row]) }),
            ]);
        }

        return table;
    }
}
