using System.Reflection;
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

    [Theory]
    [InlineData("Fbdf2", "block memory starting source solve")]
    [InlineData("CrankNicolsonLinear", "memory source averaging solve")]
    [InlineData("Glbe", "memory differenced(1: 1 -1) solve")]
    [InlineData("Fbdf22", "memory differenced(2: 2.25 -6 5.5 -2 0.25) solve")]
    [InlineData("CorrectedBdf2", "memory source solve")]
    public void ALoopAddsOnlyTheTermsOfItsScheme(string name, string calls) =>
        Assert.Equal(calls, string.Join(" ", Run(Members.Shipped(name), first: 9, last: 9).Calls));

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
        var expected = table.SelectMany((row, l) => row.Select((c, i) => (i + 1, l, c))).Order().ToList();
        Assert.Equal(expected, Run(Members.Shipped("CorrectedBdf6"), first: 1, last: 8).Corrections);
        Assert.Equal(
            expected.Where(x => x.Item1 >= 3), Run(Members.Shipped("CorrectedBdf6"), first: 3, last: 8).Corrections);
    }

    [Fact]
    public void InitialCorrectionsDependOnlyOnTheDerivedOrder() => Assert.Equal(
        [(1, 0, 11.0 / 12), (1, 1, 1.0 / 12), (2, 0, -5.0 / 12)], Run(Schemes.Scheme(2), first: 1, last: 8)
            .Corrections);

    private static Recorder Run(Scheme scheme, int first, int last)
    {
        var recorder = new Recorder(last) { Index = first - 1 };
        scheme.GetType().GetMethod("Advance", BindingFlags.Instance | BindingFlags.NonPublic)!
            .MakeGenericMethod(typeof(Recorder)).Invoke(scheme, [recorder]);
        return recorder;
    }

    private sealed class Recorder(int last) : IStepper
    {
        public List<string> Calls { get; } = [];

        public List<(int Step, int Derivative, double Coefficient)> Corrections { get; } = [];

        public int Index { get; set; }

        public bool Next() => ++Index <= last;

        public void SolveStartingBlock() => Calls.Add("block");

        public void AddMemory() => Calls.Add("memory");

        public void AddStartingCorrection() => Calls.Add("starting");

        public void AddSource() => Calls.Add("source");

        public void AddAveragingCorrection() => Calls.Add("averaging");

        public void AddInitialDerivative(int order, double coefficient) => Corrections.Add((Index, order, coefficient));

        public void AddDifferencedSource(int times, ReadOnlySpan<double> stencil) => Calls.Add(
            $"differenced({times}: {string.Join(" ", stencil.ToArray().Select(Formulas.Notation.Literal))})");

        public void Solve() => Calls.Add("solve");
    }
}
