namespace SchemeGen.Tests.Draws;

/// <summary>
/// A way to restate a problem that must not change its answer. Time runs to End and a rod has a Length. The library
/// sees Offset + u for each unknown, times Scale for the first, and the unknowns are rotated by some places.
/// </summary>
internal sealed record Units(double End = 1, double Length = 1, double Scale = 1, double Offset = 0, int Rotation = 0)
{
    public static Units Draw(Dice dice, KnownProblem problem) => new(
        End: dice.Chance(0.75) ? dice.LogBetween(1e-6, 1e6) : 1,
        Length: problem.Rod is not null && dice.Chance(0.25) ? dice.LogBetween(1e-6, 1e3) : 1,
        Scale: dice.Chance(0.25) ? dice.OneOf(1e-15, 1e-9, 1e9, 1e15) : 1,
        Offset: problem.Equation.Tempering == 0 && dice.Chance(0.15) ? 300 : 0, // tempering would see a constant
        Rotation: problem.Rod is null ? dice.Below(problem.Equation.Size) : 0);

    public double Stated(double u, int i = 0) => ScaleOf(i) * (Offset + u);

    public double Plain(double stated, int i = 0) => stated / ScaleOf(i) - Offset;

    public double StatedRate(double rate, int i = 0) => ScaleOf(i) * rate / End;

    /// <summary>The factor on the right side of an unknown's equation.</summary>
    public double Gain(Unknown unknown, int i = 0) => ScaleOf(i) * Math.Pow(End, -unknown.Order);

    public Derivative LeftSide(Unknown unknown) => unknown.Terms
        .Select(term => term.Coefficient * Math.Pow(End, term.Order - unknown.Order) * Derivative.Caputo(term.Order))
        .Aggregate((sum, term) => sum + term);

    public Forcing? Forcing(Unknown unknown, int i = 0) => unknown.Drives.Length == 0
        ? null
        : Gain(unknown, i) * unknown.Drives.Select(drive => drive.Stretched(End)).Aggregate((sum, term) => sum + term);

    public override string ToString() => $"end {End:G3}" + (Length == 1 ? "" : $", length {Length:G3}")
        + (Scale == 1 ? "" : $", scale {Scale:G3}") + (Offset == 0 ? "" : $", offset {Offset}")
        + (Rotation == 0 ? "" : $", rotation {Rotation}");

    private double ScaleOf(int i) => i == 0 ? Scale : 1;
}
