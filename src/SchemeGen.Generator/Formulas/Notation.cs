using System.Globalization;
using System.Numerics;

namespace SchemeGen.Generator.Formulas;

/// <summary>Writes exact values, either as a paper would or as C# that computes them in double precision.</summary>
internal sealed class Notation
{
    public static readonly Notation Text = new(isCode: false);
    public static readonly Notation Code = new(isCode: true);

    private readonly bool isCode;

    private Notation(bool isCode) => this.isCode = isCode;

    private string Times => isCode ? " * " : "*";

    private string Over => isCode ? " / " : "/";

    /// <summary>Puts brackets round anything that has one of these operators outside all brackets.</summary>
    public static string Group(string operand, string operators = "+-")
    {
        var depth = 0;
        foreach (var character in operand)
        {
            depth += character switch { '(' or '[' => 1, ')' or ']' => -1, _ => 0 };
            if (depth == 0 && operators.Contains(character))
            {
                return $"({operand})";
            }
        }

        return operand;
    }

    /// <summary>A power as a paper writes it.</summary>
    public static string Power(string basis, Scalar exponent) =>
        exponent.IsOne ? Group(basis) : $"{Group(basis, "+-*/^ ")}^{Group(exponent.ToString(), "+-*/^")}";

    /// <summary>Adds up terms, any of which may begin with a minus sign.</summary>
    public static string Add(IEnumerable<string> terms) => terms.DefaultIfEmpty("0")
        .Aggregate((sum, term) => term[0] == '-' ? $"{sum} - {term[1..]}" : $"{sum} + {term}");

    /// <summary>A C# literal that reads back as the same double.</summary>
    public static string Literal(double value)
    {
        if (double.IsInfinity(value))
        {
            throw new FaultException(Rules.Limit, "A constant of this formula is too large for double precision.");
        }

        var brief = value.ToString("G15", CultureInfo.InvariantCulture);
        var text = double.TryParse(brief, NumberStyles.Float, CultureInfo.InvariantCulture, out var back)
            && back == value
            ? brief
            : value.ToString("G17", CultureInfo.InvariantCulture);
        return Math.Abs(value) > int.MaxValue && text.IndexOfAny(['.', 'E']) < 0 ? text + ".0" : text;
    }

    public string Write(Scalar value)
    {
        if (value.IsZero)
        {
            return "0";
        }

        var denominator = new Rational(value.Numerator.Content.Denominator, 1);
        if (isCode && denominator.Numerator > long.MaxValue)
        {
            denominator = 1;
        }

        var above = Nested(value.Numerator * denominator);
        List<string> below = [.. value.Divisors.Select(divisor => Group(Nested(divisor)))];
        if (denominator != 1)
        {
            below.Insert(0, Number(denominator));
            above += isCode && value.Constant is not null && above.IndexOfAny(['.', 'E']) < 0 ? ".0" : "";
        }

        return below.Count == 0 ? above : Signed(above) + Over + Group(string.Join(Times, below), "*");
    }

    /// <summary>The sum of multiples of operands, leaving out zeros and ones. An empty operand stands for 1.</summary>
    public string Combine(IEnumerable<(Scalar Coefficient, string Operand)> terms) =>
        Add(terms.Where(term => !term.Coefficient.IsZero).Select(term => Multiple(term.Coefficient, term.Operand)));

    /// <summary>One multiple of an operand, which is not a sum.</summary>
    public string Multiple(Scalar coefficient, string operand)
    {
        if (operand.Length == 0)
        {
            return Write(coefficient);
        }

        var negative = coefficient.Numerator.Terms is [{ Coefficient.Sign: < 0 }, ..];
        var size = negative ? -coefficient : coefficient;
        var factor = size.IsOne ? "" : isCode ? Group(Write(size)) + Times : Group(Write(size), "+-/") + " ";
        return (negative ? "-" : "") + factor + operand;
    }

    // A leading minus sign needs no brackets.
    private static string Signed(string operand) =>
        operand[0] == '-' && Group(operand[1..]) == operand[1..] ? operand : Group(operand);

    private string Number(Rational value) =>
        isCode && !(value.IsWhole && BigInteger.Abs(value.Numerator) <= int.MaxValue)
            ? Literal(value.ToDouble())
            : value.ToString();

    // Horner's form, in one atom after another.
    private string Nested(Multinomial value)
    {
        if (value.Constant is { } constant)
        {
            return Number(constant);
        }

        var atom = value.Terms.First(term => term.Monomial.Atoms.Length > 0).Monomial.Atoms[0];
        var divisor = new Monomial([atom]);
        var parts = value.Terms.ToLookup(term => term.Monomial.Over(divisor) is not null);
        var inner = Multinomial.Sum(parts[true].Select(term => (term.Monomial.Over(divisor)!, term.Coefficient)));
        var negative = inner.Terms[0].Coefficient.Sign < 0;
        inner *= negative ? -1 : 1;
        var name = isCode ? atom.Code : atom.Text;
        var product = (negative ? "-" : "") + (inner.Constant is not { } factor ? name + Times + Group(Nested(inner))
            : factor == 1 ? name : Number(factor) + Times + name);
        return parts[false].Any() ? Add([Nested(Multinomial.Sum(parts[false])), product]) : product;
    }
}
