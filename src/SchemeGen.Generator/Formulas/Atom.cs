namespace SchemeGen.Generator.Formulas;

/// <summary>
/// An unknown of the exact algebra: alpha, a parameter, or a value such as 2^alpha or gamma(1 - alpha).
/// </summary>
/// <param name="text">How a formula writes it; atoms with the same text are the same.</param>
/// <param name="code">How C# computes it.</param>
/// <param name="evaluate">Its value for given values of alpha and the parameters.</param>
/// <param name="probe">Its value at each probe of <see cref="Identities"/>.</param>
internal sealed class Atom(string text, string code, Func<Sample, double> evaluate, Func<int, Precise> probe)
{
    private readonly Precise?[] probed = new Precise?[Identities.Probes];

    // Atoms hold atoms, so their text could double with each level.
    public string Text { get; } = text.Length <= Limits.Length
        ? text
        : throw new FaultException(Rules.Limit, $"A constant here expands to more than {Limits.Length} characters.");

    public string Code => code;

    /// <summary>Whether it is alpha or a parameter, between which no identity holds.</summary>
    public bool IsVariable { get; init; }

    public double At(Sample sample) => evaluate(sample);

    public Precise At(int index) => probed[index] ??= probe(index);
}
