namespace SchemeGen.Generator.Analysis;

/// <summary>All that the generated code depends on. It compares by value and holds no symbols or positions.</summary>
/// <param name="Type">The class.</param>
/// <param name="Attributes">Its SchemeGen attributes, in the order written.</param>
internal sealed record Declaration(DeclaredType Type, EquatableArray<AttributeUse> Attributes)
{
    public AttributeUse? Find(AttributeKind kind) => Attributes.FirstOrDefault(use => use.Kind == kind);

    /// <summary>The one attribute that says what the class is, after checking that the others go with it.</summary>
    public AttributeUse Primary()
    {
        var primaries = Attributes.Where(use => use.Kind.IsPrimary()).ToList();
        if (primaries is not [var primary, ..])
        {
            throw Attributes[0].Site.Refuse(
                Rules.Combination,
                $"[{Attributes[0].Kind}] needs a [GeneratingFunction] or [Weights] on the same class.");
        }

        var others = Attributes.Where(use => use != primary && use.Kind != AttributeKind.Parameter).ToList();
        if (others.Find(use => !primary.Kind.Admits(use.Kind)) is { } stranger)
        {
            throw stranger.Site.Refuse(
                Rules.Combination, $"[{stranger.Kind}] cannot be combined with [{primary.Kind}].");
        }

        return others is [var first, var second, ..]
            ? throw second.Site.Refuse(
                Rules.Combination,
                $"[{second.Kind}] cannot be combined with [{first.Kind}]: both treat the start. Keep one.")
            : primary;
    }
}
