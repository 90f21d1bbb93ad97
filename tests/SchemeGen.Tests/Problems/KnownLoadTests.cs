using SchemeGen.Fem;
using SchemeGen.Schemes;
using static System.Math;

namespace SchemeGen.Tests.Problems;

/// <summary>A general source under the default rule, against the same rule on every point of every step.</summary>
public class KnownLoadTests
{
    private const int Steps = 150;
    private static readonly LagrangeSpace Space = new(Mesh.UnitSquare(32), 1);

    private static readonly Dictionary<string, Func<Point, double, double>> Sources = new()
    {
        ["product"] = (p, t) => Exp(-t) * Sin(3 * p.X) * p.Y,
        ["wave"] = (p, t) => Sin(5 * p.X - 20 * t) + t * p.Y,
        ["pulse of one step"] =
            (p, t) => p.X + (Abs(t - 0.5) < 1e-3 && (p - new Point(0.3, 0.6)).Length < 0.06 ? 900 : 0),
        ["thin strip"] = (p, t) => t > 0.3 && Abs(p.X - 0.503) < 0.002 ? 100 : 0,
        ["tiny units"] = (p, t) => 1e-140 * (p.X + Sin(9 * t) * p.Y),
        ["moving spot"] = (p, t) => Exp(-200 * (Pow(p.X - t, 2) + Pow(p.Y - 0.5, 2))),
        ["moving front"] = (p, t) => p.X < t ? 1 : 0,
    };

    [Theory]
    [InlineData("product", 0.3), InlineData("wave", 0.3), InlineData("pulse of one step", 0.3)]
    [InlineData("thin strip", 0.3), InlineData("tiny units", 1.3), InlineData("moving spot", 1.2)]
    [InlineData("moving front", 1.1)]
    public void TheSolutionIsTheSameFromFewerValues(string name, double shareOfCalls)
    {
        var (full, fullCalls) = Solve(Sources[name], Quadrature.OfDegree(3));
        var (quick, calls) = Solve(Sources[name], null);

        var largest = full.Final.Values.Max(Abs);
        Assert.Equal(full.Final.Values, quick.Final.Values, (x, y) => Abs(x - y) <= 1e-11 * largest);
        Assert.InRange(calls, 0, shareOfCalls * fullCalls);
    }

    // Of a cell's six points only one is its probe, so most of these spots lie on another.
    [Fact]
    public void ASpotOnOneQuadraturePointIsIntegratedOrReported()
    {
        var (map, missed) = (Space.Mesh.MapOf(1111), 0);
        foreach (var spot in QuadratureRule.On(Space.Mesh.Reference, 3).Points.Select(point => map.At(point)))
        {
            double Source(Point p, double t) => 1 + (t > 0.3 && (p - spot).Length < 1e-6 ? 1e4 : 0);
            var (full, quick) = (Solve(Source, Quadrature.OfDegree(3)).Solution, Solve(Source, null).Solution);
            if (quick.Warnings.Any(text => text.Contains("smaller than a cell near")))
            {
                missed++;
                continue;
            }

            Assert.Equal(full.Final.Integral(), quick.Final.Integral(), 1e-11);
        }

        Assert.Equal(5, missed);
    }

    private static (Solution<Field> Solution, long Calls) Solve(Func<Point, double, double> g, Quadrature quadrature)
    {
        var (calls, atEnd) = (0L, 0L);
        var source = Source.From((p, t) =>
        {
            calls++;
            return g(p, t);
        });
        var problem = new Subdiffusion(Space, 0.5) { Source = source, SourceQuadrature = quadrature };
        var options = new SolveOptions { Threads = 1, LinearSolver = LinearSolver.Direct };
        var solution = new Fbdf1 { CorrectionCount = 0 }
            .Solve(problem, TimeGrid.Uniform(1, Steps), options, _ => (atEnd = calls) > 0);
        return (solution, atEnd);
    }
}
