using System.Reflection;
using Microsoft.CodeAnalysis;
using SchemeGen.Generator.Diagnostics;
using SchemeGen.Tests;

namespace SchemeGen.Generator.Tests;

/// <summary>In each source, ‹ and › mark the characters at which the diagnostic must point.</summary>
public class DiagnosticTests
{
    private const string Fbdf1 = """[GeneratingFunction("(1 - z)^alpha")]""";

    [Fact]
    public void ARefusedDeclarationCausesNoErrorsWhereItIsUsed()
    {
        var generated = new Generated("""
            [GeneratingFunction("(1 - z)^alpha * (theta"), Parameter("theta")] partial class Misprint;
            [Reaction("u *")] partial class Broken;
            class User
            {
                object Weights => new Misprint(theta: 1) { CorrectionCount = 0 }.Weights(0.5, 3);
                Reaction Term => new Broken();
            }
            """);
        Assert.Equal(2, generated.Diagnostics.Length);
        generated.AssertCompiles();
    }

    [Theory]
    [InlineData("‹(›1 - z^alpha", "SG0001", "never closed")]
    [InlineData("(1 - z‹]›^alpha", "SG0001", "Expected an operator or ')'")]
    [InlineData("(1 - z)‹^›", "SG0001", "the formula ends")]
    [InlineData("(1 - z)^alpha ‹2›", "SG0001", "Expected an operator")]
    [InlineData("(1 - z)^alpha ‹<›/remarks>", "SG0001", "'<' has no meaning")]
    [InlineData(@"\u0028\t1 - z)^‹\\›alpha", "SG0001", "without LaTeX")]
    [InlineData("(1 - z)^‹alhpa›", "SG0002", "Did you mean 'alpha'?")]
    [InlineData("(1 - z)^alpha (1 + ‹alphaz›)", "SG0002", "Did you mean 'alpha*z'?")]
    [InlineData("(1 - z)^alpha ‹epx›(z)", "SG0002", "Did you mean 'exp'?")]
    [InlineData("(1 - z)^α (1 + ‹θ›(1 - z))", "SG0002", "[Parameter]")]
    [InlineData("(‹1,5› - 2z + z^2/2)^alpha", "SG0003", "decimal point: 1.5")]
    [InlineData("(3/2 - ‹1/2z›)^alpha", "SG0003", "(1/2)*z or 1/(2*z)")]
    [InlineData("(1 - z)^‹2α›", "SG0003", "^(2*α) or ^2 * α")]
    [InlineData("(1 - z)^alpha * ‹(1 + z^1000)›", "SG0004", "degree")]
    [InlineData("(1 - z)^alpha * ‹1e999›", "SG0004", "exponent of 100")]
    [InlineData("‹(z - 1)^alpha›", "SG0005", "not (z - 1)")]
    [InlineData("(1 - z)^alpha * ‹(1/(2 - 2))›", "SG0005", "divides by zero")]
    [InlineData("(1 - z)^alpha * ‹cos(1 - z)›", "SG0006", "cos cannot take z")]
    [InlineData("‹z› (1 - z)^alpha", "SG0012", "omega(0) = 0")]
    [InlineData("(1 - z)^alpha * ‹(3z - 1)›/2", "SG0013", "a zero from")]
    [InlineData("(1 - z)^alpha / ‹(2z - 1)›", "SG0013", "|z| = 0.5")]
    [InlineData("(1 - z)^alpha * (1 + ‹log(2z - 1)›)", "SG0013", "a branch point")]
    public void AFaultInAFormulaIsShownInsideTheString(string formula, string id, string message) =>
        AssertFault($"[GeneratingFunction(\"{formula}\")] partial class A;", id, message);

    [Theory]
    [InlineData("""[GeneratingFunction(‹""›)]""", "SG0001", "the formula ends")]
    [InlineData("""[GeneratingFunction(‹null›)]""", "SG0001", "the formula ends")]
    [InlineData("""[GeneratingFunction("(1 - z)" + @"^‹beta›")]""", "SG0002", "'beta'")]
    [InlineData("[GeneratingFunction(\"\"\"\n    (1 - z)^alpha\n      * ‹x›\n    \"\"\")]", "SG0002", "'x'")]
    [InlineData("""[GeneratingFunction(‹"(2 - 2z)^alpha"›)]""", "SG0010", "= 2^alpha")]
    [InlineData("""[GeneratingFunction(‹"1 - z"›)]""", "SG0010", "= s^(1 - alpha)")]
    [InlineData("""[GeneratingFunction(‹"(1 - z)^alpha + (1 - z)^(2*alpha)/9"›)]""", "SG0010", "order below 1")]
    [InlineData("""[GeneratingFunction(‹"(1 - z)^alpha"›, Order = 2)]""", "SG0011",
        "has order 1, but Order = 2 is declared: omega(e^-s) / s^alpha = 1 - (alpha/2) s + ...")]
    [InlineData("""[GeneratingFunction(‹"(1 - z)^α sqrt(2) * 0.70710678118654752440"›)]""", "SG0010", "tend to 1")]
    [InlineData("""[GeneratingFunction(‹"(1 - z)^alpha * (1 + exp(-90))"›)]""", "SG0010", "tend to 1")]
    [InlineData(
        """[GeneratingFunction(‹"(1 - z)^α (1 + (1 - z)^q/9)"›), Parameter("q", Min = 0, Max = 4)]""",
        "SG0010",
        "order below 1")]
    [InlineData(
        """[GeneratingFunction(‹"(1 - z)^α (1 + ((1 - z)/2)^q/2)"›), Parameter("q", Min = 0, Max = 20)]""",
        "SG0010",
        "q = 0")]
    [InlineData(
        """
        [GeneratingFunction(‹"(3/2 - 2z + z²/2)^α (1 + ((1 - z)/2)^q/2)"›, Order = 2)]
        [Parameter("q", Min = 1, Max = 10)]
        """,
        "SG0011",
        "the least of 2, q")]
    [InlineData("""[GeneratingFunction(‹"0"›)]""", "SG0012", "omega(0) = 0")]
    [InlineData("""[GeneratingFunction(‹"(1 - z)^alpha - (1 - z)^3"›)]""", "SG0012", "omega(0) = 0")]
    [InlineData("""[GeneratingFunction(‹"(1 - z)^alpha - 3(1 - z)^4"›)]""", "SG0013", "a zero inside")]
    [InlineData(
        """[GeneratingFunction("(1 - z)^α ‹(1 - θ(1 - z))›")] [Parameter("θ", Min = 0, Max = 0.9)]""",
        "SG0013",
        "theta = 0.9")]
    [InlineData("""[Weights(‹"(n + 1)^(1 - alpha) - n^(1 - alpha)"›)]""", "SG0010", "must tend to 1")]
    [InlineData("""[Weights("‹2^n› / gamma(alpha)")]""", "SG0006", "[GeneratingFunction]")]
    [InlineData("""[Reaction("u - ‹gamma(u)›")]""", "SG0006", "gamma cannot take u")]
    [InlineData("""[Reaction("u - ‹x›")]""", "SG0002", "may use u, t")]
    [InlineData(Fbdf1 + """[Averaging(‹"1 + z"›)]""", "SG0010", "b(1) = 1")]
    [InlineData(Fbdf1 + """[Averaging("‹(1/4 + 3z/4)›^α")]""", "SG0013", "b(z) has a branch point")]
    [InlineData(Fbdf1 + """[Averaging("‹z›")]""", "SG0012", "b(0) = 0")]
    [InlineData(Fbdf1 + """[CorrectionExponents("alpha", "1", ‹"2α - α"›)]""", "SG0014", "occurs twice")]
    [InlineData(Fbdf1 + """[CorrectionExponents(‹"(k - 1)*alpha"›, Count = 2)]""", "SG0014", "0 is not positive")]
    [InlineData(Fbdf1 + """[CorrectionExponents(‹"k*alpha"›)]""", "SG0014", "needs a Count")]
    [InlineData(Fbdf1 + """[CorrectionExponents(["1", "‹beta›"])]""", "SG0002", "'beta'")]
    [InlineData(Fbdf1 + """[‹CorrectionExponents("k", Count = 0)›]""", "SG0014", "Count is 0")]
    [InlineData(Fbdf1 + """[‹CorrectionExponents("k", Count = 1000000000)›]""", "SG0004", "at most 8")]
    [InlineData(Fbdf1 + """[‹IntegratedSource(Times = 0)›]""", "SG0004", "but it is 0")]
    [InlineData(Fbdf1 + """[Parameter(‹"a b"›)]""", "SG0020", "not a name")]
    [InlineData(Fbdf1 + """[‹Parameter("z")›]""", "SG0020", "variable of the formula")]
    [InlineData(Fbdf1 + """[Parameter("θ"), ‹Parameter("theta")›]""", "SG0020", "declared twice")]
    [InlineData(Fbdf1 + """[‹Parameter("a", Min = 1, Max = 0)›]""", "SG0020", "is empty")]
    [InlineData(Fbdf1 + """[‹Parameter("a", Min = double.NaN)›]""", "SG0020", "is empty")]
    [InlineData(Fbdf1 + """[‹Parameter("alpha", Max = 3)›]""", "SG0020", "at most 2")]
    [InlineData(Fbdf1 + """[InitialCorrection, ‹IntegratedSource›]""", "SG0021", "Keep one")]
    [InlineData(Fbdf1 + """[‹Weights("n")›]""", "SG0021", "cannot be combined with [GeneratingFunction]")]
    [InlineData("""[Reaction("u"), ‹InitialCorrection›]""", "SG0021", "cannot be combined with [Reaction]")]
    [InlineData("""[‹InitialCorrection›]""", "SG0021", "needs a [GeneratingFunction]")]
    public void AFaultInADeclarationIsShownAtItsAttribute(string attributes, string id, string message) =>
        AssertFault($"{attributes} partial class A;", id, message);

    [Theory]
    [InlineData("@ class ‹A›;", "SG0022", "'A' must be partial")]
    [InlineData("class ‹Outer› { @ partial class A; }", "SG0022", "'Outer' must be partial")]
    [InlineData("@ static partial class ‹A›;", "SG0023", "static")]
    [InlineData("@ partial record ‹A›;", "SG0023", "plain class")]
    [InlineData("@ file partial class ‹A›;", "SG0023", "one file")]
    [InlineData("@ partial class ‹A›(int x);", "SG0023", "primary constructor")]
    [InlineData("@ partial class ‹A› : System.Exception;", "SG0023", "derives from Exception")]
    public void AFaultInATypeIsShownAtItsName(string source, string id, string message) =>
        AssertFault(source.Replace("@", Fbdf1), id, message);

    [Fact]
    public void FormulasPastTheLimitsAreRefused()
    {
        string[] formulas =
        [
            "(1 - z)^alpha" + new string(' ', 2000),
            new string('(', 900) + "z" + new string(')', 900),
            new string('-', 1900) + "z",
            "z" + string.Concat(Enumerable.Repeat("*z", 999)),
            "(1 - z)^alpha * 9^9999",
            "(1 - z)^alpha * (1 + alpha + pi + e + gamma(alpha))^200",
            "(1 - z)^alpha * (2 + z^999999)",
            string.Join(" + ", Enumerable.Range(1, 30).Select(k => $"(1 - z)^({k}alpha)")),
        ];
        var diagnostics = Generated.Classes(formulas.Select(Generated.Function)).Diagnostics;
        Assert.Equal(formulas.Select(_ => "SG0004"), diagnostics.Select(diagnostic => diagnostic.Id));
    }

    [Fact]
    public void SeventhOrderBackwardDifferencesAreUnstable()
    {
        var formula = $"({string.Join(" + ", Enumerable.Range(1, 7).Select(k => $"(1 - z)^{k}/{k}"))})^alpha";

        // The largest root of BDF7's characteristic polynomial has modulus 1.0222.
        Assert.Contains(
            "|z| = 0.978", Generated.Classes(Generated.Function(formula)).Diagnostics.Single().GetMessage());
    }

    [Fact]
    public void EveryDiagnosticIsDocumented()
    {
        var page = File.ReadAllText(Path.Combine(Checkout.Root, "docs", "diagnostics.md"));
        var rules = typeof(Rules).GetFields(BindingFlags.Public | BindingFlags.Static)
            .Select(field => (DiagnosticDescriptor)field.GetValue(null)!);
        Assert.Equal(
            rules.Select(rule => $"## {rule.Id}: {rule.Title}"),
            page.Split('\n').Where(line => line.StartsWith("## SG")));
    }

    private static void AssertFault(string marked, string id, string message)
    {
        var source = marked.Replace("‹", "").Replace("›", "");
        var generated = new Generated(source);
        var fault = Assert.Single(generated.Diagnostics);
        var span = fault.Location.SourceSpan;
        Assert.True(fault.Id == id && fault.GetMessage().Contains(message), fault.ToString());
        Assert.Equal(marked, source.Insert(span.End, "›").Insert(span.Start, "‹"));
        Assert.Empty(generated.Files);
    }
}
