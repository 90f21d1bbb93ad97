namespace SchemeGen.Generator.Formulas;

/// <summary>A polynomial in atoms, with rational coefficients.</summary>
internal sealed class Multinomial
{
    private Multinomial((Monomial, Rational)[] terms) => Terms = terms;

    /// <summary>The terms that are not zero, lowest first.</summary>
    public (Monomial Monomial, Rational Coefficient)[] Terms { get; }

    public bool IsZero => Terms.Length == 0;

    /// <summary>The value, if no atom occurs.</summary>
    public Rational? Constant => Terms switch
    {
        [] => 0,
        [{ Monomial.Atoms: [] } only] => only.Coefficient,
        _ => null,
    };

    /// <summary>Whether any atom is the value of a function.</summary>
    public bool HasFunctions => Array.Exists(Terms, term => Array.Exists(term.Monomial.Atoms, x => !x.IsVariable));

    /// <summary>The positive factor that leaves whole coefficients without a common divisor.</summary>
    public Rational Content => Terms.Select(term => term.Coefficient.Magnitude).Aggregate(Rational.CommonDivisor);

    public static Multinomial operator +(Multinomial a, Multinomial b) =>
        a.IsZero ? b
        : b.IsZero ? a
        : (a.Constant, b.Constant) is ({ } x, { } y) ? Of(Monomial.One, x + y)
        : Sum(a.Terms.Concat(b.Terms));

    public static Multinomial operator *(Multinomial a, Rational factor)
    {
        Limits.Spend(a.Terms.Length);
        return factor == 1 ? a
            : factor == 0 ? new([])
            : new(Array.ConvertAll(a.Terms, term => (term.Monomial, term.Coefficient * factor)));
    }

    public static Multinomial operator *(Multinomial a, Multinomial b) =>
        b.Constant is { } right ? a * right
        : a.Constant is { } left ? b * left
        : Sum(a.Terms.SelectMany(_ => b.Terms, (x, y) => (x.Monomial * y.Monomial, x.Coefficient * y.Coefficient)));

    public static Multinomial Of(Monomial monomial, Rational coefficient) =>
        new(coefficient.Sign == 0 ? [] : [(monomial, coefficient)]);

    public static Multinomial Of(Atom atom) => Of(new Monomial([atom]), 1);

    public static Multinomial Sum(IEnumerable<(Monomial Monomial, Rational Coefficient)> terms)
    {
        var sums = new SortedList<Monomial, Rational>(Monomial.Order);
        foreach (var (monomial, coefficient) in terms)
        {
            Limits.Spend(1 + monomial.Atoms.Length / 8);
            sums[monomial] = sums.TryGetValue(monomial, out var earlier) ? earlier + coefficient : coefficient;
        }

        return new([.. sums.Where(sum => sum.Value.Sign != 0).Select(sum => (sum.Key, sum.Value))]);
    }

    public bool SameAs(Multinomial other) => Terms.Length == other.Terms.Length && Terms
        .Zip(other.Terms, (a, b) => (a, b))
        .All(x => x.a.Coefficient == x.b.Coefficient && Monomial.Order.Compare(x.a.Monomial, x.b.Monomial) == 0);

    /// <summary>The quotient, or null if the division leaves a remainder.</summary>
    public Multinomial? Over(Multinomial divisor)
    {
        var (rest, quotient) = (this, Of(Monomial.One, 0));
        while (!rest.IsZero)
        {
            if (rest.Terms[^1].Monomial.Over(divisor.Terms[^1].Monomial) is not { } monomial)
            {
                return null;
            }

            var term = Of(monomial, rest.Terms[^1].Coefficient / divisor.Terms[^1].Coefficient);
            (rest, quotient) = (rest + term * -1 * divisor, quotient + term);
        }

        return quotient;
    }

    /// <summary>
    /// Splits off the positive content and the atoms common to all terms; at most one factor remains.
    /// </summary>
    public (Rational Content, List<Multinomial> Factors) Split()
    {
        var content = Content;
        var (rest, factors) = (this * (1 / content), new List<Multinomial>());
        foreach (var atom in Terms[0].Monomial.Atoms.Select(Of))
        {
            if (rest.Over(atom) is { } quotient)
            {
                factors.Add(atom);
                rest = quotient;
            }
        }

        return rest.Constant is { } sign ? (content * sign, factors) : (content, [.. factors, rest]);
    }

    public double At(Sample sample)
    {
        Limits.Spend(Terms.Length / 4);
        return Terms.Sum(term =>
            term.Monomial.Atoms.Aggregate(term.Coefficient.ToDouble(), (value, atom) => value * atom.At(sample)));
    }

    /// <summary>The value at a probe of <see cref="Identities"/>.</summary>
    public Precise At(int probe) => Terms.Aggregate((Precise)0, (sum, term) =>
        sum + term.Monomial.Atoms.Aggregate(Precise.Of(term.Coefficient), (value, atom) => value * atom.At(probe)));
}
