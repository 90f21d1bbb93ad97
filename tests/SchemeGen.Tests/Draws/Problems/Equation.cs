namespace SchemeGen.Tests.Draws;

/// <summary>The term Coefficient D^Order of a left side.</summary>
internal readonly record struct Term(double Order, double Coefficient = 1)
{
    public override string ToString() => Coefficient == 1 ? $"D^{Order}" : $"{Coefficient:G3} D^{Order}";
}

/// <summary>One unknown: its left side, highest order first, its data at the start, and what drives it.</summary>
internal sealed record Unknown(Term[] Terms, double Initial, double InitialRate = 0)
{
    public Unknown(double order, double initial, double initialRate = 0)
        : this([new Term(order)], initial, initialRate)
    {
    }

    public Drive[] Drives { get; init; } = [];

    public double Order => Terms[0].Order;

    public override string ToString() => $"{string.Join(" + ", Terms)} from {Initial:G3}"
        + (Order > 1 ? $" at rate {InitialRate:G3}" : "") + string.Concat(Drives.Select(drive => $", by {drive}"));
}

/// <summary>The system D u = F(t, u) + drives on 0 &lt; t &lt; 1, with data of size 1.</summary>
internal sealed record Equation(Unknown[] Unknowns, SystemFunction F)
{
    public Equation(Unknown unknown, Func<double, double, double> f)
        : this([unknown], (t, u, result) => result[0] = f(t, u[0]))
    {
    }

    public double Tempering { get; init; }

    public int Size => Unknowns.Length;

    public double Order => Unknowns.Max(unknown => unknown.Order);

    public override string ToString() =>
        (Size > 3 ? $"{Unknowns[0]}; ..." : string.Join<Unknown>("; ", Unknowns))
        + (Tempering > 0 ? $"; tempering {Tempering}" : "");
}
