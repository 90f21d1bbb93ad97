using SchemeGen.Generator.Analysis;
using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Emitting;

/// <summary>
/// Writes the loop of a discontinuous Galerkin scheme, with its local matrix and its two passes unrolled.
/// </summary>
internal sealed class GalerkinLoopEmitter(CodeWriter code, DeclaredType type, GalerkinPlan plan)
{
    private readonly GaussPoints gauss = new(plan.Size);
    private readonly List<int> stages = [.. Enumerable.Range(0, plan.Size)];
    private readonly string known = type.FreeName("Known", []), coefficients = type.FreeName("Coefficients", []);

    public void Emit()
    {
        code.InheritDoc();
        code.Block("protected override void Advance(GalerkinStepper step)", Loop);
        RowFormula.Emit(
            code,
            known,
            "Stage k knows r_k u0, which A makes of the initial value, less the past at its Gauss point. The factors "
            + "e_k are 1 unless the derivative is tempered.",
            ["double[] r, double[] u0, double[] e, double[][] work"],
            Known);
        RowFormula.Emit(
            code,
            coefficients,
            "The Legendre coefficients of u - u0, by the Gauss rule. A solution at rest gives exact zeros.",
            ["double[][] u, double[] u0, double decay, double[] e, double[][] work"],
            Coefficients);
        code.InheritDoc();
        code.Block("protected override void FillLocalMatrix(double alpha, Span<double> a)", LocalMatrix);
    }

    // The terms of a sum of multiples, without those that vanish.
    private List<string> Multiples(Func<int, double> factor, Func<int, string> name) =>
    [
        .. stages.Where(i => factor(i) != 0).Select(i => factor(i) switch
        {
            1 => name(i),
            -1 => $"-{name(i)}",
            var other => $"{Notation.Literal(other)} * {name(i)}",
        }),
    ];

    private void Loop()
    {
        code.Comment(
            "Stage k, the value at Gauss point k, solves M (sum_l A_kl (u_l - u0) + past_k) + K u_k = R_k + g_k, "
            + "where A is tau^-alpha times the local matrix, and R + g is projected on the polynomials.");
        code.Block("while (step.Next())", () =>
        {
            ForEachGroup($"new {known}(step.Memory(g).OfConstant, step.Initial, step.Growth, step.Work)");
            code.Line("step.Solve();");
            ForEachGroup($"new {coefficients}(step.Values, step.Initial, step.Decay, step.Growth, step.Work)");
            code.Line("step.Finish();");
        });
    }

    private void ForEachGroup(string formula) =>
        code.Block("for (var g = 0; g < step.Groups; g++)", () => code.Line($"step.ForEach(g, {formula});"));

    private void Known()
    {
        code.Comment("The Legendre coefficients of the past.");
        stages.ForEach(i => code.Line($"var p{i} = row[work[{i}]];"));
        code.Gap();
        stages.ForEach(k => code.Sum(
            $"row[work[{k}]] = e[{k}] * (",
            [$"r[{k}] * row[u0]", .. Multiples(i => -gauss.Value(k, i), i => $"p{i}")],
            ");"));
    }

    private void Coefficients()
    {
        stages.ForEach(k => code.Line($"var v{k} = (row[u[{k}]] - e[{k}] * decay * row[u0]) / e[{k}];"));
        code.Gap();
        stages.ForEach(j => code.Sum($"row[work[{j}]] = ", Multiples(k => gauss.Coefficient(j, k), k => $"v{k}"), ";"));
    }

    // Each entry of S is a product of linear factors in alpha, so nothing cancels.
    private void LocalMatrix()
    {
        code.Comment("S[i, j] is the integral of P_i times the derivative of P_j, and S[j, i] = (-1)^(i + j) S[i, j]. "
            + "Down the first column, S[i, 0] = -S[i-1, 0] (i - 1 + alpha) / (i + 1 - alpha).");
        code.Line("var s00 = Special.ReciprocalGamma(2 - alpha);");
        foreach (var i in stages.Skip(1))
        {
            code.Line($"var s{i}0 = -s{i - 1}0 * {(i == 1 ? "alpha" : $"({i - 1} + alpha)")} / ({i + 1} - alpha);");
        }

        if (plan.Degree > 0)
        {
            code.Comment("Along the diagonals, S[i, j] = S[i-1, j-1] (i + j - 1 + alpha) / (i + j + 1 - alpha).");
        }

        foreach (var (i, j) in stages.SelectMany(i => Enumerable.Range(1, i), (i, j) => (i, j)))
        {
            code.Line($"var s{i}{j} = s{i - 1}{j - 1} * ({i + j - 1} + alpha) / ({i + j + 1} - alpha);");
        }

        stages.ForEach(Column);
    }

    private void Column(int l)
    {
        code.Comment($"Column {l}: the moments of the derivative of the polynomial that is 1 at point {l} alone, and "
            + "the values that they give.");
        stages.ForEach(i => code.Sum(
            $"var m{i}{l} = ",
            Multiples(
                j => (j > i && (i + j) % 2 == 1 ? -1 : 1) * gauss.Coefficient(j, l),
                j => $"s{Math.Max(i, j)}{Math.Min(i, j)}"),
            ";"));
        stages.ForEach(k => code.Sum(
            $"a[{k * plan.Size + l}] = ", Multiples(i => gauss.ValueOfMoment(k, i), i => $"m{i}{l}"), ";"));
    }
}
