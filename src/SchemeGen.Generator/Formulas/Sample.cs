namespace SchemeGen.Generator.Formulas;

/// <summary>One choice of values for alpha and the parameters.</summary>
internal sealed class Sample(IReadOnlyList<(string Name, double Value)> values)
{
    public double this[string name] => values.First(entry => entry.Name == name).Value;

    public override string ToString() =>
        string.Join(", ", values.Select(entry => Invariant($"{entry.Name} = {entry.Value:G6}")));
}
