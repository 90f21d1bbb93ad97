namespace SchemeGen.Generator.Formulas;

/// <summary>An exact value that may depend on alpha and the parameters: a quotient of polynomials in atoms.</summary>
internal sealed class Scalar
{
    public static readonly Scalar Alpha = Variable("alpha", "alpha");

    private Scalar(Multinomial numerator, Multinomial[] divisors) => (Numerator, Divisors) = (numerator, divisors);

    public Multinomial Numerator { get; }

    /// <summary>The factors of the denominator, with repeats. None divides the numerator.</summary>
    public Multinomial[] Divisors { get; }

    public bool IsZero => Numerator.IsZero;

    public bool IsOne => AsInt == 1;

    /// <summary>The value, if it depends on nothing.</summary>
    public Rational? Constant => Divisors.Length == 0 ? Numerator.Constant : null;

    public int? AsInt => Constant?.AsInt;

    public static implicit operator Scalar(int value) => (Rational)value;

    public static implicit operator Scalar(Rational value) => Multinomial.Of(Monomial.One, value);

    public static implicit operator Scalar(Multinomial value) => new(value, []);

    public static Scalar operator -(Scalar a) => new(a.Numerator * -1, a.Divisors);

    public static Scalar operator +(Scalar a, Scalar b)
    {
        if (a.Divisors.Length + b.Divisors.Length == 0)
        {
            return a.Numerator + b.Numerator;
        }

        var (onlyInA, onlyInB) = (Without(a.Divisors, b.Divisors), Without(b.Divisors, a.Divisors));
        var sum = onlyInB.Aggregate(a.Numerator, (x, y) => x * y) + onlyInA.Aggregate(b.Numerator, (x, y) => x * y);
        return Reduced(sum, [.. a.Divisors, .. onlyInB]);
    }

    public static Scalar operator -(Scalar a, Scalar b) => a + -b;

    public static Scalar operator *(Scalar a, Scalar b) => a.Divisors.Length + b.Divisors.Length == 0
        ? a.Numerator * b.Numerator
        : Reduced(a.Numerator * b.Numerator, [.. a.Divisors, .. b.Divisors]);

    public static Scalar operator /(Scalar a, Scalar b)
    {
        if (b.Constant is { } constant)
        {
            return new(a.Numerator * (1 / constant), a.Divisors);
        }

        var (content, factors) = b.Numerator.Split();
        var numerator = b.Divisors.Aggregate(a.Numerator * (1 / content), (x, y) => x * y);
        return Reduced(numerator, [.. a.Divisors, .. factors]);
    }

    public static Scalar Variable(string name, string code) => Multinomial.Of(new Atom(name, code, at => at[name]));

    public static Scalar Sum(IEnumerable<Scalar> terms) => terms.Aggregate((Scalar)0, (a, b) => a + b);

    public bool SameAs(Scalar other) => Divisors.Length + other.Divisors.Length == 0
        ? Numerator.SameAs(other.Numerator)
        : (this - other).IsZero;

    public Scalar Pow(int exponent) => exponent switch
    {
        < 0 => (1 / this).Pow(-exponent),
        0 => 1,
        1 => this,
        _ => (this * this).Pow(exponent / 2) * Pow(exponent % 2),
    };

    public double At(Sample sample) => Divisors.Aggregate(Numerator.At(sample), (x, divisor) => x / divisor.At(sample));

    public override string ToString() => Notation.Text.Write(this);

    private static Scalar Reduced(Multinomial numerator, Multinomial[] divisors)
    {
        var kept = new List<Multinomial>();
        foreach (var divisor in divisors)
        {
            if (numerator.Over(divisor) is { } quotient)
            {
                numerator = quotient;
            }
            else
            {
                kept.Add(divisor);
            }
        }

        return new(numerator, [.. kept]);
    }

    private static List<Multinomial> Without(Multinomial[] factors, Multinomial[] others)
    {
        var rest = factors.ToList();
        foreach (var other in others)
        {
            rest.Remove(rest.Find(other.SameAs));
        }

        return rest;
    }
}
