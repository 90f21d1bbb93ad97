namespace SchemeGen.Generator.Analysis;

/// <summary>The attributes of the language, each by the name of its class less "Attribute".</summary>
internal enum AttributeKind
{
    GeneratingFunction,
    Weights,
    Reaction,
    DiscontinuousGalerkin,
    Parameter,
    CorrectionExponents,
    Averaging,
    InitialCorrection,
    IntegratedSource,
}

/// <summary>Which attributes go together. [Parameter] goes with any.</summary>
internal static class AttributeKinds
{
    public static IEnumerable<AttributeKind> All => Enum.GetValues(typeof(AttributeKind)).Cast<AttributeKind>();

    public static string MetadataName(this AttributeKind kind) => $"SchemeGen.{kind}Attribute";

    /// <summary>Whether the attribute says what the class is. The others refine it.</summary>
    public static bool IsPrimary(this AttributeKind kind) => kind < AttributeKind.Parameter;

    public static bool Admits(this AttributeKind primary, AttributeKind other) => primary switch
    {
        AttributeKind.GeneratingFunction => !other.IsPrimary(),
        AttributeKind.Weights => other == AttributeKind.CorrectionExponents,
        _ => false,
    };
}
