using SchemeGen.CompilerServices;

namespace SchemeGen.Generator.Tests;

/// <summary>The generated loops and starting solvers.</summary>
public class StartTests
{
    private static readonly Generated Schemes = Generated.Classes(
        """[GeneratingFunction("(1 - z)^alpha")] [CorrectionExponents("k*alpha", Count = 8)]""",
        """[GeneratingFunction("(1 - z)^alpha")] [CorrectionExponents("2", "α", "1 + α", "3α", "1")]""",
        """[GeneratingFunction("(11/6 - 3z + 3z²/2 - z³/3 + (1 - z)^4/10)^alpha")] [InitialCorrection]""");

    [Theory]
    [InlineData(0, new[] { 0.4, 0.8, 1.2, 1.6, 2, 2.4, 2.8, 3.2 })]
    [InlineData(1, new[] { 2, 0.4, 1.4, 1.2, 1 })]
    public void StartingSolversAreBackwardStableForEachCount(int index, double[] expected)
    {
        var scheme = Schemes.Scheme(index);
        var sigma = scheme.Method<Func<double, double[]>>("CorrectionExponents")(0.4);
        Assert.Equal(expected, sigma, (a, b) => Math.Abs(a - b) < 1e-15);
        for (var m = 1; m <= sigma.Length; m++)
        {
            var (r, w) = (sigma[..m].Select(s => Math.Sin(7 * s)).ToArray(), new double[m]);
            scheme.Method<Func<ReadOnlySpan<double>, StartingSolver>>("CreateStartingSolver")(sigma.AsSpan(0, m))
                .Solve(r, w);
            for (var k = 0; k < m; k++)
            {
                var terms = w.Select((value, j) => Math.Pow(j + 1, sigma[k]) * value).ToArray();
                Members.AssertClose(r[k], terms.Sum(), 1e-15 * terms.Sum(Math.Abs), $"m = {m}, row {k}");
            }
        }
    }

    // Each of these is also the name of something that the generator writes.
    [Fact]
    public void AClassKeepsItsOwnMembers()
    {
        var generated = new Generated("""
            [GeneratingFunction("(1 - z)^alpha * (1 + known*(1 - z))"), CorrectionExponents("alpha")]
            [Parameter("known", Min = 0, Max = 1)]
            partial class First { public int PlainSteps => (int)Known; public int Weighted => 1; }

            [DiscontinuousGalerkin(Degree = 1)]
            partial class Second { public double[] Coefficients => []; }
            """);
        Assert.Empty(generated.Diagnostics);
    }

    [Fact]
    public void InitialCorrectionsOfOrderSixMatchTheirTable()
    {
        double[][] table =
        [
            [2837.0 / 1440, -2543.0 / 720, 17.0 / 5, -1201.0 / 720, 95.0 / 288],
            [77.0 / 240, -7.0 / 15, 73.0 / 240, -3.0 / 40],
            [1.0 / 96, -1.0 / 60, 1.0 / 160],
            [-1.0 / 360, 1.0 / 720],
        ];
        AssertCorrections(Members.Shipped("CorrectedBdf6"), table);
    }

    [Fact]
    public void InitialCorrectionsDependOnlyOnTheDerivedOrder() =>
        AssertCorrections(Schemes.Scheme(2), [[11.0 / 12, -5.0 / 12], [1.0 / 12]]);

    // With steps of 1 and the source t^l / l!, what the convolution has in step n beyond the source is c_(l,n).
    private static void AssertCorrections(Scheme scheme, double[][] table)
    {
        const int Steps = 8;
        var w = scheme.Weights(0.5, Steps);
        for (var (l, factorial) = (0, 1.0); l <= table.Length; factorial *= ++l)
        {
            var ode = new FractionalOde(0.5, 0.0, (t, u) => 0) { Forcing = Forcing.Power(l) / factorial };
            var u = scheme.Solve(ode, TimeGrid.Uniform(Steps, Steps), new() { KeepEveryStep = true }).States;
            for (var n = 1; n <= Steps; n++)
            {
                var added = Enumerable.Range(1, n).Sum(j => w[n - j] * u[j][0]) - Math.Pow(n, l) / factorial;
                Assert.Equal(table.ElementAtOrDefault(l)?.ElementAtOrDefault(n - 1) ?? 0, added, 1e-11);
            }
        }
    }
}
