using SchemeGen.Stepping;

namespace SchemeGen.Tests.Stepping;

/// <summary>The decisions of Newton's method, on equations whose corrections follow a script.</summary>
public class NewtonTests
{
    private const double Tolerance = 2e-14;

    // Corrections 1e-3 r^k leave the error 1e-3 r^(k + 1) / (1 - r), or the least rate times the last of them.
    [Theory]
    [InlineData(1e-3, 0, 4), InlineData(1e-3, 0.5, 5), InlineData(0.05, 0, 9), InlineData(0.4, 0, 28)]
    public void ItStopsOnceTheCorrectionsToComeAreWithinTheTolerance(double rate, double leastRate, int corrections)
    {
        var equation = new Script(k => 1e-3 * Math.Pow(rate, k)) { LeastRate = leastRate };
        Assert.Equal((NewtonOutcome.Solved, corrections), (Solve(equation), equation.Corrections));
        Assert.Equal(rate > 0.1 ? corrections - 2 : 0, equation.Jacobians);
    }

    [Theory]
    [InlineData(1e-12, false, "Solved"), InlineData(1e-6, true, "Solved"), InlineData(1e-2, true, "Noisy")]
    [InlineData(1e-2, false, "Unconverged"), InlineData(double.NaN, true, "Unconverged")]
    public void AStallIsASolutionOnlyIfItIsRounding(double size, bool isRounding, string outcome) =>
        Assert.Equal(outcome, Solve(new(_ => size) { IsRounding = isRounding }).ToString());

    [Fact]
    public void RoundingThatHasBeenSeenNeedsNoNewJacobian()
    {
        var newton = new Newton(new());
        Script first = new(_ => 1e-12), second = new(_ => 1e-12);
        newton.Solve(ref first, Tolerance, mayDamp: false);
        Assert.Equal(NewtonOutcome.Solved, newton.Solve(ref second, Tolerance, mayDamp: false));
        Assert.Equal((1, 0), (first.Jacobians, second.Jacobians));
    }

    [Theory]
    [InlineData(true, true, "Outgrown"), InlineData(false, false, "Overshot"), InlineData(false, true, "Damped")]
    public void OnlyAStepThatOvershootsMayBeDamped(bool growsAtStart, bool mayDamp, string outcome)
    {
        var equation = new Script(_ => 0) { LeastDamping = 10, GrowsAtStart = growsAtStart };
        Assert.Equal(outcome, Solve(equation, mayDamp).ToString());
        Assert.True(outcome != "Damped" || equation.Damping is >= 10 and <= 40);
    }

    // After a step with the rate 0.01, a first correction of ten times the tolerance leaves less than that.
    [Theory]
    [InlineData(true, 1), InlineData(false, 2)]
    public void AKnownRateSparesTheSecondCorrectionForAWhile(bool trustsRate, int corrections)
    {
        var newton = new Newton(new(), trustsRate);
        var counts = Enumerable.Range(0, 16).Select(step =>
        {
            var equation = new Script(k => (step == 0 ? 1e-6 : 10 * Tolerance) * Math.Pow(0.01, k));
            newton.Solve(ref equation, Tolerance, mayDamp: false);
            return equation.Corrections;
        }).ToArray();

        Assert.Equal(corrections, counts[1]);
        Assert.Contains(2, counts[1..]);
    }

    [Fact]
    public void AnEquationThatIsNotFiniteIsNotCorrected()
    {
        var equation = new Script(_ => 0) { IsFinite = false };
        Assert.Equal((NewtonOutcome.NotFinite, 0), (Solve(equation), equation.Corrections));
    }

    [Theory]
    [InlineData(true, "Solved"), InlineData(false, "Crossed")]
    public void ALeapOverZeroIsKeptOnlyIfTheNearSideHasNoSolution(bool hasNearSolution, string outcome)
    {
        var equation = new Script(k => k == 0 || hasNearSolution ? 0 : double.NaN) { Leaps = true };
        Assert.Equal((outcome, !hasNearSolution), (Solve(equation).ToString(), equation.IsLowered));
    }

    private static NewtonOutcome Solve(Script equation, bool mayDamp = false) =>
        new Newton(new()).Solve(ref equation, Tolerance, mayDamp);

    private sealed class Script(Func<int, double> size) : INewtonEquation
    {
        public double LeastRate { get; init; }

        public double LeastDamping { get; init; }

        public bool IsRounding { get; init; }

        public bool IsFinite { get; init; } = true;

        public bool GrowsAtStart { get; init; }

        public bool Leaps { get; init; }

        public int Corrections { get; private set; }

        public int Jacobians { get; private set; }

        public double Damping { get; private set; }

        public bool IsLowered { get; private set; }

        public bool NeedsJacobian => false;

        public bool Outgrows => Damping < LeastDamping;

        public bool IsMarginal() => false;

        public bool RaisesBarrier() => Leaps;

        public void LowerBarrier() => IsLowered = true;

        public bool Evaluate() => IsFinite;

        public void Linearise() => Jacobians++;

        public NewtonMove Correct(double goal) => new(size(Corrections++), LeastRate);

        public bool IsAtRoundingLevel() => IsRounding;

        public void Restart(double damping) => Damping = damping;

        public bool GrowsAt(double fraction, double share) => fraction == 0 && GrowsAtStart;

        public void Retreat()
        {
        }

        public void Anchor()
        {
        }

        public void ReleaseAnchor()
        {
        }
    }
}
