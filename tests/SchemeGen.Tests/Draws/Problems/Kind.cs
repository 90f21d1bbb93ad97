namespace SchemeGen.Tests.Draws;

/// <summary>A family of problems.</summary>
internal sealed record Kind(string Name, Func<Dice, KnownProblem> Draw)
{
    /// <summary>Every kind. Each is drawn as often as any other.</summary>
    public static Kind[] All { get; } =
    [
        .. Scalars,
        new("spiral", LinearProblems.Spiral),
        new("stiff pair", LinearProblems.StiffPair),
        new("mixed exchange", LinearProblems.Exchange),
        new("mixed chain", LinearProblems.Chain),
        new("manufactured system", ManufacturedProblems.System),
        new("kinetic system", KineticProblems.System),
        new("PDE constant in space", dice => RodProblems.ConstantInSpace(dice, dice.OneOf(Scalars).Draw(dice))),
        new("PDE modes", RodProblems.Modes),
        new("PDE layers or well", dice => dice.Chance(0.6) ? RodProblems.Layers(dice) : RodProblems.Well(dice)),
        new("PDE manufactured", ManufacturedProblems.Pde),
        new("PDE Fisher", KineticProblems.Fisher),
    ];

    private static Kind[] Scalars =>
    [
        new("relaxation", LinearProblems.Relaxation),
        new("oscillation", LinearProblems.Oscillation),
        new("growth", LinearProblems.Growth),
        new("two terms", LinearProblems.TwoTerms),
        new("tempered", LinearProblems.Tempered),
        new("manufactured", ManufacturedProblems.Scalar),
        new("kinetic", KineticProblems.Scalar),
    ];
}
