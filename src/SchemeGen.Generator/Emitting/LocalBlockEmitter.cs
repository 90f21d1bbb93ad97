using SchemeGen.Generator.Analysis;

namespace SchemeGen.Generator.Emitting;

/// <summary>Writes the local block of a discontinuous Galerkin step, unrolled.</summary>
internal sealed class LocalBlockEmitter(CodeWriter code, GalerkinPlan plan)
{
    public void Emit()
    {
        code.InheritDoc();
        code.Block("protected override void FillLocalBlock(double alpha, Span<double> s)", Entries);
    }

    // Each entry is a product of linear factors in alpha, so nothing cancels.
    private void Entries()
    {
        code.Comment("Down the first column: S[i, 0] = -S[i-1, 0] (i - 1 + alpha) / (i + 1 - alpha).");
        code.Line("var s00 = Special.ReciprocalGamma(2 - alpha);");
        for (var i = 1; i < plan.Size; i++)
        {
            code.Line($"var s{i}0 = -s{i - 1}0 * {(i == 1 ? "alpha" : $"({i - 1} + alpha)")} / ({i + 1} - alpha);");
        }

        if (plan.Degree > 0)
        {
            code.Comment("Along the diagonals: S[i, j] = S[i-1, j-1] (i + j - 1 + alpha) / (i + j + 1 - alpha).");
        }

        foreach (var (i, j) in From(1).SelectMany(i => Enumerable.Range(1, i), (i, j) => (i, j)))
        {
            code.Line($"var s{i}{j} = s{i - 1}{j - 1} * ({i + j - 1} + alpha) / ({i + j + 1} - alpha);");
        }

        code.Comment("Row by row, with S[j, i] = (-1)^(i + j) S[i, j].");
        foreach (var i in From(0))
        {
            Assign([.. From(0).Select(j =>
                ($"s[{i * plan.Size + j}]", j <= i ? $"s{i}{j}" : $"{((i + j) % 2 == 0 ? "" : "-")}s{j}{i}"))]);
        }
    }

    // One row in a statement, or in several if it is long.
    private void Assign(List<(string Name, string Value)> row)
    {
        for (var first = 0; first < row.Count; first += 5)
        {
            var part = row.Skip(first).Take(5).ToList();
            var (names, values) =
                (string.Join(", ", part.Select(x => x.Name)), string.Join(", ", part.Select(x => x.Value)));
            code.Line(part.Count == 1 ? $"{names} = {values};" : $"({names}) = ({values});");
        }
    }

    private List<int> From(int first) => [.. Enumerable.Range(first, plan.Size - first)];
}
