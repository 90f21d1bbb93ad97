using SchemeGen.Generator.Analysis;

namespace SchemeGen.Generator.Emitting;

/// <summary>
/// Gives a refused declaration its base class and constructor, so that its own error is not buried under one for each
/// place that uses it.
/// </summary>
internal static class PlaceholderEmitter
{
    /// <summary>The first words of the class's doc comment.</summary>
    public const string Remark = "The declaration has an error, so this class does nothing.";

    private const string Body = " => throw new global::System.InvalidOperationException(\"" + Remark + "\");";

    private static readonly string[] SchemeMembers =
    [
        "public override string Name",
        "public override int Order",
        "protected override void Advance<TStepper>(ref TStepper step)",
        "protected override void FillWeights(double alpha, Span<double> w)",
        "protected override SymbolBranch[] ExpandSymbol(double alpha, int terms)",
    ];

    private static readonly string[] ReactionMembers =
    [
        "protected override void Evaluate(double t, ReadOnlySpan<double> u, Span<double> f)",
        "protected override void Differentiate(double t, ReadOnlySpan<double> u, Span<double> f)",
    ];

    public static string Emit(Declaration declaration)
    {
        var isReaction = declaration.Find(AttributeKind.Reaction) is not null;
        var baseType = isReaction ? "CompiledReaction" : "ConvolutionScheme";
        return ClassEmitter.File(declaration.Type, baseType, [Remark], Parameters(declaration), code =>
        {
            foreach (var member in isReaction ? ReactionMembers : SchemeMembers)
            {
                code.InheritDoc();
                code.Line(member + Body);
            }
        });
    }

    private static List<Parameter> Parameters(Declaration declaration)
    {
        try
        {
            return Parameter.ReadAll(declaration).FindAll(parameter => parameter.Name != "alpha");
        }
        catch (FaultException)
        {
            return [];
        }
    }
}
