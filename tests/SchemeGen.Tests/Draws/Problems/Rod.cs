using SchemeGen.Fem;

namespace SchemeGen.Tests.Draws;

/// <summary>
/// The PDE D u = (kappa u')' + f(x, t, u) + drives(t) profile(x) on 0 &lt; x &lt; 1. It takes its left side and its
/// drives from an unknown. Its ends are insulated unless they are held.
/// </summary>
internal sealed record Rod(Unknown Unknown, int Cells, Func<double, double> Diffusivity, Func<double, double> Initial)
{
    public int Degree { get; init; } = 1;

    /// <summary>Whether mass and reaction are taken at the nodes, which makes linear elements differences.</summary>
    public bool IsLumped { get; init; }

    public double Tempering { get; init; }

    public Func<double, double> InitialRate { get; init; } = x => 0;

    public Func<double, double, double, double>? Reaction { get; init; }

    public Func<double, double> Profile { get; init; } = x => 1;

    /// <summary>The value at both ends, as a function of time.</summary>
    public Func<double, double>? HeldAt { get; init; }

    /// <summary>The coefficient c of a left end that loses the flux c u.</summary>
    public double Cooling { get; init; }

    /// <summary>Where the solution is read. With none, its mean is read.</summary>
    public double[] Probes { get; init; } = [];

    public Subdiffusion Stated(Units units)
    {
        var (end, length, gain) = (units.End, units.Length, units.Gain(Unknown));
        var (speed, forcing) = (length * Math.Pow(end, -Unknown.Order), units.Forcing(Unknown));
        var insulated = BoundaryCondition.Neumann(0);
        return new(new LagrangeSpace(Mesh.Interval(0, length, Cells), Degree), units.LeftSide(Unknown))
        {
            Diffusivity = SchemeGen.Diffusivity.From(p => speed * length * Diffusivity(p.X / length)),
            Initial = p => units.Stated(Initial(p.X / length)),
            InitialRate = Unknown.Order > 1 ? p => units.StatedRate(InitialRate(p.X / length)) : null,
            Reaction = Reaction is null
                ? null
                : SchemeGen.Reaction.From((p, t, u) => gain * Reaction(p.X / length, t / end, units.Plain(u))),
            Source = forcing is null ? null : Source.Separable(forcing, p => Profile(p.X / length)),
            Boundary = HeldAt is not null ? [BoundaryCondition.Dirichlet((p, t) => units.Stated(HeldAt(t / end)))]
                : Cooling == 0 ? [insulated]
                : [BoundaryCondition.Robin(speed * Cooling, speed * Cooling * units.Stated(0)).On("left"), insulated],
            Tempering = Tempering / end,
            LumpedMass = IsLumped,
            ReactionQuadrature = IsLumped ? Quadrature.AtNodes : null,
        };
    }

    public double[] Plain(Field field, Units units) => Probes.Length == 0
        ? [units.Plain(field.Integral() / units.Length)]
        : Array.ConvertAll(Probes, x => units.Plain(field.At(new Point(x * units.Length, 0))));

    public override string ToString() => $"{Cells} cells of degree {Degree}" + (IsLumped ? ", lumped" : "");
}
