using SchemeGen.Generator.Formulas;

namespace SchemeGen.Generator.Analysis;

/// <summary>An argument of the generated constructor, with its closed range.</summary>
internal sealed record Parameter(string Name, double Min, double Max, Site Site)
{
    /// <summary>The field that holds it. The underscore keeps it apart from every local.</summary>
    public string Field => "_" + Name;

    public bool IsBounded => !double.IsInfinity(Max - Min);

    /// <summary>
    /// Reads and checks the [Parameter] attributes, none of which may take one of the formulas' own names.
    /// </summary>
    public static List<Parameter> ReadAll(Declaration declaration, params string[] reserved)
    {
        var parameters = new List<Parameter>();
        foreach (var use in declaration.Attributes.Where(use => use.Kind == AttributeKind.Parameter))
        {
            var name = NameOf(use) ?? throw use.TextSite().Refuse(
                Rules.Parameter, $"'{use.Text}' is not a name. Use Latin letters and digits, or one Greek letter.");
            var (min, max) =
                (use.Option("Min") ?? double.NegativeInfinity, use.Option("Max") ?? double.PositiveInfinity);
            var refusal =
                reserved.Contains(name) ? $"'{name}' is a variable of the formula. Give the parameter another name."
                : parameters.Exists(other => other.Name == name) ? $"The parameter '{name}' is declared twice."
                : !(max - min >= 0) ? Invariant($"The range of '{name}', from Min = {min} to Max = {max}, is empty.")
                : null;
            parameters.Add(
                refusal is null ? new(name, min, max, use.Site) : throw use.Site.Refuse(Rules.Parameter, refusal));
            if (parameters.Count > Limits.Parameters)
            {
                throw use.Site.Refuse(Rules.Limit, $"A declaration has at most {Limits.Parameters} parameters.");
            }
        }

        return parameters;
    }

    public static Scope ScopeOf(IEnumerable<Parameter> parameters) =>
        new([.. parameters.Select(parameter => (parameter.Name, Scalar.Variable(parameter.Name, parameter.Field)))]);

    /// <summary>The value at a fraction of the range; of an unbounded range, only a part of length 1 is used.</summary>
    public double At(double fraction) =>
        IsBounded ? Min + fraction * (Max - Min)
        : !double.IsInfinity(Min) ? Min + fraction
        : !double.IsInfinity(Max) ? Max - fraction
        : fraction;

    private static string? NameOf(AttributeUse use)
    {
        try
        {
            return Lexer.Split(use.Text) is [{ Kind: Token.Name, Text: [not '_', ..] and { Length: <= 64 } name }, _]
                ? name
                : null;
        }
        catch (FaultException)
        {
            return null;
        }
    }
}
