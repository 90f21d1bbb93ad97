namespace SchemeGen.Generator.Formulas;

/// <summary>A product of atoms, kept sorted and with repeats.</summary>
internal sealed class Monomial(Atom[] atoms)
{
    public static readonly Monomial One = new([]);

    /// <summary>By degree, then alphabetically: an order that multiplication keeps, as long division needs.</summary>
    public static readonly IComparer<Monomial> Order = Comparer<Monomial>.Create(Compare);

    public Atom[] Atoms => atoms;

    public static Monomial operator *(Monomial a, Monomial b)
    {
        if (a.Atoms.Length == 0 || b.Atoms.Length == 0)
        {
            return a.Atoms.Length == 0 ? b : a;
        }

        Atom[] all = [.. a.Atoms, .. b.Atoms];
        Limits.Require(all.Length, 256, "The degree in alpha and the parameters");
        Array.Sort(all, static (x, y) => string.CompareOrdinal(x.Text, y.Text));
        return new(all);
    }

    /// <summary>The quotient, or null if it is not a monomial.</summary>
    public Monomial? Over(Monomial divisor)
    {
        var rest = atoms.ToList();
        foreach (var atom in divisor.Atoms)
        {
            var index = rest.FindIndex(other => other.Text == atom.Text);
            if (index < 0)
            {
                return null;
            }

            rest.RemoveAt(index);
        }

        return new([.. rest]);
    }

    private static int Compare(Monomial a, Monomial b)
    {
        var order = a.Atoms.Length - b.Atoms.Length;
        for (var i = 0; order == 0 && i < a.Atoms.Length; i++)
        {
            order = string.CompareOrdinal(a.Atoms[i].Text, b.Atoms[i].Text);
        }

        return order;
    }
}
