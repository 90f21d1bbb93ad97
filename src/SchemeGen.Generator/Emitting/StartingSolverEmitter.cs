using SchemeGen.Generator.Analysis;
using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Emitting;

/// <summary>
/// Writes the solver of sum_j j^sigma_k w_j = r_k for each number of exponents, as an unrolled LU factorisation. With
/// the exponents in ascending order the matrix is totally positive, so elimination is stable without pivoting.
/// </summary>
/// <param name="code">Where the class goes.</param>
/// <param name="m">The number of exponents.</param>
/// <param name="sorts">Whether the class must sort the exponents, since their order may vary.</param>
internal sealed class StartingSolverEmitter(CodeWriter code, int m, bool sorts)
{
    public static void Emit(CodeWriter code, ConvolutionPlan plan)
    {
        var sigma = plan.CorrectionExponents;
        if (sigma.Length == 0)
        {
            return;
        }

        code.InheritDoc();
        code.List(
            "protected override double[] CorrectionExponents(double alpha) => ",
            Array.ConvertAll(sigma, Notation.Code.Write),
            ";");
        code.InheritDoc();
        code.Block(
            "protected override StartingSolver CreateStartingSolver(ReadOnlySpan<double> sigma) => sigma.Length switch",
            () =>
            {
                Range(1, sigma.Length).ForEach(
                    m => code.Line($"{m} => new StartingSolver{m}({(m > 1 ? "sigma" : "")}),"));
                code.Line("_ => throw new ArgumentOutOfRangeException(nameof(sigma)),");
            },
            closing: "};");

        var ascending = sigma.Skip(1)
            .Zip(sigma, (next, last) => next - last).All(gap => plan.Domain.Samples.All(at => gap.At(at) > 0));
        Range(1, sigma.Length).ForEach(m => new StartingSolverEmitter(code, m, m > 1 && !ascending).Class());
    }

    private static List<int> Range(int first, int last) => [.. Enumerable.Range(first, last - first + 1)];

    // An entry of L, below the diagonal, or of U. Their first columns hold ones.
    private static string Entry(int k, int j) => j < k ? $"_l{k}{j}" : $"_u{k}{j}";

    private static string Times(int k, int j, string operand) => j == 1 ? operand : $"{Entry(k, j)} * {operand}";

    private static string Less(string value, IEnumerable<string> terms) => string.Join(" - ", terms.Prepend(value));

    private string Row(int k) => sorts ? $"_row[{k - 1}]" : $"{k - 1}";

    private void Class()
    {
        code.Summary(m == 1
            ? "Solves 1^sigma w = r."
            : $"Solves sum_j j^sigma_k w_j = r_k for {m} exponents. In ascending order they make the matrix totally " +
                "positive, so its LU factors need no pivoting. Its first column holds ones.");
        code.Block($"private sealed class StartingSolver{m} : StartingSolver", () =>
        {
            if (m > 1)
            {
                Factorisation();
            }

            code.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
            code.Block("public override void Solve(ReadOnlySpan<double> r, Span<double> w)", Substitution);
        });
    }

    private void Factorisation()
    {
        if (sorts)
        {
            code.Line("private readonly int[] _row;");
        }

        Range(1, m).ForEach(
            k => code.Line($"private readonly double {string.Join(", ", Range(2, m).Select(j => Entry(k, j)))};"));
        code.Gap();
        code.Block($"public StartingSolver{m}(ReadOnlySpan<double> sigma)", () =>
        {
            if (sorts)
            {
                code.Line("_row = Ascending(sigma);");
            }

            foreach (var (k, j) in Range(1, m).SelectMany(_ => Range(2, m), (k, j) => (k, j)))
            {
                var rest = Less(
                    $"Math.Pow({j}, sigma[{Row(k)}])",
                    Range(1, Math.Min(k, j) - 1).Select(i => Times(k, i, Entry(i, j))));
                code.Line($"{Entry(k, j)} = {(j < k ? $"({rest}) / {Entry(j, j)}" : rest)};");
            }
        });
    }

    private void Substitution()
    {
        foreach (var k in Range(1, m))
        {
            code.Line($"var y{k} = {Less($"r[{Row(k)}]", Range(1, k - 1).Select(j => Times(k, j, $"y{j}")))};");
        }

        for (var k = m; k >= 1; k--)
        {
            var rest = Less($"y{k}", Range(k + 1, m).Select(j => Times(k, j, $"w[{j - 1}]")));
            code.Line($"w[{k - 1}] = {(k == 1 ? rest : $"{Notation.Group(rest)} / {Entry(k, k)}")};");
        }
    }
}
