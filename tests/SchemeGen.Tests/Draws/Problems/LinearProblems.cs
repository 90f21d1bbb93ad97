using System.Numerics;

namespace SchemeGen.Tests.Draws;

/// <summary>Linear ODEs, solved by Laplace inversion.</summary>
internal static class LinearProblems
{
    public static KnownProblem Relaxation(Dice dice) => Decay(dice, dice.OrderUpToOne());

    public static KnownProblem Oscillation(Dice dice) => Decay(dice, dice.OrderAboveOne());

    public static KnownProblem Tempered(Dice dice) => Decay(dice, dice.Order(), dice.LogBetween(0.1, 20));

    /// <summary>Growth by a factor of up to exp(30).</summary>
    public static KnownProblem Growth(Dice dice)
    {
        var order = dice.Order();
        return Scalar(dice.Unknown(order, 0), Math.Pow(dice.LogBetween(0.1, 30), order));
    }

    /// <summary>A second derivative of lower order, whose share at the time scale of the first is 0.03 to 3.</summary>
    public static KnownProblem TwoTerms(Dice dice)
    {
        var (order, rate, ratio) = (dice.Order(), dice.Rate(), dice.Between(0.1, 0.9));
        var lower = new Term(Math.Round(ratio * order, 4), dice.LogBetween(0.03, 3) * Math.Pow(rate, 1 - ratio));
        return Scalar(dice.Unknown(order, rate) with { Terms = [new(order), lower] }, -rate);
    }

    /// <summary>The eigenvalues r exp(+-i angle), anywhere in the sector of decay: angle > order pi / 2.</summary>
    public static KnownProblem Spiral(Dice dice)
    {
        var (order, r) = (dice.Order(), dice.Rate());
        var angle = Math.PI * double.Lerp(order / 2, 1, dice.Between(0.01, 0.9));
        var (turn, trace) = (Complex.FromPolarCoordinates(1, angle), 2 * r * Math.Cos(angle));
        var mode = new Mode(new Unknown(order, 1), r * turn);
        var equation = new Equation(
            [new(order, 1), new(order, turn.Real)], (t, u, f) => (f[0], f[1]) = (r * u[1], trace * u[1] - r * u[0]));
        return new($"f = ({r} v, {trace:G6} v - {r} u)", equation, t => [mode.At(t).Real, (turn * mode.At(t)).Real]);
    }

    /// <summary>A slow mode along (0.8, 0.6) and a stiff one along (-0.6, 0.8).</summary>
    public static KnownProblem StiffPair(Dice dice)
    {
        var (order, slow, stiff) = (dice.Order(), dice.MildRate(), dice.LogBetween(30, 1e8));
        var share = dice.OneOf(0, 0.01, 1);
        Mode first = new(new(order, 1), -slow), second = new(new(order, share), -stiff);
        return new(
            $"modes of rates {slow} and {stiff} from 1 and {share}",
            new([.. Mixed(1, share).Select(initial => new Unknown(order, initial))], F),
            t => Mixed(first.At(t).Real, second.At(t).Real));

        static double[] Mixed(double a, double b) => [0.8 * a - 0.6 * b, 0.6 * a + 0.8 * b];

        void F(double t, ReadOnlySpan<double> u, Span<double> f) =>
            Mixed(-slow * (0.8 * u[0] + 0.6 * u[1]), -stiff * (0.8 * u[1] - 0.6 * u[0])).CopyTo(f);
    }

    /// <summary>Two compartments, each with its own order, that trade with each other and leak.</summary>
    public static KnownProblem Exchange(Dice dice)
    {
        var (there, back, leak) = (dice.Rate(), dice.MildRate(), dice.MildRate());
        var equation = new Equation(
            [dice.Unknown(dice.OrderUpToOne(), 0), new(dice.OrderUpToOne(), dice.OneOf(0, 1))],
            (t, u, f) => (f[0], f[1]) = (back * u[1] - there * u[0], there * u[0] - (back + leak) * u[1]));
        return new($"rates {there} there, {back} back and {leak} out", equation, new Compartments(equation).At);
    }

    /// <summary>A relaxation that drives an unknown of any other order.</summary>
    public static KnownProblem Chain(Dice dice)
    {
        var (a, b) = (dice.Rate(), dice.Rate());
        Unknown leader = new(dice.OrderUpToOne(), 1), follower = new(dice.Order(), dice.OneOf(0, 1));
        var first = new Mode(leader, -a);
        var second = new Mode(follower, -b) { Input = s => b * first.Transform(s) };
        return new(
            $"f = (-{a} u, {b} (u - v))",
            new([leader, follower], (t, u, f) => (f[0], f[1]) = (-a * u[0], b * (u[0] - u[1]))),
            t => [first.At(t).Real, second.At(t).Real]);
    }

    private static KnownProblem Decay(Dice dice, double order, double tempering = 0)
    {
        var rate = dice.Rate();
        return Scalar(dice.Unknown(order, rate), -rate, tempering);
    }

    private static KnownProblem Scalar(Unknown unknown, double eigenvalue, double tempering = 0)
    {
        var mode = new Mode(unknown, eigenvalue, tempering);
        var equation = new Equation(unknown, (t, u) => eigenvalue * u) { Tempering = tempering };
        return new($"f = {eigenvalue:G6} u", equation, t => [mode.At(t).Real]);
    }
}
