namespace SchemeGen.Tests.Draws;

/// <summary>The ranges from which every kind of problem takes its numbers.</summary>
internal static class Ingredients
{
    /// <summary>An order from 0.02 to 2.</summary>
    public static double Order(this Dice dice) => dice.Chance(0.3) ? dice.OrderAboveOne() : dice.OrderUpToOne();

    public static double OrderUpToOne(this Dice dice) =>
        dice.Chance(0.1) ? 1 : dice.Chance(0.1) ? dice.LogBetween(0.02, 0.2) : dice.Between(0.1, 1);

    public static double OrderAboveOne(this Dice dice) => dice.Chance(0.1) ? 2 : dice.Between(1.01, 2);

    /// <summary>A rate of decay, in units of the end: mild, or stiff up to 1e8.</summary>
    public static double Rate(this Dice dice) => dice.Chance(0.6) ? dice.MildRate() : dice.LogBetween(30, 1e8);

    public static double MildRate(this Dice dice) => dice.LogBetween(0.1, 30);

    /// <summary>A forcing to which a mode with this rate gives a response of size 1 at most.</summary>
    public static Drive Drive(this Dice dice, double rate) => dice.Below(8) switch
    {
        0 or 1 => new Power(1 + rate, 0),
        2 => new Power(1 + rate, dice.OneOf(1, 2)),
        3 => new Power(1 + rate, dice.Between(-0.9, 2)),
        4 => new Impulse(1),
        _ => new Pulse(1 + rate, dice.LogBetween(1e-3, 0.1), dice.Below(4)),
    };

    /// <summary>An unknown that is let go from 1, or driven, or both.</summary>
    public static Unknown Unknown(this Dice dice, double order, double rate) => dice.Chance(0.5)
        ? new(order, 1, dice.OneOf(0, dice.Between(-2, 2)))
        : new(order, dice.OneOf(0, 0, dice.Between(-1, 1))) { Drives = [dice.Drive(rate)] };
}
