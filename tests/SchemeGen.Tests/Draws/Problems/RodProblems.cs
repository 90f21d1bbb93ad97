namespace SchemeGen.Tests.Draws;

/// <summary>PDEs whose finite element solutions are known exactly, so that all error is that of time.</summary>
internal static class RodProblems
{
    /// <summary>An ODE with one unknown, written for every point of an insulated rod.</summary>
    public static KnownProblem ConstantInSpace(Dice dice, KnownProblem scalar)
    {
        var (equation, unknown, kappa) = (scalar.Equation, scalar.Equation.Unknowns[0], dice.LogBetween(1e-3, 10));
        var rod = new Rod(unknown, 2 + dice.Below(6), x => kappa, x => unknown.Initial)
        {
            Degree = dice.OneOf(1, 2),
            Tempering = equation.Tempering,
            InitialRate = x => unknown.InitialRate,
            Reaction = (x, t, u) => Ode.RightSide(equation, t, u),
            Probes = [0.4],
        };
        return scalar with { Formula = $"kappa = {kappa}, {scalar.Formula}", Rod = rod };
    }

    /// <summary>The slowest sine and a faster one: both are eigenvectors of linear elements.</summary>
    public static KnownProblem Modes(Dice dice)
    {
        var (order, cells, kappa) = (dice.Order(), dice.OneOf(8, 16, 32, 64), dice.Rate() / 10);
        var (wave, share) = (2 + dice.Below(cells - 2), dice.OneOf(0, 0.1, 1));
        var growth = dice.Chance(0.2) && kappa < 3 ? Decay(1) + Math.Pow(dice.LogBetween(0.1, 30), order) : 0;
        var (a, b) = (growth - Decay(1), growth - Decay(wave));
        Unknown slow = dice.Unknown(order, Math.Max(0, -a)), fast = new(order, share);
        Mode first = new(slow, a), second = new(fast, b);
        var rod = new Rod(slow, cells, x => kappa, x => slow.Initial * Sine(1, x) + share * Sine(wave, x))
        {
            InitialRate = x => slow.InitialRate * Sine(1, x),
            Profile = x => Sine(1, x),
            Reaction = growth == 0 ? null : (x, t, u) => growth * u,
            HeldAt = t => 0,
            Probes = [0.125, 0.3, 0.5, 0.8],
        };
        return new(
            $"kappa = {kappa:G3}, f = {growth:G6} u, sines 1 and {wave}",
            new([slow, fast], (t, u, f) => (f[0], f[1]) = (a * u[0], b * u[1])),
            t => [first.At(t).Real, second.At(t).Real])
        {
            Rod = rod,
            Read = u => Array.ConvertAll(rod.Probes, x => u[0] * Sine(1, x) + u[1] * Sine(wave, x)),
        };

        double Decay(int k) =>
            6 * kappa * cells * cells * (1 - Math.Cos(k * Math.PI / cells)) / (2 + Math.Cos(k * Math.PI / cells));

        // The interpolant of sin(k pi x).
        double Sine(int k, double x)
        {
            var node = Math.Floor(x * cells);
            var (left, right) = (Math.Sin(k * Math.PI * node / cells), Math.Sin(k * Math.PI * (node + 1) / cells));
            return double.Lerp(left, right, x * cells - node);
        }
    }

    /// <summary>Two materials, which cool through the left end.</summary>
    public static KnownProblem Layers(Dice dice)
    {
        var (left, right, cooling) = (dice.LogBetween(0.01, 1e3), dice.LogBetween(0.01, 1e6), dice.MildRate());
        var rod = new Rod(new(dice.OrderUpToOne(), 1), dice.OneOf(4, 6), x => x < 0.5 ? left : right, x => 1)
        {
            IsLumped = true,
            Cooling = cooling,
        };
        var equation = Differences.Of(rod);
        return new($"kappa = {left} and {right}, cooling {cooling}", equation, new Compartments(equation).At)
        {
            Rod = rod with { Probes = Differences.Nodes(rod) },
        };
    }

    /// <summary>A narrow source of total 1 in an insulated rod, whose mean then obeys D u = 1.</summary>
    public static KnownProblem Well(Dice dice)
    {
        var (radius, place) = (dice.LogBetween(0.002, 0.05), dice.Between(0.25, 0.75));
        var mean = new Unknown(dice.OrderUpToOne(), 0) { Drives = [new Power(1, 0)] };
        var mode = new Mode(mean, 0);
        return new($"a well of radius {radius} at {place}", new(mean, (t, u) => 0), t => [mode.At(t).Real])
        {
            Rod = new(mean, dice.OneOf(8, 16), x => 1, x => 0)
            {
                Profile = x => Math.Pow(Math.Max(0, 1 - Math.Pow((x - place) / radius, 2)), 2) * 15 / (16 * radius),
            },
        };
    }
}
