using System.Numerics;

namespace SchemeGen.Generator.Formulas;

/// <summary>
/// Functions of exact values. Their results are atoms in a standard form, so that 4^alpha / 2^(2 alpha) and
/// gamma(2 - alpha) / gamma(1 - alpha) cancel.
/// </summary>
internal static class Transcendental
{
    public static readonly Scalar Pi = Multinomial.Of(new Atom("pi", "Math.PI", _ => Math.PI, _ => PreciseMath.Pi));
    public static readonly Scalar E =
        Multinomial.Of(new Atom("exp(1)", "Math.E", _ => Math.E, _ => PreciseMath.Exp(1)));

    private const int MostPolesPassed = 8;

    public static Scalar Pow(Scalar basis, Scalar exponent)
    {
        if (exponent.AsInt is { } whole)
        {
            return basis.Pow(whole);
        }

        return basis.IsZero ? 0 : Factors(basis, $"{Notation.Power(basis.ToString(), exponent)} has no real value")
            .Aggregate((Scalar)1, (product, factor) => product * PowerOfFactor(factor.Base, factor.Power * exponent));
    }

    public static Scalar Log(Scalar value) => Scalar.Sum(Factors(value, $"log({value}) has no real value").Select(
        factor => factor.Power * Call("log", "Math.Log", Math.Log, PreciseMath.Log, factor.Base)));

    /// <summary>
    /// Writes gamma as a rational function times a gamma that has no pole at the samples, so that poles cancel exactly.
    /// </summary>
    public static Scalar Gamma(Scalar value, IReadOnlyList<Sample> samples)
    {
        if (value.AsInt <= 0)
        {
            throw new FaultException(Rules.Undefined, $"The gamma function has a pole at {value}.");
        }

        // gamma(x + 1) = x gamma(x) brings the constant part into (1, 2], or higher if the argument is to be positive.
        var constant = value is { Divisors: [], Numerator.Terms: [{ Monomial.Atoms: [] } first, ..] }
            ? first.Coefficient.ToDouble()
            : 0;
        Limits.Require(Math.Abs(constant), 100, "The argument of gamma");
        var steps = (int)Math.Ceiling(constant) - 2;
        var least = samples.Select(value.At).DefaultIfEmpty(double.NaN).Min() - steps;
        steps -= least is < 1e-9 and > -MostPolesPassed ? (int)(1 + 1e-9 - least) : 0;
        var reduced = value - steps;
        var result = Call("gamma", "Special.Gamma", RoughGamma, PreciseMath.Gamma, reduced);
        for (var k = Math.Min(steps, 0); k < Math.Max(steps, 0); k++)
        {
            result = steps > 0 ? result * (reduced + k) : result / (reduced + k);
        }

        return result;
    }

    /// <summary>
    /// Riemann's zeta function, for comparing coefficients only. It is never evaluated, and at the probes any function
    /// that obeys no identity will do.
    /// </summary>
    public static Scalar Zeta(Scalar value) =>
        Call("zeta", "Special.Zeta", _ => double.NaN, x => PreciseMath.Exp(1 / (x * x + 1)), value);

    public static Scalar Call(
        string name, string method, Func<double, double> rough, Func<Precise, Precise> precise, Scalar argument) =>
        Multinomial.Of(new Atom(
            $"{name}({argument})",
            $"{method}({Notation.Code.Write(argument)})",
            at => rough(argument.At(at)),
            probe => precise(argument.At(probe))));

    // Stirling's series, good to ten digits: enough to tell signs and zeros.
    private static double RoughGamma(double x) => x switch
    {
        < -200 => double.NaN,
        < 20 => RoughGamma(x + 1) / x,
        _ => Math.Sqrt(2 * Math.PI / x) * Math.Pow(x / Math.E, x) * Math.Exp(1 / (12 * x) - 1 / (360 * x * x * x)),
    };

    private static List<(Scalar Base, int Power)> Factors(Scalar value, string refusal)
    {
        if (value.Constant is { Sign: <= 0 })
        {
            throw new FaultException(Rules.Undefined, $"{refusal}. Check the signs: write (1 - z), not (z - 1).");
        }

        // A power may be split only among positive factors: sqrt(theta^2) is not sqrt(theta)^2.
        var (content, factors) = value.Numerator.Split();
        var hasNegativeFactors = Enumerable.Range(0, Identities.Probes).Any(probe =>
            value.At(probe).Sign > 0 && factors.Concat(value.Divisors).Any(factor => factor.At(probe).Sign < 0));
        return content.Sign < 0 || hasNegativeFactors ? [(value, 1)] :
        [
            .. Primes(content.Numerator).Select(prime => (prime, 1)),
            .. Primes(content.Denominator).Select(prime => (prime, -1)),
            .. factors.Select(factor => ((Scalar)factor, 1)),
            .. value.Divisors.Select(divisor => ((Scalar)divisor, -1)),
        ];
    }

    private static IEnumerable<Scalar> Primes(BigInteger number)
    {
        for (var prime = 2; prime < 100 && !number.IsOne; prime++)
        {
            for (; (number % prime).IsZero; number /= prime)
            {
                yield return prime;
            }
        }

        if (!number.IsOne)
        {
            yield return new Rational(number, 1);
        }
    }

    // b^(sum of p/q m) is the product of the atoms b^(m/q), each p times.
    private static Scalar PowerOfFactor(Scalar basis, Scalar exponent)
    {
        Scalar product = 1;
        foreach (var (monomial, coefficient) in exponent.Numerator.Terms)
        {
            var count = BigInteger.Abs(coefficient.Numerator) <= 16 ? (int)coefficient.Numerator : coefficient.Sign;
            var unit = exponent.Divisors.Aggregate(
                (Scalar)Multinomial.Of(monomial, coefficient / count), (x, y) => x / y);
            product *= (unit.IsOne ? basis : PowerAtom(basis, unit)).Pow(count);
        }

        return product;
    }

    private static Scalar PowerAtom(Scalar basis, Scalar exponent) => basis.SameAs(E)
        ? Call("exp", "Math.Exp", Math.Exp, PreciseMath.Exp, exponent)
        : Multinomial.Of(new Atom(
            Notation.Power(basis.ToString(), exponent),
            $"Math.Pow({Notation.Code.Write(basis)}, {Notation.Code.Write(exponent)})",
            at => Math.Pow(basis.At(at), exponent.At(at)),
            probe => PreciseMath.Pow(basis.At(probe), exponent.At(probe))));
}
