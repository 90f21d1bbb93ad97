using SchemeGen.Numerics;

namespace SchemeGen.Generator.Tests;

public class SymbolTests
{
    public static TheoryData<string> Names =>
        [.. CatalogueWeightsTests.Names, "CrankNicolsonLinear", "CrankNicolsonPower"];

    /// <summary>
    /// Checks that the branches about z = 1 add up to the generating function near it, and that all branches together
    /// give a late weight by Darboux's method, in which y^e stands for n^(-e - 1) / gamma(-e).
    /// </summary>
    internal static void AssertExpands(Scheme scheme, double alpha, bool optional = false)
    {
        var branches = scheme.Branches(alpha, 30);
        if (optional && branches.Length == 0)
        {
            return;
        }

        const double Y = 0.05;
        var weights = scheme.Fill(alpha, 1500, "FillSteppingWeights");
        var terms = branches.SelectMany(
            branch => branch.Property<double[]>("Coefficients").Select(
                (c, k) => (
                    Alternates: branch.Property<bool>("Alternating"),
                    Power: branch.Property<double>("Exponent") + k,
                    C: c))).ToList();
        Assert.Equal(30 * branches.Length, terms.Count);

        var value = weights.Select((w, n) => w * Math.Exp(-n * Y)).Reverse().Sum();
        Members.AssertClose(
            value,
            terms.Where(t => !t.Alternates).Sum(t => t.C * Math.Pow(Y, t.Power)),
            1e-12 * Math.Max(1, value),
            scheme.Name);
        var late = terms.Sum(
            t => (t.Alternates ? -1 : 1) * t.C * Math.Pow(1499, -t.Power - 1) * Special.ReciprocalGamma(-t.Power));
        Members.AssertClose(weights[1499], late, 1e-11 * Math.Abs(late), $"{scheme.Name}, late weight");
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void BranchesGiveTheFunctionAndItsLateWeights(string name)
    {
        foreach (var alpha in (double[])[0.3, 0.95, -0.6])
        {
            AssertExpands(Members.Shipped(name), alpha);
        }
    }

    [Fact]
    public void L1BecomesBackwardEulerAtOrderOne() => AssertExpands(Members.Shipped("L1"), 1);
}
