namespace SchemeGen.Generator.Formulas;

/// <summary>
/// An exact value that may depend on alpha and the parameters: a quotient of polynomials in atoms. One that equals a
/// fraction is held as that fraction, however it came about.
/// </summary>
internal sealed class Scalar
{
    public static readonly Scalar Alpha = Variable("alpha", "alpha", 0.418327, 0.876139, 0.031729, 1.997131);

    private Scalar(Multinomial numerator, Multinomial[] divisors) => (Numerator, Divisors) = (numerator, divisors);

    public Multinomial Numerator { get; }

    /// <summary>The factors of the denominator, with repeats. None divides the numerator.</summary>
    public Multinomial[] Divisors { get; }

    public bool IsZero => Numerator.IsZero;

    public bool IsOne => AsInt == 1;

    /// <summary>The value, if it depends on nothing.</summary>
    public Rational? Constant => Divisors.Length == 0 ? Numerator.Constant : null;

    public int? AsInt => Constant?.AsInt;

    private bool HasFunctions => Numerator.HasFunctions || Array.Exists(Divisors, divisor => divisor.HasFunctions);

    public static implicit operator Scalar(int value) => (Rational)value;

    public static implicit operator Scalar(Rational value) => Multinomial.Of(Monomial.One, value);

    public static implicit operator Scalar(Multinomial value) => new Scalar(value, []).Recognised();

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

    /// <summary>An unknown, with its value at each probe of <see cref="Identities"/> if it has a known range.</summary>
    public static Scalar Variable(string name, string code, params double[] probes) => Multinomial.Of(
        new Atom(name, code, at => at[name], i => probes is [] ? Precise.Undefined : Precise.Of(probes[i]))
        {
            IsVariable = true,
        });

    public static Scalar Sum(IEnumerable<Scalar> terms) => terms.Aggregate((Scalar)0, (a, b) => a + b);

    public bool SameAs(Scalar other) =>
        Divisors.Length + other.Divisors.Length == 0 && !HasFunctions && !other.HasFunctions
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

    /// <summary>The value at a probe of <see cref="Identities"/>.</summary>
    public Precise At(int probe) => Divisors.Aggregate(Numerator.At(probe), (x, divisor) => x / divisor.At(probe));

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

        return new Scalar(numerator, [.. kept]).Recognised();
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

    private Scalar Recognised() => HasFunctions && Identities.Fraction(this) is { } fraction ? fraction : this;
}
