using System.Numerics;
using CsCheck;
using static System.Numerics.Complex;

namespace SchemeGen.Generator.Tests;

public class FormulaTests
{
    private const string Theta = """[Parameter("θ", Min = 0, Max = 0.5)]""";

    private static readonly (string Formula, int Order, Func<Complex, double, Complex> Omega)[] Functions =
    [
        ("(1-z)^alpha * exp(alpha*(1-z)/2)", 2, (z, a) => Pow(1 - z, a) * Exp(a * (1 - z) / 2)),
        ("(1-z)^alpha * (1 + alpha*log((3-z)/2))", 2, (z, a) => Pow(1 - z, a) * (1 + a * Log((3 - z) / 2))),
        ("log(2 - z)^alpha", 1, (z, a) => Pow(Log(2 - z), a)),
        ("(1 - e^(z - 1))^alpha", 1, (z, a) => Pow(1 - Exp(z - 1), a)),
        ("exp(alpha*ln(1 - z))", 1, (z, a) => Pow(1 - z, a)),
        ("(1-z)^alpha * 2^(1 - z)", 1, (z, a) => Pow(1 - z, a) * Pow(2, 1 - z)),
        ("(1-z)^alpha / (1 - alpha*(1-z)/2)", 2, (z, a) => Pow(1 - z, a) / (1 - a * (1 - z) / 2)),
        ("(1-z)^alpha * (2 - z) / (3/2 - z/2)^2", 1, (z, a) => Pow(1 - z, a) * (2 - z) / Pow(1.5 - z / 2, 2)),
        ("(1-z)^alpha + alpha/2*(1-z)^(alpha+1)", 2, (z, a) => Pow(1 - z, a) * (1 + a / 2 * (1 - z))),
        ("(1-z)^alpha*(1 + alpha/2) - alpha/2*z*(1-z)^alpha", 2, (z, a) => Pow(1 - z, a) * (1 + a / 2 * (1 - z))),
        ("((3-4z+z^2)/2)^alpha/3 + 2/3*(1-z)^alpha*(1+alpha*(1-z)/2)", 2,
            (z, a) => Pow((3 - 4 * z + z * z) / 2, a) / 3 + 2.0 / 3 * Pow(1 - z, a) * (1 + a * (1 - z) / 2)),
        ("(1-z)^alpha / (1 + (1-z)^(alpha+1)/10)", 1, (z, a) => Pow(1 - z, a) / (1 + Pow(1 - z, a + 1) / 10)),
        ("(1-z)^alpha + (1-z)^3/20", 1, (z, a) => Pow(1 - z, a) + Pow(1 - z, 3) / 20),
        ("(3 - 4z + z^2)^alpha / 2^alpha", 2, (z, a) => Pow((3 - 4 * z + z * z) / 2, a)),
        ("(6 - 8z + 2z^2)^alpha * 4^-alpha", 2, (z, a) => Pow((3 - 4 * z + z * z) / 2, a)),
        ("(1-z)^alpha * sqrt((3 - z)/2)", 1, (z, a) => Pow(1 - z, a) * Sqrt((3 - z) / 2)),
        ("(1-z)^alpha * (2/(1+z))^alpha * (1 + (1-z)^2*exp(z)/40)", 2,
            (z, a) => Pow(1 - z, a) * Pow(2 / (1 + z), a) * (1 + Pow(1 - z, 2) * Exp(z) / 40)),
    ];

    [Fact]
    public void SumsQuotientsAndElementaryFunctionsGiveTheirTaylorCoefficients()
    {
        var generated = Generated.Classes(Functions.Select(function => Generated.Function(function.Formula)));
        Assert.Empty(generated.Diagnostics);
        foreach (var (i, (formula, order, omega)) in Functions.Index())
        {
            var scheme = generated.Scheme(i);
            Assert.True(order == scheme.Order, $"{formula} has order {scheme.Order}");
            Contour.AssertCoefficients(z => omega(z, 0.37), scheme.Weights(0.37, 24), formula);
            Assert.Equal(scheme.Weights(0.37, 24)[0], scheme.Weights(0.37, 1).Single());
            SymbolTests.AssertExpands(scheme, 0.37, optional: formula.Contains("(alpha+1)/10"));
        }
    }

    [Theory]
    [InlineData("(1 − z)^α (3/2 − z/2 − θ(1 − z))^α (1 + θα(1 − z))")]
    [InlineData("(1-z)**alpha · [1.5 - .5z - theta × (1-z)]**alpha · [1 + α·θ - α θ z]")]
    [InlineData("(1 + αθ(1 - z)) * [(1 - z) + (5e-1 - ϑ)(1 - z)²]^{α}")]
    [InlineData("(3/2 - 2z + z²/2 - θ(1 - z)^2)ᵅ (1 + θα) - θαz (3/2 - 2z + z²/2 - θ(1 - z)^2)^α")]
    [InlineData("(3 - z - 2θ(1 - z))^α 2^-α (1 - z)^α\n\t(1 + θα(1 - z))")]
    public void FormulasAsPapersPrintThemGiveTheSameCode(string formula)
    {
        var plain = Generated.Function("(1 - z)^alpha * (3/2 - z/2 - theta*(1 - z))^alpha * (1 + theta*alpha*(1 - z))");
        Assert.Equal(Body(plain + Theta.Replace("θ", "theta")), Body(Generated.Function(formula) + Theta));

        static string Body(string attributes) => Generated.Classes(attributes).Files.Single().Split("</remarks>")[1];
    }

    [Fact]
    public void AParameterMayCancelBetweenNumeratorAndDenominator()
    {
        var generated = Generated.Classes(Generated.Function("((1 - z)(1 + θz))^α / (1 + θ)^α") + Theta);
        Contour.AssertCoefficients(
            z => Pow(1 - z, 0.6) * Pow((1 + 0.3 * z) / 1.3, 0.6), generated.Scheme(0, 0.3).Weights(0.6, 20), "omega");
    }

    [Fact]
    public void ATermMayVanishAtTheEndOfAParametersRange()
    {
        var generated = Generated.Classes(Generated.Function("(1 - z)^α exp(θ(1 - z) + (1 - z)²)") + Theta);
        var scheme = generated.Scheme(0, 0.0);
        Contour.AssertCoefficients(z => Pow(1 - z, 0.6) * Exp((1 - z) * (1 - z)), scheme.Weights(0.6, 20), "omega");
        SymbolTests.AssertExpands(scheme, 0.6);
    }

    [Fact]
    public void SeriesArithmeticKeepsItsAccuracyAtAMillionSteps()
    {
        // (1 - z)^a exp(1 - z) = sum_k (1 - z)^(a + k) / k!, and (1 - z)^b has the weights below.
        const double A = 0.5, N = 1_000_000;
        var expected = Enumerable.Range(0, 5).Sum(k => Binomial(A + k) * Numerics.Special.ReciprocalGamma(k + 1));
        var weights = Generated.Classes(Generated.Function("(1 - z)^alpha exp(1 - z)"))
            .Scheme(0).Weights(A, (int)N + 1);
        Assert.Equal(1, weights[^1] / expected, 1e-12);

        static double Binomial(double b) => Math.Pow(N, -1 - b) * Numerics.Special.ReciprocalGamma(-b)
            * (1 + b * (b + 1) / (2 * N) + b * (b + 1) * (b + 2) * (3 * b + 1) / (24 * N * N));
    }

    [Fact]
    public void RandomConsistentFunctionsAgreeWithAContourIntegral()
    {
        // Factors (1 + a x + b x^2)^(c + d alpha) with x = 1 - z, whose roots lie outside the disc.
        var factor = Gen.Select(Gen.Int[-5, 5], Gen.Int[-2, 2], Gen.Int[-2, 2], Gen.Int[-2, 2]);
        var random = PCG.Parse("0N0XIzNsQ0O2");
        var cases = Gen.Select(factor.Array[1, 4], Gen.Double[0.05, 2], Gen.Bool)
            .Array[30].Generate(random, null, out _);
        var formulas = Array.ConvertAll(cases, x => "(1 - z)^alpha" + string.Concat(x.Item1.Select(
            f => FormattableString.Invariant(
                $" (1 + {f.Item1}(1 - z)/20 + {f.Item2}(1 - z)^2/20)^({f.Item3} + {f.Item4}α/2)")))
            + (x.Item3 ? " exp((1 - z)^2/3)" : ""));
        var generated = Generated.Classes(formulas.Select(Generated.Function));
        foreach (var (i, (factors, alpha, hasExp)) in cases.Index())
        {
            Contour.AssertCoefficients(
                z => factors.Aggregate(
                    Pow(1 - z, alpha) * (hasExp ? Exp((1 - z) * (1 - z) / 3) : 1),
                    (p, f) => p * Pow(1 + (f.Item1 + f.Item2 * (1 - z)) * (1 - z) / 20, f.Item3 + f.Item4 * alpha / 2)),
                generated.Scheme(i).Weights(alpha, 20),
                formulas[i]);
        }
    }
}
