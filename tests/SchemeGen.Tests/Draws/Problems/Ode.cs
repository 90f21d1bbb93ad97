namespace SchemeGen.Tests.Draws;

/// <summary>States an equation as the library's ODE, and reads its states back.</summary>
internal static class Ode
{
    public static FractionalOde Stated(Equation equation, Units units) =>
        equation.Size == 1 ? Scalar(equation, units) : System(equation, units);

    public static double[] Plain(double[] state, Units units) =>
        [.. state.Select((_, i) => units.Plain(state[Place(i, state.Length, units)], i))];

    /// <summary>The right side of an equation with one unknown.</summary>
    public static double RightSide(Equation equation, double t, double u)
    {
        Span<double> f = [0];
        equation.F(t, [u], f);
        return f[0];
    }

    private static int Place(int i, int size, Units units) => (i + units.Rotation) % size;

    private static FractionalOde Scalar(Equation equation, Units units)
    {
        var unknown = equation.Unknowns[0];
        var gain = units.Gain(unknown);
        return new(units.LeftSide(unknown), units.Stated(unknown.Initial), F)
        {
            InitialRate = unknown.Order > 1 ? [units.StatedRate(unknown.InitialRate)] : null,
            Forcing = units.Forcing(unknown),
            Tempering = equation.Tempering / units.End,
        };

        double F(double t, double u) => gain * RightSide(equation, t / units.End, units.Plain(u));
    }

    private static FractionalOde System(Equation equation, Units units)
    {
        var size = equation.Size;
        double[] gains = [.. equation.Unknowns.Select(units.Gain)];
        return new(Placed((u, _) => units.LeftSide(u)), Placed((u, i) => units.Stated(u.Initial, i)), F)
        {
            InitialRate = equation.Order > 1 ? Placed((u, i) => units.StatedRate(u.InitialRate, i)) : null,
            ComponentForcing = Placed(units.Forcing),
            Tempering = equation.Tempering / units.End,
        };

        T[] Placed<T>(Func<Unknown, int, T> value) =>
            [.. equation.Unknowns.Select(value).Index().OrderBy(u => Place(u.Index, size, units)).Select(u => u.Item)];

        void F(double t, ReadOnlySpan<double> stated, Span<double> result)
        {
            Span<double> u = stackalloc double[size], f = stackalloc double[size];
            for (var i = 0; i < size; i++)
            {
                u[i] = units.Plain(stated[Place(i, size, units)], i);
            }

            equation.F(t / units.End, u, f);
            for (var i = 0; i < size; i++)
            {
                result[Place(i, size, units)] = gains[i] * f[i];
            }
        }
    }
}
