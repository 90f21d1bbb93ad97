using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Analysis;

/// <summary>Checks the mathematics of a [GeneratingFunction] or [Weights] declaration, and derives its plan.</summary>
internal sealed class ConvolutionPlanner
{
    private const int MostIntegrations = 4;
    private readonly Declaration declaration;
    private readonly AttributeUse primary;
    private readonly Parameter? alpha;
    private readonly List<Parameter> parameters;
    private readonly Scope scope;

    public ConvolutionPlanner(Declaration declaration, AttributeUse primary)
    {
        (this.declaration, this.primary) = (declaration, primary);
        string[] counters = declaration.Find(AttributeKind.CorrectionExponents) is null ? [] : ["k"];
        parameters = Parameter.ReadAll(declaration, ["z", Variable, .. counters]);
        alpha = parameters.Find(parameter => parameter.Name == "alpha");
        parameters.Remove(alpha);
        scope = Parameter.ScopeOf(parameters).With("alpha", Scalar.Alpha);
    }

    private string Variable => primary.Kind == AttributeKind.Weights ? "n" : "z";

    public ConvolutionPlan Plan()
    {
        var plan = PlanWeights();
        var order = plan.CorrectedOrder;
        return plan with
        {
            CorrectionExponents = declaration.Find(AttributeKind.CorrectionExponents) is { } exponents
                ? Corrections.Exponents(exponents, scope, plan.Domain)
                : [],
            InitialCorrections = declaration.Find(AttributeKind.InitialCorrection) is null
                ? []
                : Corrections.Initial(order),
            IntegratedSource = declaration.Find(AttributeKind.IntegratedSource) is { } source
                ? Integrated(source, order)
                : null,
        };
    }

    private static (int, Polynomial) Integrated(AttributeUse use, int order)
    {
        var times = (int)(use.Option("Times") ?? 1);
        return times is >= 1 and <= MostIntegrations
            ? (times, use.Site.Blame(() => Corrections.Stencil(order, times)))
            : throw use.Site.Refuse(
                Rules.Limit, Invariant($"Times must be between 1 and {MostIntegrations}, but it is {times}."));
    }

    // A zero of b in the disc bounds the stability region, as in the Adams-Moulton methods, but the scheme converges.
    private static (ProductSum? Averaging, bool MayVanish) Averaging(string text, Domain domain, Scope scope)
    {
        var averaging = ProductSum.From(scope.Parse(text, "z"), scope);
        var mayVanish = !domain.IsBounded;
        try
        {
            UnitDisc.Check("b", domain, disc => disc.Check(averaging));
        }
        catch (FaultException fault) when (fault.Rule.Id == Rules.Unstable.Id)
        {
            UnitDisc.Check("b", domain, disc => disc.Check(averaging, allowsZeros: true));
            mayVanish = true;
        }

        var series = Expansion.Of(averaging, 3, domain.Generic);
        return series.StartsWithOne
            ? (averaging, mayVanish)
            : throw new FaultException(Rules.Inconsistent, $"An average must have b(1) = 1, but b(e^-s) = {series}");
    }

    // A formula that is sound only for subdiffusion serves those orders, unless a range says otherwise.
    private ConvolutionPlan PlanWeights()
    {
        var firstOrderOnly = declaration.Find(AttributeKind.Averaging) is not null;
        var limit = firstOrderOnly ? 1 : 2;
        if (alpha is not null
            && (alpha.Min > 0 || alpha.Max <= 0 || (alpha.Max > limit && !double.IsInfinity(alpha.Max))))
        {
            throw alpha.Site.Refuse(
                Rules.Parameter,
                $"The orders served begin at 0. Give alpha no Min, and a Max above 0 and at most {limit}.");
        }

        var highest = alpha?.Max ?? double.PositiveInfinity;
        if (highest <= 2 || limit == 1)
        {
            return PlanWeights(Math.Min(highest, limit));
        }

        ConvolutionPlan wide;
        try
        {
            wide = PlanWeights(2);
        }
        catch (FaultException fault) when (fault.Rule.Id != Rules.Limit.Id)
        {
            return PlanWeights(1);
        }

        // An interpolant of order 3 - alpha is a second-order scheme for subdiffusion.
        return wide.ClosedForm is not null && PlanWeights(1) is var narrow
            && narrow.Consistency.Order > wide.Consistency.Order
            ? narrow
            : wide;
    }

    private ConvolutionPlan PlanWeights(double highestAlpha) => primary.TextSite().Blame(() => Limits.Apart(() =>
    {
        var domain = new Domain(highestAlpha, parameters);
        var plan = PlanWeights(domain, scope.Over(domain.Samples));
        var (order, exponents, series) = plan.Consistency;
        if (primary.Option("Order") is { } declared && (declared > order || declared < 1))
        {
            var terms = exponents is [_] ? "" : $" The order is the least of {string.Join<Scalar>(", ", exponents)}.";
            throw new FaultException(Rules.OrderNotMet, Invariant(
                $"The generating function has order {order}, but Order = {declared} is declared: {series}{terms}"));
        }

        return plan;
    }));

    private ConvolutionPlan PlanWeights(Domain domain, Scope scope)
    {
        var formula = scope.Parse(primary.Text, Variable);
        if (primary.Kind == AttributeKind.Weights && !GammaRatios.OccurIn(formula))
        {
            var weights = new ClosedForm(scope).Read(formula);
            UnitDisc.Check("omega", domain, disc => disc.Check(weights));
            var order = Consistency.Of("omega(e^-s)", weights.Expand, [Scalar.Alpha], domain);
            return new(primary.Text, domain, order) { ClosedForm = weights };
        }

        var isSummed = primary.Kind == AttributeKind.Weights;
        var omega = ProductSum.From(isSummed ? GammaRatios.Sum(formula, scope) : formula, scope);
        UnitDisc.Check("omega", domain, disc => disc.Check(omega));
        var (averaging, mayVanish) = declaration.Find(AttributeKind.Averaging) is { } use
            ? use.TextSite().Blame(() => Averaging(use.Text, domain, scope))
            : default;
        var (name, stepping) = averaging is null
            ? ("omega(e^-s)", omega)
            : ("omega(e^-s) / b(e^-s)", omega.Over(averaging));
        var consistency = Consistency.Of(
            name, (depth, at) => Expansion.Of(stepping, depth, at), stepping.RivalExponents, domain);
        return new ConvolutionPlan(isSummed ? omega.ToString() : primary.Text, domain, consistency)
        {
            Omega = omega,
            Averaging = averaging,
            AveragingMayVanish = mayVanish,
            Stepping = stepping,
        };
    }
}
