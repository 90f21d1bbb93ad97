using System.Globalization;
using System.Numerics;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Studies;

public class StudyTests
{
    [Fact]
    public void AStudyIsWrittenInEachFormatWhateverTheCulture()
    {
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("de-DE");
        try
        {
            var study = new ConvergenceStudy(2, 8).With("a|b, 5%_", n => -1.0 / (n * n));
            Assert.Equal("N  a|b, 5%_  order\n2   2.50e-1\n8   1.56e-2   2.00\n", study.ToString());
            Assert.Equal(
                "| N | a\\|b, 5%\\_ | order |\n| --: | --: | --: |\n| 2 | 2.50e-1 |  |\n| 8 | 1.56e-2 | 2.00 |\n",
                study.ToMarkdown());
            Assert.StartsWith("N,\"a|b, 5%_\",\"a|b, 5%_ order\"\n2,0.25,\n8,0.015625,", study.ToCsv());
            Assert.Contains(
                "$N$ & a$|$b, 5\\%\\_ & order \\\\\n\\hline\n2 & $2.50 \\times 10^{-1}$ &  \\\\\n", study.ToLatex());
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    [Fact]
    public void AStudyOfASchemeShowsItsOrder()
    {
        var exact = MittagLeffler.Evaluate(0.5, -1);
        var series = Assert.Single(
            new ConvergenceStudy(100, 300).With(new CorrectedBdf3(), Relaxation(0.5), 1, u => u[0] - exact).Series);
        Assert.Equal("CorrectedBdf3", series.Name);
        Assert.Null(series.Orders[0]);
        Assert.Equal(3, series.Orders[1]!.Value, 0.05);
        Assert.Contains("counts[1]", Assert.ThrowsAny<ArgumentException>(() => new ConvergenceStudy(8, 8)).Message);
        Assert.Contains(
            "N = 4",
            Assert.ThrowsAny<ArgumentException>(() => new ConvergenceStudy(4).With("", _ => double.NaN)).Message);
    }

    [Fact]
    public void AStudyKeepsTheWarningsOfItsRuns()
    {
        var study = new ConvergenceStudy(16, 32)
            .With(new Fbdf2(), Relaxation(0.9), 1, u => u[0])
            .With(new Fbdf2 { CorrectionCount = 4 }, Relaxation(0.9), 1, u => u[0], name: "m = 4");

        Assert.Empty(study.Series[0].Warnings);
        Assert.Contains("exponent 3.6 exceeds", Assert.Single(study.Series[1].Warnings));
        Assert.StartsWith("Warning for m = 4: ", study.ToString().Split('\n')[3]);
    }

    // The classical A(theta) angles of BDF, which the power alpha scales.
    [Theory]
    [InlineData("Fbdf1", 90), InlineData("Fbdf2", 90)]
    [InlineData("Trapezoidal", 90), InlineData("CrankNicolsonPower", 90)]
    [InlineData("Fbdf3", 86.03), InlineData("Fbdf4", 73.35), InlineData("Fbdf5", 51.84), InlineData("Fbdf6", 17.84)]
    public void TheSectorIsThatOfTheClassicalMethod(string name, double degrees)
    {
        foreach (var alpha in new[] { 0.4, 1, 1.7 }.Where(alpha => alpha <= 1 || !name.StartsWith("Crank")))
        {
            var region = new StabilityRegion(Catalogue[name], alpha);
            Assert.Equal(alpha * (180 - degrees), double.RadiansToDegrees(region.SectorAngle), 0.01);
            Assert.Equal(degrees == 90, region.IsAStable);
        }
    }

    [Fact]
    public void TheRegionOfBackwardEulerIsOutsideAPowerOfADisc()
    {
        var (euler, trapezoidal) = (new StabilityRegion(new Fbdf1(), 0.5), new StabilityRegion(new Trapezoidal(), 0.5));
        Assert.All(euler.Boundary, w => Assert.Equal(1, (1 - w * w).Magnitude, 1e-12));
        var random = new Random(5);
        for (var i = 0; i < 200; i++)
        {
            var w =
                Complex.FromPolarCoordinates(Math.Exp(16 * random.NextDouble() - 8), Math.Tau * random.NextDouble());
            Assert.Equal(w.Real < 0 || (1 - w * w).Magnitude > 1, euler.Contains(w));
            Assert.Equal(Math.Abs(w.Phase) > Math.PI / 4, trapezoidal.Contains(w));
        }
    }

    [Theory]
    [InlineData("Fbdf1"), InlineData("Fbdf2"), InlineData("Gngf2")]
    [InlineData("CrankNicolsonLinear"), InlineData("CrankNicolsonPower")]
    public void ThePapersSchemesMeetItsAssumptions(string name) =>
        Assert.All([0.1, 0.5, 0.9], alpha => Assert.True(new GronwallAssumptions(Catalogue[name], alpha, 1024).Hold));

    // For GNGF-2, b(z) = 1 / (1 + a/2 - a z/2). BDF-4 has b_0 = 12/25, less than half of b(1) = 1.
    [Fact]
    public void TheCoefficientsAndAFailureAreReported()
    {
        var gngf = new GronwallAssumptions(new Gngf2(), 0.5, 64);
        Assert.All(gngf.B.Index(), b => Assert.Equal(0.8 * Math.Pow(0.2, b.Index), b.Item, 1e-15));
        Assert.Equal(0.8 * 0.5 - 0.16, gngf.C[1], 1e-15);
        var bdf4 = new GronwallAssumptions(new Fbdf4(), 1);
        Assert.False(bdf4.FirstBDominates || bdf4.CIsNonNegative || bdf4.Hold);
        Assert.StartsWith("(2.20) fails: b_0 = 0.48", bdf4.ToString());
    }
}
