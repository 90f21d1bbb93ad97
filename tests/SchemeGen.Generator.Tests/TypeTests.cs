using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;
using SchemeGen.CodeFixes;
using SchemeGen.CompilerServices;
using Reason = Microsoft.CodeAnalysis.IncrementalStepRunReason;

namespace SchemeGen.Generator.Tests;

/// <summary>How the generator fits into a user's project.</summary>
public class TypeTests
{
    private const string Fbdf1 = """[GeneratingFunction("(1 - z)^alpha")]""";
    private const string Family = """[GeneratingFunction("(1 - z)^α (1 + θ(1 - z))^α")]""";

    [Fact]
    public void ClassesGenerateWhereverTheyStand()
    {
        var generated = new Generated("""
            @@ partial class A;
            @@ partial class a_;
            @@ partial class A_;
            [GeneratingFunction("(1 - z)^alhpa")] partial class Bad;
            namespace One { @@ internal sealed partial class A; }
            namespace Two.@event { partial record struct Outer { @@ private partial class A; } }
            partial interface IOuter<T> { @@ partial class A; }
            @@ partial class A<T> where T : struct;
            [CorrectionExponents("1")] partial class Split;
            @@ partial class Split;
            @@ [Parameter("base"), Parameter("order"), Parameter("w"), Parameter("Base")] partial class @class;
            namespace Hiding { class Math; class Span<T>; @@ [CorrectionExponents("1", "2")] partial class Extended; }
            """.Replace("@@", Fbdf1));
        Assert.Equal("SG0002", Assert.Single(generated.Diagnostics).Id);
        Assert.Equal(10, generated.Files.Length);
        foreach (var name in (string[])["A", "a_", "A_", "One.A", "Two.event.Outer+A", "Split", "Hiding.Extended"])
        {
            Assert.Equal([1, -0.5, -0.125], generated.Create<Scheme>(name).Weights(0.5, 3));
        }

        Assert.Equal("class(base: 1, order: 2, w: 3, Base: 4.5)", generated.Create<Scheme>("class", 1, 2, 3, 4.5).Name);
    }

    [Theory]
    [InlineData(Family + """[Parameter("θ", Min = 0, Max = 1), CorrectionExponents("k", Count = 2)]""", true)]
    [InlineData("""[GeneratingFunction("(1 - z)^α e^(1 - z)"), Averaging("1 - θ(1 - z)"), Parameter("θ")]""", false)]
    [InlineData($"""[Weights("{ClosedFormTests.L1}"), Parameter("α", Max = 1)]""", false)]
    [InlineData("[DiscontinuousGalerkin]", false)]
    [InlineData("""[Reaction("θ tanh(u)"), Parameter("θ")]""", true)]
    public void AClassOrParameterMayHaveAnyNameThatItsCodeOrItsBaseUses(string attributes, bool withParameters)
    {
        const BindingFlags All = (BindingFlags)(-1) & ~BindingFlags.DeclaredOnly;
        var code = Regex.Replace(Generated.Classes(attributes).Files.Single(), "//.*", "");
        Type[] bases = [typeof(ConvolutionScheme), typeof(GalerkinScheme), typeof(CompiledReaction)];
        string[] names =
        [
            .. Regex.Matches(code, @"\b[A-Z_]\w+").Select(match => match.Value)
                .Concat(bases.Where(type => code.Contains($": {type.Name}"))
                    .SelectMany(type => type.GetMembers(All)).Select(member => member.Name))
                .Where(name => Regex.IsMatch(name, "^_?[A-Za-z][A-Za-z0-9]*$"))
                .Distinct(),
        ];
        var classes = names.Select((name, i) => $"namespace N{i} {{ {attributes} partial class {name}; }}");
        var parameters = names.Where(name => withParameters && name is not (['_', ..] or "Theta" or "Tanh"))
            .SelectMany(name => (string[])[name, char.ToLowerInvariant(name[0]) + name[1..]])
            .Chunk(6)
            .Select(six => string.Concat(six.Select(name => $"[Parameter(\"{name}\", Min = 0, Max = 1)]")))
            .Select((extra, i) => $"{attributes} {extra} partial class P{i};");
        var generated = new Generated(string.Join("\n", classes.Concat(parameters)));
        Assert.Empty(generated.Diagnostics);
        generated.AssertCompiles();
    }

    [Fact]
    public void AClassNamedLikeItsMemberKeepsAllOfThem()
    {
        var generated = new Generated("""
            /// <summary>Documented.</summary>
            @@ public sealed partial class Order { internal double Twice => 2 * Theta; }
            @@ partial class Order<T>;
            @@ partial class Generic<Name, Theta>;
            partial class Outer { @@ private partial class Name; }
            @@ partial class Own { public string Theta => "mine"; }
            [GeneratingFunction("(1 - z")] partial class Advance;
            """.Replace("@@", Family + """[Parameter("θ", Min = 0, Max = 3)]"""));
        Assert.Equal("SG0001", Assert.Single(generated.Diagnostics).Id);
        foreach (var (type, name) in ((string, string)[])[("Order", "Order"), ("Outer+Name", "Name"), ("Own", "Own")])
        {
            var scheme = generated.Create<Scheme>(type, 3.0);
            Assert.Equal(($"{name}(theta: 3)", 1, 2.0), (scheme.Name, scheme.Order, scheme.Weights(0.5, 1)[0]));
        }

        Assert.Throws<ArgumentOutOfRangeException>("theta", () => generated.Create<Scheme>("Order", 4.0));
    }

    [Theory]
    [InlineData(-0.01)]
    [InlineData(0.51)]
    [InlineData(double.NaN)]
    public void AParameterOutsideItsRangeIsRefused(double theta)
    {
        var error = Assert.Throws<ArgumentOutOfRangeException>("theta", () => new Schemes.BnTheta(theta));
        Assert.StartsWith(
            FormattableString.Invariant($"theta must be between 0 and 0.5, but it is {theta}."), error.Message);
    }

    [Fact]
    public void AParameterWithoutARangeIsCheckedWhenItIsUsed()
    {
        var generated = Generated.Classes(Family + """[Parameter("θ")]""");
        Assert.Equal(2, generated.Scheme(0, 3.0).Weights(0.5, 1)[0], 1e-15);
        Assert.Equal(1, generated.Scheme(0, 0.0).Weights(0.5, 1)[0]);
        Assert.Contains(
            "S0(theta: -0.75) is unstable",
            Assert.Throws<ArgumentException>(() => generated.Scheme(0, -0.75).Weights(0.5, 9)).Message);
        Assert.Throws<ArgumentOutOfRangeException>("theta", () => generated.Scheme(0, double.PositiveInfinity));
    }

    [Fact]
    public void TheOrdersServedFollowFromTheDeclaration()
    {
        var generated = Generated.Classes(
            Fbdf1,
            Fbdf1 + """[Parameter("α", Max = 0.75)]""",
            Fbdf1 + "[IntegratedSource]",
            """[GeneratingFunction("(1 - z)^α (1 - α(1 - z)/2)")]""");
        Assert.Equal(
            [2, 0.75, 2, 1], Enumerable.Range(0, 4).Select(i => generated.Scheme(i).Property<double>("HighestAlpha")));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    public void OutputDoesNotDependOnTheCulture(string culture)
    {
        Assert.Equal(Output(CultureInfo.InvariantCulture), Output(new CultureInfo(culture)));

        static string[] Output(CultureInfo culture)
        {
            var saved = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = culture;
            try
            {
                var generated = Generated.Classes(
                    Family + """[Parameter("θ", Min = -0.25, Max = 1.5), Parameter("i"), Parameter("α", Max = 1.5)]""",
                    Family + """[Parameter("θ", Min = -0.75, Max = -0.625)]""",
                    """[GeneratingFunction("(1.5 - 2z + 5E-1 z²)^α / (2 - z)^-2"), InitialCorrection]""",
                    Fbdf1 + "[IntegratedSource(Times = -1)]",
                    $"""[Weights("{ClosedFormTests.L1}")]""",
                    """[Reaction("sin(-1.5u) * u^-2")]""");
                var messages = generated.Diagnostics.Select(d => d.GetMessage(CultureInfo.InvariantCulture));
                return [.. generated.Files, .. messages];
            }
            finally
            {
                CultureInfo.CurrentCulture = saved;
            }
        }
    }

    [Fact]
    public void LineEndsInAFormulaStayInsideTheComment()
    {
        var generated = Generated.Classes(Generated.Function("(1\r\n-\u2028z)\u0085^\u2029alpha"));
        Assert.Contains("omega(z) = (1 - z) ^ alpha.", generated.Files.Single());
        generated.AssertCompiles();
    }

    [Theory]
    [InlineData("class Unrelated; ", "", false)]
    [InlineData("", "[CorrectionExponents(\"1\")]", true)]
    public void OnlyAnEditOfADeclarationRegeneratesIt(string before, string added, bool regenerates)
    {
        var compilation = Generated.Compilation($"{Fbdf1} partial class A; {Fbdf1} partial class B;");
        var edited = compilation.ReplaceSyntaxTree(
            compilation.SyntaxTrees[^1], Generated.Parse(
                $"{before}{Fbdf1} partial class A; {Fbdf1}{added} partial class B;"));
        var result = Generated.NewDriver()
            .RunGenerators(compilation).RunGenerators(edited).GetRunResult().Results.Single();
        Reason[] expected =
            [Reason.Cached, regenerates ? Reason.Modified : Reason.Cached];
        Assert.Equal(expected, result.TrackedSteps["Outcome"].Select(step => step.Outputs.Single().Reason));
        Assert.Equal(expected, result.TrackedOutputSteps["SourceOutput"].Select(step => step.Outputs.Single().Reason));
    }

    [Fact]
    public async Task TheCodeFixMakesTheClassAndItsContainersPartial()
    {
        const string Source = "// Ours.\n@class Outer\n{\n    " + Fbdf1 + "\n    public sealed @class A;\n}\n";
        var broken = Source.Replace("@", "");
        using var workspace = new AdhocWorkspace();
        var document = workspace.AddDocument(
            workspace.AddProject("P", LanguageNames.CSharp).Id, "A.cs", SourceText.From(broken));
        var actions = new List<CodeAction>();
        await new MakePartialFix().RegisterCodeFixesAsync(
            new CodeFixContext(
                document, new Generated(broken).Diagnostics.Single(), (action, _) => actions.Add(action), default));

        var change = (ApplyChangesOperation)(await actions.Single().GetOperationsAsync(default)).Single();
        var mended = (await change.ChangedSolution.GetDocument(document.Id)!.GetTextAsync()).ToString();
        Assert.Equal(Source.Replace("@", "partial "), mended);
        Assert.Contains(Diagnostics.Rules.NotPartial.Id, new MakePartialFix().FixableDiagnosticIds);
    }
}
