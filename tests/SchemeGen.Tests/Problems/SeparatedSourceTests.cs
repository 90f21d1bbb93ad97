using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static System.Math;

namespace SchemeGen.Tests.Problems;

/// <summary>A source whose formula is read, against the same source behind a delegate, which hides it.</summary>
public class SeparatedSourceTests
{
    private static readonly LagrangeSpace Space = new(Mesh.UnitSquare(32), 1);

    private static readonly Dictionary<string, (Func<Point, double, double> Source, int? Products)> Sources = new()
    {
        ["product"] = ((p, t) => Exp(-t) * Sin(3 * p.X) * p.Y, 1),
        ["sum"] = ((p, t) => -(t * p.X) + 2 - Pow(p.Y, 2.5) / (1 + t), 3),
        ["manufactured"] = ((p, t) => 2 / Special.Gamma(2.5) * Pow(t, 1.5) * Mode(p) - Cube(t * t * Mode(p)), 2),
        ["quotient"] = ((p, t) => (t + p.X) / ((1 + t) * (2 + p.Y)), 2),
        ["cancelling"] = ((p, t) => (p.X + 1e7 - (1e7 + t)) * (p.X + 1e7 - (1e7 + t)), 4),
        ["wave"] = ((p, t) => Sin(5 * p.X - 20 * t), null),
        ["inseparable quotient"] = ((p, t) => 1 / (1 + t + p.X), null),
        ["too many products"] = ((p, t) => Cube(t - p.X) * Cube(t + p.Y), null),
        ["tiny pulse"] =
            ((p, t) => 1 + (Abs(t - 0.5) < 0.1 && (p - new Point(0.4, 0.6)).Length < 0.01 ? 1e4 : 0), null),
    };

    public static IEnumerable<object[]> Names => Sources.Keys.Select(name => new object[] { name });

    [Theory]
    [MemberData(nameof(Names))]
    public void TheSolutionIsTheSame(string name)
    {
        var (source, products) = Sources[name];

        Assert.Equal(
            products, FormulaReader.Read(source.Method) is { } formula ? Separation.Of(formula)?.Length : null);
        AssertSame(Solve((p, t) => source(p, t)), Solve(source));
    }

    [Fact]
    public void ACallbackMayChangeAVariableInEitherFactor()
    {
        var (power, centre) = (0.0, 0);
        Func<Point, double, double> heater = (p, t) => power * (1 + t) * Exp(-20 * Pow(p.X - 0.1 * centre, 2));

        AssertSame(Steered((p, t) => heater(p, t)), Steered(heater));

        Solution<Field> Steered(Func<Point, double, double> source)
        {
            (power, centre) = (1, 3);
            return Solve(source, step =>
            {
                (power, centre) = (step.Time < 0.9 ? 1 + step.Index % 3 : 0, step.Time is > 0.3 and < 0.6 ? 7 : 3);
                return true;
            });
        }
    }

    [Fact]
    public void ASourceThatACallbackSwitchesOffIsNotSaidToBeZero()
    {
        var power = 1.0;

        var solution = Solve((p, t) => power * p.X, step => (power = step.Time < 0.5 ? 1 : 0) >= 0);

        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void AValueThatIsNotFiniteIsStillRefusedWithItsPlace()
    {
        Assert.Contains(
            "NaN at (", Assert.Throws<ArgumentException>(() => Solve((p, t) => t * Sqrt(p.X - 0.5))).Message);
        Assert.Contains("t = 0.5", Assert.Throws<ArgumentException>(() => Solve((p, t) => p.X / (t - 0.5))).Message);
    }

    private static double Mode(Point p) => Sin(PI * p.X) * Sin(PI * p.Y);

    private static double Cube(double x) => x * x * x;

    private static void AssertSame(Solution<Field> expected, Solution<Field> actual)
    {
        var largest = expected.Final.Values.Max(Abs);
        Assert.Equal(expected.Final.Values, actual.Final.Values, (x, y) => Abs(x - y) <= 1e-12 * largest);
        Assert.Equal(expected.Warnings, actual.Warnings);
    }

    private static Solution<Field> Solve(Func<Point, double, double> g, Func<Step<Field>, bool> onStep = null) =>
        new Fbdf1 { CorrectionCount = 0 }.Solve(
            new Subdiffusion(Space, 0.5) { Source = Source.From(g) }, TimeGrid.Uniform(1, 20), onStep: onStep);
}
