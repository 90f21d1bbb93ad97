using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Schemes;
using static System.Math;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Stepping;

public class GeneralEquationTests
{
    private static readonly Scheme Plain = new Fbdf2 { CorrectionCount = 0 };

    [Theory]
    [InlineData(0.3), InlineData(0.5), InlineData(0.9)]
    public void DiethelmsEquationConvergesAtOrderTwo(double a)
    {
        var ode = new FractionalOde(a, 0.0, (t, y) => 40320 * Pow(t, 8 - a) / Special.Gamma(9 - a)
            - 3 * Pow(t, 4 - a / 2) * Special.Gamma(5 + a / 2) / Special.Gamma(5 - a / 2)
            + 9 * Special.Gamma(1 + a) / 4 + Pow(1.5 * Pow(t, a / 2) - Pow(t, 4), 3) - Pow(y, 1.5));
        AssertOrder(2, 2e-5, 256, n => Final(new Fbdf2(), ode, n) - 0.25);
    }

    // The root 1e-4 of 1e-4 + 0.01 = u + sqrt(u) is so near 0 that Newton's first step from u = 1 lands below it.
    [Theory]
    [InlineData(1), InlineData(2)]
    public void NewtonsMethodBacksAwayFromWhereFIsUndefined(int components)
    {
        var ode = new FractionalOde(1, Enumerable.Repeat(1.0, components).ToArray(), (t, u, f) =>
        {
            for (var i = 0; i < u.Length; i++)
            {
                f[i] = 0.0101 - 1 - Sqrt(u[i]);
            }
        });
        Assert.Equal(1e-4, Final(new Fbdf1 { CorrectionCount = 0 }, ode, 1), 1e-14);
    }

    // The data have sqrt(t), so the order is 1.5 unless t^2 is among the corrected powers; then nothing is left.
    [Fact]
    public void AnOrderAboveOneConverges()
    {
        var ode = new FractionalOde(1.5, 0.0, (t, y) => Pow(t, 1.5) * y + 4 * Sqrt(t / PI) - Pow(t, 3.5))
        {
            InitialRate = [0],
        };
        AssertOrder(1.5, 1e-4, 512, n => Final(new Fbdf2(), ode, n) - 1);
        Assert.Equal(1, Final(new WholePowers(), ode, 512), 1e-10);
    }

    [Theory]
    [InlineData(1.3), InlineData(1.8), InlineData(2)]
    public void TheInitialRateEnters(double alpha)
    {
        var ode = new FractionalOde(alpha, 1.0, (t, u) => -u) { InitialRate = [2] };
        var exact = MittagLeffler.Evaluate(alpha, -1) + 2 * MittagLeffler.Evaluate(alpha, 2, -1);
        AssertOrder(2, 2e-5, 256, n => Final(new Fbdf2(), ode, n) - exact, 0.25);
        AssertOrder(3, 2e-7, 128, n => Final(new CorrectedBdf3(), ode, n) - exact);
    }

    // The switch-off falls on a step, where the forcing takes the mean of its two values.
    [Fact]
    public void TheBagleyTorvikEquationIsSolved()
    {
        var plate = new FractionalOde(Derivative.Caputo(2) + Derivative.Caputo(1.5), 0.0, (t, y) => -y)
        {
            InitialRate = [0],
            Forcing = Forcing.From(t => Abs(t - 1) < 1e-12 ? 4 : t < 1 ? 8 : 0),
        };
        AssertOrder(2, 1e-5, 2000, n => Final(new CorrectedBdf2(), plate, n, end: 5) + 0.45564134053841);
        AssertOrder(1.5, 2e-4, 2000, n => Final(new Fbdf2(), plate, n, end: 5) + 0.45564134053841, 0.3);
    }

    // u = 1 + 2t + t^4: the terms of order up to 1 see the slope, and the others do not.
    [Fact]
    public void LowerTermsSeeTheInitialRate()
    {
        var left = Derivative.Caputo(1.7) + 3 * Derivative.Caputo(1) + 0.5 * Derivative.Caputo(0.4);
        var forcing = DerivativeOfPower(1.7, 4) + 3 * DerivativeOfPower(1, 4) + 0.5 * DerivativeOfPower(0.4, 4)
            + 6 * DerivativeOfPower(1, 1) + DerivativeOfPower(0.4, 1);
        var ode = new FractionalOde(left, 1.0, (t, u) => 0) { InitialRate = [2], Forcing = forcing };
        AssertOrder(2, 5e-5, 256, n => Final(Plain, ode, n) - 4);
        AssertOrder(2, 5e-5, 256, n => Final(new Fbdf2(), ode, n) - 4);
    }

    [Fact]
    public void OrderOneIsTheClassicalMethodAndItsNeighbourIsNextToIt()
    {
        Assert.Equal(Pow(1 + 1e-3, -1000), Final(new Fbdf1 { CorrectionCount = 0 }, Relaxation(1), 1000), 1e-13);
        Assert.Equal(Pow((1 - 5e-3) / (1 + 5e-3), 100), Final(new CrankNicolsonLinear(), Relaxation(1), 100), 1e-12);
        foreach (var scheme in Catalogue.Values)
        {
            Assert.Equal(Final(scheme, Relaxation(1), 600), Final(scheme, Relaxation(1 - 1e-9), 600), 1e-8);
        }
    }

    // Tempering multiplies the solution of a linear equation by exp(-lambda t).
    [Theory]
    [InlineData("Fbdf2", 0.6), InlineData("Fbdf2", 1.6)]
    [InlineData("Trapezoidal", 0.6), InlineData("CrankNicolsonLinear", 0.6)]
    public void TemperingDampsTheUntemperedSolution(string name, double alpha)
    {
        var tempered = new FractionalOde(alpha, 1.0, (t, u) => -u) { Tempering = 2, InitialRate = [0.5] };
        var plain = new FractionalOde(alpha, 1.0, (t, u) => -u) { InitialRate = [0.5 + 2] };
        Assert.Equal(Exp(-2) * Final(Catalogue[name], plain, 700), Final(Catalogue[name], tempered, 700), 1e-11);
    }

    [Theory]
    [InlineData("CorrectedBdf3", 3), InlineData("Fbdf22", 2)]
    public void TemperingKeepsTheOrderOfCorrectedSchemes(string name, int order)
    {
        var ode = new FractionalOde(0.6, 1.0, (t, u) => -u) { Tempering = 2 };
        AssertOrder(
            order,
            Pow(256, -order),
            128,
            n => Final(Catalogue[name], ode, n) - Exp(-2) * MittagLeffler.Evaluate(0.6, -1));
    }

    [Theory]
    [InlineData("Fbdf2"), InlineData("CorrectedBdf4"), InlineData("Fbdf22")]
    public void AStartOtherThanZeroShiftsTheSolution(string name)
    {
        FractionalOde Ode(double start) =>
            new(0.5, 1.0, (t, u) => Sin(t - start) - u) { Forcing = Forcing.Power(2) + Forcing.From(t => t - start) };
        var shifted = Catalogue[name].Solve(Ode(-3), TimeGrid.Uniform(end: -2, steps: 100, start: -3));
        Assert.Equal(Final(Catalogue[name], Ode(0), 100), shifted.Final[0], 1e-11);
    }

    // Each component is 1 + t^3 times its number, under its own order.
    [Fact]
    public void EachComponentHasItsOwnOrderAndForcing()
    {
        double[] alpha = [0.3, 1.4, 0.3, 0.8];
        var ode = new FractionalOde(
            alpha,
            [1, 1, 1, 1],
            (t, u, f) => (f[0], f[1], f[2], f[3]) = (u[1] - 2 * u[0] + 1, 0, 4 * u[0] - u[3] - 3, 0))
        {
            InitialRate = [0, 0, 0, 0],
            ComponentForcing = [.. alpha.Select((a, i) => (i + 1) * DerivativeOfPower(a, 3))],
        };
        for (var i = 0; i < 4; i++)
        {
            AssertOrder(2, 2e-4, 128, n => new Fbdf2().Solve(ode, TimeGrid.Uniform(1, n)).Final[i] - (i + 2), 0.2);
        }
    }

    [Theory]
    [InlineData(0), InlineData(2)]
    public void AStiffSystemNeedsNoJacobian(int corrections)
    {
        SystemFunction robertson = (t, y, f) =>
        {
            (f[0], f[2]) = (-0.04 * y[0] + 1e4 * y[1] * y[2], 3e7 * y[1] * y[1]);
            f[1] = -f[0] - f[2];
        };
        SystemFunction jacobian = (t, y, j) =>
            new[] { -0.04, 1e4 * y[2], 1e4 * y[1], 0.04, -1e4 * y[2] - 6e7 * y[1], -1e4 * y[1], 0, 6e7 * y[1], 0 }
                .CopyTo(j);
        var (scheme, grid) = (new Fbdf2 { CorrectionCount = corrections }, TimeGrid.Uniform(40, 400));
        var estimated = scheme.Solve(new FractionalOde(0.9, [1, 0, 0], robertson), grid).Final;
        var supplied = scheme.Solve(new FractionalOde(0.9, [1, 0, 0], robertson) { Jacobian = jacobian }, grid).Final;
        Assert.All(Enumerable.Range(0, 3), i => Assert.Equal(1, estimated[i] / supplied[i], 1e-9));
        Assert.Equal(1, estimated.Sum(), 1e-11);

        // The fast component is in equilibrium with the slow ones.
        Assert.Equal(
            1, (1e4 * estimated[1] * estimated[2] + 3e7 * estimated[1] * estimated[1]) / (0.04 * estimated[0]), 1e-3);
    }

    // A sine is an eigenvector of P1 on a uniform mesh, so its amplitude obeys a scalar equation exactly.
    [Fact]
    public void DiffusionWaveAndMultiTermPdesFollowTheirMode()
    {
        var space = new LagrangeSpace(Mesh.UnitInterval(16), 1);
        var lambda = 6 * 256 * (1 - Cos(PI / 16)) / (2 + Cos(PI / 16));
        var wave = new Subdiffusion(space, 1.5) { Initial = p => Sin(PI * p.X), InitialRate = p => 2 * Sin(PI * p.X) };
        var exact = MittagLeffler.Evaluate(1.5, -lambda) + 2 * MittagLeffler.Evaluate(1.5, 2, -lambda);
        AssertOrder(
            2,
            1e-4,
            256,
            n => new CorrectedBdf2().Solve(wave, TimeGrid.Uniform(1, n)).Final.At(new Point(0.5)) - exact);

        var left = Derivative.Caputo(0.8) + 2 * Derivative.Caputo(0.3);
        var pde = new Subdiffusion(space, left) { Initial = p => Sin(PI * p.X), Tempering = 0.5 };
        var mode = new FractionalOde(left, 1.0, (t, u) => -lambda * u) { Tempering = 0.5 };
        Assert.Equal(
            Final(new Fbdf2(), mode, 300),
            new Fbdf2().Solve(pde, TimeGrid.Uniform(1, 300)).Final.At(new Point(0.5)),
            1e-9);
    }
}

[GeneratingFunction("(3/2 - 2z + z^2/2)^alpha")]
[CorrectionExponents("1", "2")]
internal partial class WholePowers;
