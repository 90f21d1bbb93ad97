using System.Numerics;

namespace SchemeGen.Tests.Draws;

/// <summary>
/// The solution of D u = eigenvalue u + drives, by its Laplace transform. A left side with a second term needs a
/// negative eigenvalue.
/// </summary>
internal sealed class Mode(Unknown unknown, Complex eigenvalue, double tempering = 0)
{
    private Pole[]? poles;

    /// <summary>The transform of a further forcing, analytic off the negative axis.</summary>
    public Func<Complex, Complex> Input { get; init; } = s => 0;

    public Complex At(double t) => Laplace.Invert(Transform, poles ??= [.. Poles()], t);

    public Complex Transform(Complex s) =>
        Data(s) / (unknown.Terms.Sum(term => term.Coefficient * Complex.Pow(s + tempering, term.Order)) - eigenvalue);

    // The transform of D^a u is q^a U - q^(a-1) u(0) - q^(a-2) (u'(0) + tempering u(0)), where q = s + tempering.
    private Complex Data(Complex s)
    {
        var (q, rate) = (s + tempering, unknown.InitialRate + tempering * unknown.Initial);
        return Input(s) + unknown.Drives.Sum(drive => drive.Transform(s)) + unknown.Terms.Sum(term =>
            term.Coefficient * Complex.Pow(q, term.Order - 1) * (unknown.Initial + (term.Order > 1 ? rate / q : 0)));
    }

    // The roots q = exp(x) of sum c q^a = eigenvalue that lie on the principal sheet.
    private IEnumerable<Pole> Poles() =>
        from turns in Enumerable.Range(-1, eigenvalue == 0 ? 0 : 3)
        let leading = (Complex.Log(eigenvalue) + new Complex(0, 2 * Math.PI * turns)) / unknown.Order
        where Math.Abs(leading.Imaginary) < Math.PI
        let x = unknown.Terms is [_, var lower] ? Continued(leading, lower) : leading
        where Math.Abs(x.Imaginary) < Math.PI
        let q = Complex.Exp(x)
        let slope = unknown.Terms.Sum(term => term.Coefficient * term.Order * Complex.Exp((term.Order - 1) * x))
        select new Pole(q - tempering, Data(q - tempering) / slope);

    // Follows a root by Newton's method, while the lower term rises from nothing to its full size.
    private Complex Continued(Complex x, Term lower)
    {
        for (var k = 1; k <= 520; k++)
        {
            var high = Complex.Exp(unknown.Order * x);
            var low = Math.Min(1, k / 500.0) * lower.Coefficient * Complex.Exp(lower.Order * x);
            x -= (high + low - eigenvalue) / (unknown.Order * high + lower.Order * low);
        }

        return x;
    }
}
