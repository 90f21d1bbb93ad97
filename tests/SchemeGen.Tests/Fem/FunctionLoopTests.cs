using SchemeGen.Fem;
using static System.Math;

namespace SchemeGen.Tests.Fem;

/// <summary>An emitted loop must give the very bits that calling the delegate does.</summary>
public class FunctionLoopTests
{
    private static readonly double[] Values =
        [0, -0.0, 1e-310, 1e300, double.NaN, double.PositiveInfinity, .. Enumerable.Range(0, 37).Select(k => Sin(k))];

    private static readonly Point[] Points = [.. Values.Select((_, k) => new Point(k, 1.0 / (k + 1), -k))];
    private static readonly Point Origin = new(1, 0.25);
    private readonly double rate = 0.3;

    [Fact]
    public void FunctionsOfTheValueAgree()
    {
        var (scale, whole, table) = (1.7, 3, new[] { 2.5 });
        Func<double, double> both = u => 1;
        both += u => 2 * u;
        Func<double, double>[] functions =
        [
            u => u * (1 - u * u), u => -u / (scale + u), u => rate * u - 1e-3, u => 4, u => u, Cube, Sin, Abs,
            WithLocals, u =>
                whole * u, u => table[0] * u, u => u > 0 ? Sqrt(u) : 0, u => Tanh(-1 / u), u => Abs(u) * Sqrt(u), both,
            new Steep().Of, new Offset(2).Of, table.Times,
            System.Linq.Expressions.Expression.Lambda<Func<double, double>>(
                System.Linq.Expressions.Expression.Constant(3.0),
                System.Linq.Expressions.Expression.Parameter(typeof(double))).Compile(),
        ];

        Assert.All(functions, f => AssertAgrees(f, k => f(Values[k])));
    }

    [Fact]
    public void FunctionsOfThePointAgree()
    {
        Func<Point, double> steady = p => p.X - 2 * p.Y + p.Z * p.Z;
        Func<Point, double, double> unsteady = (p, t) => rate * p.Y / t;
        Func<Point, double, double, double> reaction = (p, t, u) => p.Z + Pow(t, rate) * -Sin(t) + p.X * u;

        AssertAgrees(steady, k => steady(Points[k]));
        AssertAgrees(unsteady, k => unsteady(Points[k], 0.7));
        AssertAgrees(reaction, k => reaction(Points[k], 0.7, Values[k]));
    }

    // The loop takes these from vectors, for arguments of any size.
    [Fact]
    public void SinesAndExponentialsAgreeToTheLastDigits()
    {
        var random = new Random(7);
        double[] u = [.. Values, .. Enumerable.Range(0, 40_000).Select(
            k => k % 4 == 0 ? PI / 2 * k : (random.NextDouble() - 0.5) * Pow(
                10, random.Next(-20, k % 8 == 1 ? 22 : 4)))];
        var result = new double[u.Length];
        foreach (var f in new Func<double, double>[] { x => Sin(x), x => Cos(x), x => Exp(x) })
        {
            var loop = new FunctionLoop(f);
            loop.Expect(1e9);
            loop.Evaluate([], 0, u, result);
            Assert.All(u.Zip(result), pair => Assert.True(
                f(pair.First).Equals(pair.Second)
                    || Abs(f(pair.First) - pair.Second) <= 1e-15 * Abs(pair.Second) + 1e-320,
                $"{pair}, against {f(pair.First)}"));
        }
    }

    [Fact]
    public void ACapturedVariableIsReadOnEachPass()
    {
        var (gain, result) = (1.0, new double[16]);
        var loop = new FunctionLoop(new Func<double, double>(u => gain * u));
        loop.Expect(1e9);
        gain = 5;

        loop.Evaluate([], 0, [.. result.Select(_ => 2.0)], result);

        Assert.All(result, value => Assert.Equal(10, value));
    }

    [Fact]
    public void AnExceptionOfTheFunctionPassesThrough()
    {
        var loop = new FunctionLoop(new Func<double, double>(u => u < 1 ? u : throw new TimeoutException()));
        loop.Expect(1e9);

        Assert.Throws<TimeoutException>(() => loop.Evaluate([], 0, [0, 2], new double[2]));
    }

    [Fact]
    public void OnlyWhatHasNoBranchOrSideEffectIsAFormula()
    {
        var (scale, whole, centre, law) = (2.0, 3, new Point(1, 2), (Law)new Steep());
        Delegate[] plain =
        [
            (double u) => u * (1 - u * u), (double u) => -u / (scale + u), (double u) => rate * Exp(-1 / u), Cube,
            (Point p, double t) => Pow(t, scale) * Sin(p.X) * p.Z, (Point p, double t, double u) => p.Y * u + t,
            (Point p, double t) => Cube(t) * whole * (p.X - centre.X), WithLocals,
        ];
        Delegate[] unvectorised = [(double u) => Pow(u, 3), (double u) => Max(u, 0)];
        Delegate[] other =
        [
            (double u) => u > 0 ? u : 0, (double u) => (double)(float)u, (double u) => u % 2, (double u) => scale += u,
            (Point p) => p.Length, (double u) => Round(u, 2), (double u) => law.Of(u), Endless,
            (double u) => u * Random.Shared.NextDouble(), (double u) => u * (whole / 2),
        ];

        Assert.All(plain, f => Assert.True(FormulaEmitter.SuitsVectors(FormulaReader.Read(f.Method))));
        Assert.All(plain, f => Assert.NotNull(FormulaReader.Read(f.Method)));
        Assert.All(unvectorised, f => Assert.False(FormulaEmitter.SuitsVectors(FormulaReader.Read(f.Method))));
        Assert.All(other, f => Assert.Null(FormulaReader.Read(f.Method)));
        Assert.All([.. plain, .. other], f => Assert.NotNull(LoopEmitter.For(f)));
    }

    private static double WithLocals(double u)
    {
        var square = u * u;
        var shifted = Cube(square - Origin.Y);
        return shifted / (1 + square) - square * shifted;
    }

    private static double Endless(double u) => 1 + Endless(u);

    private static double Cube(double u) => u * u * u;

    private static void AssertAgrees(Delegate function, Func<int, double> expected)
    {
        var (loop, result) = (new FunctionLoop(function), new double[Values.Length]);
        loop.Expect(1e9);
        loop.Evaluate(Points, 0.7, Values, result);
        Assert.Equal(result.Select((_, k) => Bits(expected(k))), result.Select(Bits));

        static long Bits(double x) => double.IsNaN(x) ? 1 : BitConverter.DoubleToInt64Bits(x);
    }

    private class Law
    {
        public virtual double Of(double u) => u;
    }

    private sealed class Steep : Law
    {
        public override double Of(double u) => 100 * u;
    }

    private readonly record struct Offset(double By)
    {
        public double Of(double u) => u + By;
    }
}

file static class Tables
{
    public static double Times(this double[] table, double u) => table[0] * u;
}
