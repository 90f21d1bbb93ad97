using System.Globalization;
using SchemeGen.Numerics;
using SchemeGen.Tests;

namespace SchemeGen.Generator.Tests;

/// <summary>Declarations as they might be written, against what reference_declarations.py makes of them.</summary>
public class DeclarationTests
{
    private static readonly int[] Lags = [0, 1, 2, 3, 5, 40];

    private static readonly string[][] Rows =
    [
        .. File.ReadLines(
                Path.Combine(Checkout.Root, "tests", "SchemeGen.Generator.Tests", "ReferenceDeclarations.csv"))
            .Skip(1).Select(line => line.Split(';')),
    ];

    private static readonly List<string> Declarations = [.. Rows.Select(row => row[0]).Distinct()];
    private static readonly Generated Schemes = Generated.Classes(Declarations);

    public static TheoryData<int> Indices => [.. Enumerable.Range(0, Rows.Length)];

    [Theory]
    [MemberData(nameof(Indices))]
    public void ADeclarationIsTakenAsWritten(int index)
    {
        var (row, what) = (Rows[index], string.Join(" ", Rows[index][..3]));
        var scheme = Schemes.Scheme(Declarations.IndexOf(row[0]), [.. Numbers(row[1]).Cast<object>()]);
        var (alpha, order, solution) = (Numbers(row[2])[0], Numbers(row[3])[0], Numbers(row[4])[0]);
        Members.AssertClose(order, scheme.OrderAt(alpha), 1e-12, $"{what}, order");
        Assert.InRange(scheme.Order, 1, Math.Max(1, order));

        var weights = scheme.Weights(alpha, Lags[^1] + 1);
        foreach (var (n, expected) in Lags.Zip(Numbers(row[5])))
        {
            Members.AssertClose(expected, weights[n], 1e-13, $"{what}, weight {n}");
        }

        // The history is compressed to a relative 1e-10 or better.
        var problem = new FractionalOde(alpha, 0.0, (t, u) => t * t * t - u) { InitialRate = [0] };
        Members.AssertClose(solution, scheme.Solve(problem, TimeGrid.Uniform(1, 100)).Final[0], 1e-10, $"{what}, u");

        // The integral of e^t is t^a E_(1,1+a)(t). Halving the step must divide its error by nearly 2^order.
        double Error(int steps) => Math.Abs(MittagLeffler.Evaluate(1, 1 + alpha, 1) - scheme.Integrate(
            [.. Enumerable.Range(0, steps + 1).Select(n => Math.Exp((double)n / steps))], 1.0 / steps, alpha)[^1]);
        Members.AssertClose(0, Error(800), 1e-12 + Math.Pow(2, 0.2 - order) * Error(400), $"{what}, integral");
        Members.AssertClose(0, Error(800), 1e-12 + 20 * Math.Pow(800, -order), $"{what}, size of its error");
    }

    [Theory]
    [InlineData(1, 1), InlineData(9, 4)]
    public void AnInitialCorrectionKeepsTheOrderThatAParameterGives(double q, int order)
    {
        var scheme = Generated.Classes("""
            [GeneratingFunction("(25/12 - 4z + 3z² - 4z³/3 + z⁴/4)^α (1 + ((1 - z)/2)^q/2)"), InitialCorrection]
            [Parameter("q", Min = 1, Max = 10)]
            """).Scheme(0, q);

        // D^a u = e^t from rest gives t^a E_(1,1+a)(t).
        var problem = new FractionalOde(0.5, 0.0, (t, u) => Math.Exp(t));
        double Error(int steps) =>
            scheme.Solve(problem, TimeGrid.Uniform(1, steps)).Final[0] - MittagLeffler.Evaluate(1, 1.5, 1);
        Assert.Equal(order, Math.Log2(Error(80) / Error(160)), 0.1);
    }

    private static double[] Numbers(string text) => Array.ConvertAll(
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries), x => double.Parse(x, CultureInfo.InvariantCulture));
}
