using SchemeGen.Generator.Analysis;
using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Emitting;

/// <summary>Writes the stepping loop, with only the terms that the scheme has.</summary>
internal static class LoopEmitter
{
    public static void Emit(CodeWriter code, ConvolutionPlan plan)
    {
        code.InheritDoc();
        code.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
        code.Block("protected override void Advance<TStepper>(ref TStepper step)", () =>
        {
            if (plan.CorrectionExponents.Length > 0)
            {
                code.Comment("The starting weights couple the first steps, so those are solved together.");
                code.Line("step.SolveStartingBlock();");
            }

            if (plan.IntegratedSource is var (times, stencil))
            {
                code.Comment($"The backward difference of order {plan.CorrectedOrder} for derivative number {times}.");
                code.List(
                    "ReadOnlySpan<double> stencil = ",
                    Array.ConvertAll(stencil.Coefficients, Notation.Code.Write),
                    ";");
            }

            code.Gap();
            code.Block("while (step.Next())", () => Step(code, plan));
        });
    }

    private static void Step(CodeWriter code, ConvolutionPlan plan)
    {
        code.Line("step.AddMemory();");
        if (plan.CorrectionExponents.Length > 0)
        {
            code.Line("step.AddStartingCorrection();");
        }

        code.Line(plan.IntegratedSource is var (times, _)
            ? $"step.AddDifferencedSource({times}, stencil);"
            : "step.AddSource();");
        if (plan.Averaging is not null)
        {
            code.Line("step.AddAveragingCorrection();");
        }

        if (plan.InitialCorrections is [var first, ..] rows)
        {
            code.Comment(
                $"These corrections keep order {plan.CorrectedOrder} when the solution is not smooth at the start.");
            code.Block("switch (step.Index)", () =>
            {
                for (var n = 1; n <= first.Length; n++)
                {
                    code.Line($"case {n}:");
                    code.Indented(() => InitialCorrection(code, rows, n));
                }
            });
        }

        code.Line("step.Solve();");
    }

    private static void InitialCorrection(CodeWriter code, Scalar[][] rows, int n)
    {
        for (var l = 0; l < rows.Length && n <= rows[l].Length; l++)
        {
            if (!rows[l][n - 1].IsZero)
            {
                code.Line($"step.AddInitialDerivative({l}, {Notation.Code.Write(rows[l][n - 1])});");
            }
        }

        code.Line("break;");
    }
}
