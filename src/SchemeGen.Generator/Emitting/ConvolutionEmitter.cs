using SchemeGen.Generator.Analysis;
using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Emitting;

/// <summary>Writes the class of a convolution scheme.</summary>
internal static class ConvolutionEmitter
{
    public static string Emit(DeclaredType type, ConvolutionPlan plan) =>
        ClassEmitter.File(type, "ConvolutionScheme", Remarks(plan), plan.Domain.Parameters, code =>
        {
            ClassEmitter.Name(code, type, plan.Domain.Parameters);
            Facts(code, plan);
            new LoopEmitter(code, type, plan).Emit();
            if (plan.ClosedForm is { } weights)
            {
                new ClosedFormEmitter(code, weights).Emit(plan.Domain);
            }
            else
            {
                Functions(code, plan);
            }

            StartingSolverEmitter.Emit(code, plan);
        });

    private static IEnumerable<string> Remarks(ConvolutionPlan plan)
    {
        yield return plan.ClosedForm is null
            ? $"The weights are the Taylor coefficients of omega(z) = {plan.Formula.Trim()}."
            : $"The weights are omega_n = {plan.Formula.Trim()}, where a power of a base that is not positive is 0.";
        if (plan.Averaging is not null)
        {
            yield return $"The right-hand side is averaged with b(z) = {plan.Averaging}." + (plan.AveragingMayVanish
                ? " Where b has a zero in the unit disc, the stability region is bounded."
                : "");
        }

        yield return Invariant(
            $"Order {plan.Consistency.Order} for 0 < alpha <= {plan.Domain.HighestAlpha}: {plan.Consistency.Series}");
        if (plan.CorrectionExponents.Length > 0)
        {
            yield return $"Starting weights make it exact for t^sigma, with sigma = {Join(plan.CorrectionExponents)}.";
        }

        var rows = plan.InitialCorrections.Select((row, l) => (row, l));
        foreach (var (row, l) in rows.Where(x => x.row.Any(c => !c.IsZero)))
        {
            var term = l == 0 ? "G(0), the right-hand side at the start," : $"{Notation.Power("tau", l)} G^({l})(0)";
            yield return $"From the first step on, {term} is added with the coefficients {Join(row)}.";
        }

        if (plan.IntegratedSource is var (times, stencil))
        {
            var often = times switch { 1 => "once", 2 => "twice", _ => $"{times} times" };
            yield return $"The data are integrated {often}, then differenced with {stencil}.";
        }
    }

    private static string Join(IEnumerable<Scalar> values) => string.Join(", ", values);

    private static void Facts(CodeWriter code, ConvolutionPlan plan)
    {
        string[] traits =
        [
            .. new (bool Has, string Name)[]
            {
                (plan.AveragingMayVanish, "AveragingMayVanish"),
                (plan.ClosedForm is { IsPiecewiseLinear: true }, "PiecewiseLinear"),
                (AStability.Holds(plan.Stepping), "Stable"),
            }.Where(trait => trait.Has).Select(trait => $"SchemeTraits.{trait.Name}"),
        ];
        var (highest, corrections) = (plan.Domain.HighestAlpha, plan.CorrectionExponents.Length);
        var orderAt = plan.Consistency.Exponents.Select(Notation.Code.Write).Aggregate((a, b) => $"Math.Min({a}, {b})");
        Override(true, $"public override int Order => {plan.Consistency.Order};");
        Override(highest < 2, $"protected override double HighestAlpha => {Notation.Literal(highest)};");
        Override(corrections > 0, $"protected override int DeclaredCorrections => {corrections};");
        Override(traits.Length > 0, $"protected override SchemeTraits Traits => {string.Join(" | ", traits)};");
        Override(orderAt != $"{plan.Consistency.Order}", $"public override double OrderAt(double alpha) => {orderAt};");

        void Override(bool needed, string member)
        {
            if (needed)
            {
                code.InheritDoc();
                code.Line(member);
            }
        }
    }

    private static void Functions(CodeWriter code, ConvolutionPlan plan)
    {
        var weights = new WeightsEmitter(code, checksRoots: !plan.Domain.IsBounded);
        var critical = WeightsEmitter.Critical(plan.Omega!, allowsZeros: false).ToList();
        weights.Emit("FillWeights", "w", plan.Omega!, critical);
        if (plan.Averaging is not null)
        {
            var singular = WeightsEmitter.Critical(plan.Averaging, allowsZeros: true).ToList();
            weights.Emit("FillSteppingWeights", "w", plan.Stepping!, [.. critical, .. singular]);
            weights.Emit("FillAveraging", "b", plan.Averaging, singular);
        }

        var symbols = new SymbolEmitter(code, plan.Domain.Generic);
        symbols.Emit("ExpandSymbol", plan.Stepping!);
        if (plan.AveragingMayVanish)
        {
            symbols.Emit("ExpandUnaveragedSymbol", plan.Omega!);
        }
    }
}
