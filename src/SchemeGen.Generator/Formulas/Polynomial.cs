namespace SchemeGen.Generator.Formulas;

/// <summary>A polynomial in one variable, with exact coefficients.</summary>
internal sealed class Polynomial
{
    public Polynomial(params IEnumerable<Scalar> coefficients)
    {
        var all = coefficients.ToList();
        Coefficients = [.. all.Take(all.FindLastIndex(coefficient => !coefficient.IsZero) + 1)];
        Limits.Require(Degree, Limits.Degree, "The degree of a polynomial");
    }

    /// <summary>From the constant term up to the last that is not zero.</summary>
    public Scalar[] Coefficients { get; }

    /// <summary>The degree; -1 for zero.</summary>
    public int Degree => Coefficients.Length - 1;

    public Scalar this[int power] => power <= Degree ? Coefficients[power] : 0;

    public static Polynomial operator +(Polynomial a, Polynomial b) =>
        new(Enumerable.Range(0, Math.Max(a.Degree, b.Degree) + 1).Select(k => a[k] + b[k]));

    public static Polynomial operator *(Polynomial a, Scalar factor) => new(a.Coefficients.Select(c => c * factor));

    public static Polynomial operator *(Polynomial a, Polynomial b) => new(
        Enumerable.Range(0, Math.Max(0, a.Degree + b.Degree + 1)).Select(n => Scalar.Sum(
            Enumerable.Range(0, n + 1).Where(k => k <= a.Degree && n - k <= b.Degree).Select(k => a[k] * b[n - k]))));

    public Polynomial Pow(int exponent) =>
        Enumerable.Repeat(this, exponent).Aggregate(new Polynomial(1), (a, b) => a * b);

    public Scalar At(Scalar point) =>
        Enumerable.Reverse(Coefficients).Aggregate((Scalar)0, (sum, c) => sum * point + c);

    /// <summary>The polynomial with another in place of its variable.</summary>
    public Polynomial At(Polynomial inner) =>
        Enumerable.Reverse(Coefficients).Aggregate(new Polynomial(), (sum, c) => sum * inner + new Polynomial(c));

    /// <summary>The quotient by 1 - z / root, for a root 1 or -1.</summary>
    public Polynomial Deflate(int root)
    {
        Scalar sum = 0;
        return new(Coefficients.Take(Degree).Select(c => sum = c + root * sum));
    }

    public override string ToString() => Notation.Text.Combine(
        Coefficients.Select((c, k) => (c, k == 0 ? "" : Notation.Power("z", k))));
}
