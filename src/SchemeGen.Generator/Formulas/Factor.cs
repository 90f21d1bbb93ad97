namespace SchemeGen.Generator.Formulas;

/// <summary>A function of z raised to a power that does not depend on z.</summary>
internal sealed record Factor(Basis Basis, Scalar Exponent)
{
    /// <summary>The base, if it is a polynomial.</summary>
    public Polynomial? Polynomial => (Basis as Basis.Plain)?.Polynomial;

    /// <summary>Whether the power is itself a polynomial.</summary>
    public bool IsPolynomial => Basis is Basis.Plain && Exponent.AsInt >= 0;

    public Factor Reciprocal => this with { Exponent = -Exponent };

    /// <summary>Whether the base is 1 - z, for the point 1, or (1 + z)/2, for the point -1.</summary>
    public bool VanishesAt(int point) => Basis is Basis.Plain plain && plain.VanishesAt(point);

    public override string ToString() => Notation.Power(Basis.Text, Exponent);
}
