using SchemeGen.Generator.Analysis;
using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Emitting;

/// <summary>Writes the Legendre polynomials of one degree and the recurrences for their moments, unrolled.</summary>
internal sealed class MomentEmitter(CodeWriter code, GalerkinPlan plan)
{
    public void Emit()
    {
        Method("void FillLegendre(double x, Span<double> p)", Legendre);
        Method("void FillLegendreMoments(ReadOnlySpan<double> mu, Span<double> m)", FromPowers);
        Method("void FillPowerMoments(double g, Span<double> m)", OfPower);
        Method("double FillExponentialMoments(double z, Span<double> m)", () =>
        {
            code.Block($"if (z < {plan.SeriesLimit})", Downwards);
            Upwards();
        });
    }

    private static string Constant(Rational value) =>
        value.IsWhole ? value.ToString() : Invariant($"{value.Numerator}.0 / {value.Denominator}");

    private void Method(string signature, Action body)
    {
        code.InheritDoc();
        code.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
        code.Block($"protected override {signature}", body);
    }

    private void Legendre()
    {
        code.Comment("i P_i = (2i - 1) (2x - 1) P_(i-1) - (i - 1) P_(i-2)");
        code.Line("p[0] = 1;");
        for (var i = 1; i < plan.Size; i++)
        {
            var (a, b) = (Constant(new(2 * i - 1, i)), Constant(new(i - 1, i)));
            code.Line(i == 1 ? "p[1] = 2 * x - 1;" : $"p[{i}] = {a} * p[1] * p[{i - 1}] - {b} * p[{i - 2}];");
        }
    }

    private void FromPowers()
    {
        for (var i = 0; i < plan.Size; i++)
        {
            var terms = Enumerable.Range(0, i + 1).Reverse().Select(k => Term(GalerkinPlan.Legendre(i, k), k)).ToList();
            var lines = terms.Select((term, place) => (term, place)).GroupBy(x => x.place / 5, x => x.term)
                .Select(line => string.Join(" ", line)).ToList();
            lines[lines.Count - 1] += ";";
            code.Line($"m[{i}] = {lines[0].Substring(2)}");
            code.Indented(() => lines.Skip(1).ToList().ForEach(code.Line));
        }

        static string Term(Rational c, int k) =>
            $"{(c.Sign < 0 ? "-" : "+")} {(k == 0 ? "" : $"{c.Magnitude} * ")}mu[{k}]";
    }

    private void OfPower()
    {
        code.Comment("m_i = m_(i-1) (g - i + 1) / (g + i + 1)");
        code.Line("m[0] = 1;");
        for (var i = 1; i < plan.Size; i++)
        {
            code.Line($"m[{i}] = m[{i - 1}] * {(i == 1 ? "g" : $"(g - {i - 1})")} / (g + {i + 1});");
        }
    }

    private void Downwards()
    {
        int[] highest = plan.Degree == 0 ? [0] : [plan.Degree - 1, plan.Degree];
        code.Comment("m_i = exp(-z/2) z^i r_i i! / (2i + 1)!, where r_i is a series in y with positive terms.");
        code.Line("var y = z * z / 4;");
        foreach (var i in highest)
        {
            code.Gap();
            for (var k = plan.SeriesTerms; k >= 1; k--)
            {
                var term = $"1 + 1.0 / {GalerkinPlan.SeriesDivisor(i, k)} * y";
                code.Line(k == plan.SeriesTerms ? $"var r{i} = {term};" : $"r{i} = {term} * r{i};");
            }
        }

        if (plan.Degree > 1)
        {
            code.Comment("Downwards nothing cancels: r_(i-1) = r_i + y r_(i+1) / ((2i + 1) (2i + 3)).");
        }

        for (var i = plan.Degree - 1; i >= 1; i--)
        {
            code.Line($"var r{i - 1} = r{i} + 1.0 / {(2 * i + 1) * (2 * i + 3)} * y * r{i + 1};");
        }

        code.Gap();
        code.Line("var e0 = Math.Exp(-z / 2);");
        code.Line("m[0] = e0 * r0;");
        for (var i = 1; i < plan.Size; i++)
        {
            code.Line($"var e{i} = 1.0 / {4 * i + 2} * z * e{i - 1};");
            code.Line($"m[{i}] = e{i} * r{i};");
        }

        code.Line("return e0 * e0;");
    }

    private void Upwards()
    {
        code.Comment("Integration by parts gives m_(i+1) = m_(i-1) - (4i + 2) m_i / z, which is stable for a large z.");
        code.Line("var (decay, inverse) = (Math.Exp(-z), 1 / z);");
        code.Line("m[0] = (1 - decay) * inverse;");
        for (var i = 1; i < plan.Size; i++)
        {
            code.Line(i == 1
                ? "m[1] = (1 + decay - 2 * m[0]) * inverse;"
                : $"m[{i}] = m[{i - 2}] - {4 * i - 2} * inverse * m[{i - 1}];");
        }

        code.Line("return decay;");
    }
}
