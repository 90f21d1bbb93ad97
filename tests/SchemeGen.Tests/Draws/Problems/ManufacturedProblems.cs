using static MathNet.Numerics.SpecialFunctions;

namespace SchemeGen.Tests.Draws;

/// <summary>Nonlinear problems made for a chosen solution U: D u = N(u) - N(U) + D U, with a dissipative N.</summary>
internal static class ManufacturedProblems
{
    public static KnownProblem Scalar(Dice dice)
    {
        var (exact, rate, (name, sink)) = (Powers.Draw(dice, dice.Order()), dice.Rate(), Sink(dice));
        var equation = new Equation(exact.Unknown, (t, u) => rate * (sink(exact.At(t)) - sink(u)) + exact.D(t));
        return new($"N = -{rate} ({name}), U = {exact}", equation, t => [exact.At(t)]);
    }

    public static KnownProblem System(Dice dice)
    {
        var first = Powers.Draw(dice, dice.Order());
        var second = Powers.Draw(dice, dice.OneOf(first.Order, dice.Order()));
        var (a, b, c, (name, sink)) = (dice.Rate(), dice.Rate(), dice.MildRate(), Sink(dice));
        return new(
            $"N = -({a} S(u) + {c} (u - v), {b} S(v) + {c} (v - u)), S = {name}, U = {first}, V = {second}",
            new([first.Unknown, second.Unknown], F),
            t => [first.At(t), second.At(t)]);

        void F(double t, ReadOnlySpan<double> u, Span<double> f)
        {
            var (p, q) = (first.At(t), second.At(t));
            var flow = c * (u[0] - p - (u[1] - q));
            f[0] = a * (sink(p) - sink(u[0])) - flow + first.D(t);
            f[1] = b * (sink(q) - sink(u[1])) + flow + second.D(t);
        }
    }

    /// <summary>U = edge + bulge(t) 4x(1 - x), which quadratic elements and differences both hold exactly.</summary>
    public static KnownProblem Pde(Dice dice)
    {
        var (bulge, edge, cells) = (Powers.Draw(dice, dice.Order()), dice.OneOf(0, 1), 3 + dice.Below(4));
        var (kappa, rate, (name, sink)) = (dice.LogBetween(0.01, 1e3), dice.Rate(), Sink(dice));
        var rod = new Rod(bulge.Unknown, cells, x => kappa, x => U(x, 0))
        {
            Degree = 2,
            InitialRate = x => Shape(x) * bulge.Unknown.InitialRate,
            Reaction = (x, t, u) => rate * (sink(U(x, t)) - sink(u)) + 8 * kappa * bulge.At(t) + Shape(x) * bulge.D(t),
            HeldAt = t => edge,
        };
        var nodes = Differences.Nodes(rod);
        var formula = $"kappa = {kappa}, N = -{rate} ({name}), U = {edge} + ({bulge}) 4x(1 - x)";
        return new(formula, Differences.Of(rod), t => [.. nodes.Select(x => U(x, t))])
        {
            Rod = rod with { Probes = nodes },
        };

        static double Shape(double x) => 4 * x * (1 - x);

        double U(double x, double t) => edge + bulge.At(t) * Shape(x);
    }

    private static (string Name, Func<double, double> Function) Sink(Dice dice) =>
        dice.OneOf<(string, Func<double, double>)>(
            ("u^3", u => u * u * u),
            ("u + u^3", u => u + u * u * u),
            ("u |u|", u => u * Math.Abs(u)),
            ("2u + sin u", u => 2 * u + Math.Sin(u)),
            ("exp u", Math.Exp));

    /// <summary>Constant + A t^P + B t^Q, with the powers of a fractional start or with whole ones.</summary>
    private sealed record Powers(double Order, double Constant, double A, double P, double B, double Q)
    {
        private readonly double derivativeOfP = A * Factor(Order, P), derivativeOfQ = B * Factor(Order, Q);

        public Unknown Unknown => new(Order, Constant, P == 1 ? A : 0);

        public static Powers Draw(Dice dice, double order)
        {
            var (p, q) = dice.OneOf((order, 2 * order), (order, order + 1), (1, 2), (2, 3));
            return new(order, dice.OneOf(0, 1, 1), dice.Between(-0.5, 1), p, dice.Between(-0.5, 1), q);
        }

        public double At(double t) => Constant + A * Math.Pow(t, P) + B * Math.Pow(t, Q);

        /// <summary>The Caputo derivative.</summary>
        public double D(double t) =>
            derivativeOfP * Math.Pow(t, Math.Max(0, P - Order)) + derivativeOfQ * Math.Pow(t, Q - Order);

        public override string ToString() => $"{Constant} + {A} t^{P:G4} + {B} t^{Q:G4}";

        // Above order 1 the derivative of t is 0.
        private static double Factor(double order, double power) =>
            power < order ? 0 : Gamma(power + 1) / Gamma(power + 1 - order);
    }
}
