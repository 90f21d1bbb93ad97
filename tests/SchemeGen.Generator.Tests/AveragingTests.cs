using System.Numerics;
using SchemeGen.Fem;
using SchemeGen.Numerics;

namespace SchemeGen.Generator.Tests;

/// <summary>Averagings with a zero in the unit disc. The Adams-Moulton method has one for alpha above 2/3.</summary>
public class AveragingTests
{
    private static readonly Generated Schemes = Generated.Classes(
        new[] { "1 - α(1 - z)/2 + (α²/8 - 5α/24)(1 - z)²", "1/4 + 3z/4" }
            .Select(b => $"""[GeneratingFunction("(1 - z)^α"), Averaging("{b}")]"""));

    private static Scheme Adams => Schemes.Scheme(0);

    // An order of 0.9 beside it makes the other component, whose b has no zero, average directly too.
    [Fact]
    public void BothWaysToAverageGiveTheSameSteps()
    {
        var grid = TimeGrid.Uniform(1, 300);
        var alone = new FractionalOde(0.4, 1.0, (t, u) => -u * u) { Forcing = Forcing.From(Math.Cos), Tempering = 0.5 };
        var pair = new FractionalOde([0.4, 0.9], [1, 1], (t, u, f) => (f[0], f[1]) = (-u[0] * u[0], -u[1]))
        {
            Forcing = Forcing.From(Math.Cos),
            Tempering = 0.5,
        };
        Assert.Equal(Adams.Solve(alone, grid).Final[0], Adams.Solve(pair, grid).Final[0], 1e-10);
    }

    [Fact]
    public void ALongRunIsCompressedAndRight()
    {
        var solution = Adams.Solve(new FractionalOde(0.9, 1.0, (t, u) => -u), TimeGrid.Uniform(1, 20_000));
        Assert.Empty(solution.Warnings);
        Assert.Equal(MittagLeffler.Evaluate(0.9, 1, -1), solution.Final[0], 1e-9);
    }

    // u = t^4 (1 + x^2) lies in the space, so the error is that of the steps.
    [Fact]
    public void MovingBoundaryValuesKeepTheOrder()
    {
        var problem = new Subdiffusion(new LagrangeSpace(Mesh.UnitInterval(2), 2), 0.9)
        {
            Diffusivity = 0.1,
            Source = Source.From(
                (p, t) => 24 * Math.Pow(t, 3.1) / Special.Gamma(4.1) * (1 + p.X * p.X) - 0.2 * Math.Pow(t, 4)),
            Boundary = [BoundaryCondition.Dirichlet((p, t) => Math.Pow(t, 4) * (1 + p.X * p.X))],
        };
        double Error(int steps) => Adams.Solve(problem, TimeGrid.Uniform(1, steps)).Final.At(new Point(0.5, 0)) - 1.25;
        Assert.Equal(3, Math.Log2(Error(200) / Error(400)), 0.05);
    }

    [Fact]
    public void ARunResumes()
    {
        var (problem, grid) = (new FractionalOde(0.9, 1.0, (t, u) => -u), TimeGrid.Uniform(1, 200));
        var path = Path.GetTempFileName();
        try
        {
            Adams.Solve(problem, grid, new() { Checkpoint = new Checkpoint(path) }, step => step.Index < 77);
            Assert.Equal(
                Adams.Solve(problem, grid).Final[0], Adams.Solve(problem, grid, new() { ResumeFrom = path }).Final[0]);
        }
        finally
        {
            File.Delete(path);
        }
    }

    // At alpha = 1 the interval of stability is (-6, 0).
    [Fact]
    public void TheStabilityRegionIsBounded()
    {
        var region = new StabilityRegion(Adams, 1);
        Complex[] values = [-0.1, -5.9, new(-3, 2), -6.1, 0.1, 100, new(-3, 4)];
        Assert.Equal([true, true, true, false, false, false, false], values.Select(region.Contains));
        Assert.Equal((false, Math.PI), (region.IsAStable, region.SectorAngle));
        Assert.Equal(8.0 / 12, new GronwallAssumptions(Adams, 1).B[1], 1e-15);
    }

    [Fact]
    public void WhatHasNoStableRecurrenceIsRefused()
    {
        var sum = new FractionalOde(Derivative.Caputo(0.9) + Derivative.Caputo(0.5), 1.0, (t, u) => -u);
        Assert.Contains(
            "differs between the orders",
            Assert.Throws<ArgumentException>(() => Adams.Solve(sum, TimeGrid.Uniform(1, 100))).Message);
        Assert.Throws<ArgumentException>("scheme", () => Adams.Differentiate([0, 1, 2], 1, 0.9));

        // With one b for both orders there is a recurrence, of first order. The value is by Laplace inversion.
        Assert.Equal(0.5984293487, Schemes.Scheme(1).Solve(sum, TimeGrid.Uniform(1, 1000)).Final[0], 1e-3);
    }
}
