using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Analysis;

/// <summary>
/// Weights in closed form: a sum of terms c (n + shift)^(whole - alpha), each of which is zero unless n + shift is
/// positive. Every scheme that differentiates a piecewise polynomial interpolant has this form.
/// </summary>
/// <param name="terms">The terms as written.</param>
/// <param name="scope">Gives the gamma function.</param>
internal sealed class ShiftedPowers(IEnumerable<(Scalar Coefficient, int Shift, int Whole)> terms, Scope scope)
{
    // Each coefficient is taken back from its singular part, which drops a 0 / 0 in the way that it was written.
    public Term[] Terms { get; } =
    [
        .. terms.GroupBy(term => term.Whole)
            .Select(power => (Terms: power, Gamma: scope.Gamma(1 + power.Key - Scalar.Alpha)))
            .SelectMany(power => power.Terms.GroupBy(term => term.Shift, term => term.Coefficient).Select(like =>
            {
                var singular = Scalar.Sum(like) * power.Gamma;
                return new Term(singular / power.Gamma, singular, like.Key, power.Terms.Key);
            }))
            .Where(term => !term.Coefficient.IsZero)
            .OrderByDescending(term => (term.Whole, term.Shift)),
    ];

    /// <summary>The largest distance of a base from n, and at least 1.</summary>
    public int Reach => Terms.Max(term => Math.Max(1, Math.Abs(term.Shift)));

    /// <summary>Whether these are the second differences of n^(1 - alpha) / gamma(2 - alpha).</summary>
    public bool IsPiecewiseLinear => Terms.Length == 3 && Terms.All(term =>
        term is { Whole: 1, Shift: >= -1 and <= 1 } && term.Singular.AsInt == (term.Shift == 0 ? -2 : 1));

    /// <summary>
    /// The terms c m^(whole - alpha) z^(m - shift), for 0 &lt; m &lt; shift, which would fall before n = 0.
    /// </summary>
    public IEnumerable<(int Shift, Scalar Coefficient)> Overhang =>
        from term in Terms
        from m in Enumerable.Range(1, Math.Max(0, term.Shift - 1))
        select (term.Shift - m, term.Coefficient * Transcendental.Pow(m, term.Exponent));

    /// <summary>
    /// The generating function at z = exp(-s), from
    /// sum n^b z^n = gamma(1 + b) s^(-1 - b) + sum zeta(-b - k) (-s)^k / k!, which a shift multiplies by exp(shift s).
    /// </summary>
    public Expansion Expand(int depth, Sample sample) => Terms
        .Select(term => Exponential(1, term.Shift, depth + term.Whole + 1, sample)
            * Expansion.Exact(term.Singular, -1 - term.Exponent, sample))
        .Aggregate(RegularPart(depth, sample), (a, b) => a + b);

    /// <summary>The part of <see cref="Expand"/> that has whole powers of s.</summary>
    public Expansion RegularPart(int depth, Sample sample)
    {
        var sum = Expansion.Exact(0, 0, sample);
        foreach (var group in Terms.GroupBy(term => term.Whole))
        {
            var zetas = Series(k => Transcendental.Zeta(Scalar.Alpha - group.Key - k), -1, depth, sample);
            sum += zetas * group.Select(term => Exponential(term.Coefficient, term.Shift, depth, sample))
                .Aggregate((a, b) => a + b);
        }

        return Overhang.Aggregate(sum, (a, term) => a + Exponential(-term.Coefficient, term.Shift, depth, sample));
    }

    public double[] FirstWeights(Sample sample, int count)
    {
        var weights = new double[count];
        foreach (var term in Terms)
        {
            var (coefficient, exponent) = (term.Coefficient.At(sample), term.Exponent.At(sample));
            for (var n = Math.Max(0, 1 - term.Shift); n < count; n++)
            {
                weights[n] += coefficient * Math.Pow(n + term.Shift, exponent);
            }
        }

        return weights;
    }

    private static Expansion Exponential(Scalar coefficient, int rate, int depth, Sample sample) =>
        Series(_ => coefficient, rate, depth, sample);

    // The sum of c_k (rate s)^k / k!.
    private static Expansion Series(Func<int, Scalar> c, Rational rate, int depth, Sample sample) => new(
        Enumerable.Range(0, depth).Select(
            k => ((Scalar)k, c(k) * (rate.Pow(k) / Rational.Factorial(k)))), depth, sample);

    /// <summary>c (n + shift)^(whole - alpha).</summary>
    /// <param name="Coefficient">c.</param>
    /// <param name="Singular">c gamma(1 + whole - alpha), in the singular part of its generating function.</param>
    /// <param name="Shift">The shift of n.</param>
    /// <param name="Whole">The whole part of the exponent.</param>
    internal sealed record Term(Scalar Coefficient, Scalar Singular, int Shift, int Whole)
    {
        public Scalar Exponent => Whole - Scalar.Alpha;
    }
}
