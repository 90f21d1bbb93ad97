using System.Reflection.Metadata;
using static SchemeGen.Fem.Formula;

namespace SchemeGen.Fem;

/// <summary>Multiplies a formula g(p, t) out into a sum of products a(t) b(p), where its form allows that.</summary>
internal static class Separation
{
    private const int MostTerms = 12;

    /// <summary>The factors of each product, where null is 1; or null if there is no short sum of them.</summary>
    public static Product[]? Of(Formula formula)
    {
        var products = formula switch
        {
            { Varies: false } => [new(formula, null)],
            { Reads: Inputs.Place } => [new(null, formula)],
            Operation { Code: ILOpCode.Neg, Operands: [var only] } => Negated(Of(only)),
            Operation { Operands: [var left, var right], Callee: null } operation =>
                Join(operation.Code, Of(left), Of(right)),
            _ => null,
        };

        // Variables are taken out where they can be, so that a callback may change them at no cost.
        return products is { Length: <= MostTerms } && (products.Length == 1 || formula.Reads.HasFlag(Inputs.Time))
            ? products
            : formula.Reads.HasFlag(Inputs.Time) ? null : [new(null, formula)];
    }

    private static Product[]? Join(ILOpCode code, Product[]? left, Product[]? right) => (code, left, right) switch
    {
        (_, null, _) or (_, _, null) => null,
        (ILOpCode.Add, _, _) => [.. left, .. right],
        (ILOpCode.Sub, _, _) => [.. left, .. Negated(right)!],
        (ILOpCode.Mul, _, _) or (ILOpCode.Div, _, [_]) =>
        [
            .. left.SelectMany(x => right.Select(
                y => new Product(Join(code, x.OfTime, y.OfTime), Join(code, x.OfPlace, y.OfPlace)))),
        ],
        _ => null,
    };

    private static Formula? Join(ILOpCode code, Formula? x, Formula? y) =>
        y is null ? x : new Operation(code, x ?? new Literal(1), y);

    private static Product[]? Negated(Product[]? products) => products is null ? null : Array.ConvertAll(
        products, product => product with { OfTime = Join(ILOpCode.Mul, product.OfTime, new Literal(-1)) });

    /// <summary>a(t) b(p). Either may read variables.</summary>
    public sealed record Product(Formula? OfTime, Formula? OfPlace);
}
