namespace SchemeGen.Generator.Formulas;

/// <summary>The functions of the formula language for <see cref="Precise"/> numbers, by their series.</summary>
internal static class PreciseMath
{
    // Machin's formula.
    public static readonly Precise Pi = 16 * OddSeries((Precise)1 / 5, -1) - 4 * OddSeries((Precise)1 / 239, -1);

    // Arguments from 2^LargestSize on give no value.
    private const int LargestSize = 12;
    private static readonly Precise LogOfTwo = 2 * OddSeries((Precise)1 / 3, 1);

    public static Precise Exp(Precise x)
    {
        if (!x.IsDefined || x.Size > LargestSize)
        {
            return Precise.Undefined;
        }

        var halvings = Math.Max(0, x.Size + 8);
        var small = x.Scaled(-halvings);
        return Enumerable.Range(0, halvings).Aggregate(Series(1, (term, k) => term * small / k), (y, _) => y * y);
    }

    // log m = 2 artanh((m - 1) / (m + 1)), for x = m 2^e with m between 1/2 and 1.
    public static Precise Log(Precise x) => x.Sign > 0 && x.Scaled(-x.Size) is var m
        ? 2 * OddSeries((m - 1) / (m + 1), 1) + x.Size * LogOfTwo
        : Precise.Undefined;

    public static Precise Pow(Precise basis, Precise exponent) => Exp(exponent * Log(basis));

    public static Precise Sin(Precise x)
    {
        if (!x.IsDefined || x.Size > LargestSize)
        {
            return Precise.Undefined;
        }

        var halfTurns = (x / Pi + (Precise)1 / 2).Floor;
        var rest = x - halfTurns * Pi;
        return Series(halfTurns % 2 == 0 ? rest : -rest, (term, k) => -term * rest * rest / (2 * k * (2 * k + 1)));
    }

    public static Precise Cos(Precise x) => Sin(x + Pi / 2);

    public static Precise Tanh(Precise x) => 1 - 2 / (Exp(2 * x) + 1);

    // The integral up to N is N^x exp(-N) sum N^k / (x (x + 1) ... (x + k)), and for x < 2 the rest is below 1e-84.
    public static Precise Gamma(Precise x)
    {
        const int N = 200;
        return !x.IsDefined || x.Size > 7 ? Precise.Undefined
            : x.Floor < 1 ? Gamma(x + 1) / x
            : x.Floor > 1 ? Gamma(x - 1) * (x - 1)
            : Exp(x * Log(N) - N) * Series(1 / x, (term, k) => term * N / (x + k));
    }

    // artanh x for the sign 1, and arctan x for -1.
    private static Precise OddSeries(Precise x, int sign)
    {
        var square = sign * x * x;
        return Series(x, (term, k) => term * square * (2 * k - 1) / (2 * k + 1));
    }

    private static Precise Series(Precise term, Func<Precise, int, Precise> next)
    {
        var sum = term;
        for (var k = 1; term.Sign != 0 && !term.IsNegligibleBeside(sum); k++)
        {
            term = next(term, k);
            sum += term;
        }

        return sum;
    }
}
