using SchemeGen.CompilerServices;
using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Stepping;
using SchemeGen.Tests.Fem;

namespace SchemeGen.Tests.Problems;

public class ReactionTermTests
{
    private static readonly Dictionary<string, Reaction> TimesSquare = new()
    {
        ["exact"] = Reaction.From(u => 3 * u * u, u => 6 * u),
        ["estimated"] = Reaction.From(u => 3 * u * u),
        ["of all"] = Reaction.From((p, t, u) => t * u * u),
        ["compiled"] = new Square(),
    };

    public static IEnumerable<object[]> Forms =>
        from name in TimesSquare.Keys from nodal in new[] { false, true } select new object[] { name, nodal };

    [Theory]
    [MemberData(nameof(Forms))]
    public void TheReactionAndItsJacobianHaveTheirMoments(string name, bool nodal)
    {
        // At u = x and t = 3, f = 3 x^2 and f' y = 6 x y lie in the space, so both forms are exact.
        var space = new LagrangeSpace(TestMeshes.Scrambled(CellShape.Quadrilateral, 9), 2);
        using var system = Steady.System(Problem(space, TimesSquare[name], nodal));
        double[] x = [.. space.Nodes.Select(p => p.X)], y = [.. space.Nodes.Select(p => p.Y)];
        var (reaction, product) = (new double[x.Length], new double[x.Length]);
        system.AddReaction(3, 2, x, reaction);
        system.Linearise(3, y);
        system.Linearise(3, x);
        system.AddJacobian(1, y, product);

        Assert.Equal(nodal ? ReactionForm.Nodal : ReactionForm.Load, system.Reaction);
        Assert.Equal(2 * 3.0 / 4, reaction.Zip(x, (a, b) => a * b).Sum(), 1e-12);
        Assert.Equal(1, product.Zip(x, (a, b) => a * b).Sum(), 1e-8);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AReactionSeesItsPoint(bool nodal)
    {
        var space = new LagrangeSpace(Mesh.UnitSquare(40), 2);
        using var system = Steady.System(Problem(space, Reaction.From((p, t, u) => p.Y * u), nodal));
        var load = new double[system.Size];
        system.AddReaction(0, 1, [.. space.Nodes.Select(p => p.Y)], load);

        Assert.Equal(1.0 / 3, load.Sum(), 1e-12);
    }

    [Fact]
    public void TheSlopeIsEstimatedAtTheEdgeOfTheDomainOfTheFunction()
    {
        var slopes = new double[2];
        Reaction.From(u => u is >= 0 and <= 1 ? u * u + u : double.NaN).Slopes(0, [], [0, 1], 1, slopes);

        Assert.Equal(1, slopes[0], 1e-5);
        Assert.Equal(3, slopes[1], 1e-5);
    }

    [Fact]
    public void ResultsDoNotDependOnTheThreads()
    {
        var problem = Problem(
            new(TestMeshes.Scrambled(CellShape.Triangle, 40), 2), Reaction.From(Math.Exp), nodal: false);
        Assert.Equal(Loads(Team.Serial), Loads(Team.All));

        double[] Loads(Team team)
        {
            using var system = Steady.System(problem, team);
            var load = Steady.Load(system);
            system.AddReaction(0, 1, system.Initial, load);
            system.AddStiffness(1, system.Initial, load);
            return load;
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheTermsOfAStepAllocateNothing(bool nodal)
    {
        using var system = Steady.System(Problem(new(Mesh.UnitSquare(20), 2), TimesSquare["of all"], nodal));
        var (u, load) = (system.Initial, new double[system.Size]);
        Step();
        var before = GC.GetAllocatedBytesForCurrentThread();
        Step();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

        void Step()
        {
            system.Constrain(1, u);
            system.AddSource(1, 1, load);
            system.AddReaction(1, 1, u, load);
            system.ClearFixed(load);
        }
    }

    private static Subdiffusion Problem(LagrangeSpace space, Reaction reaction, bool nodal) => new(space, 0.5)
    {
        Initial = p => Math.Sin(p.X + 2 * p.Y),
        Reaction = reaction,
        ReactionQuadrature = nodal ? Quadrature.AtNodes : null,
        Source = Source.From((p, t) => t * p.X),
        Boundary = [BoundaryCondition.Neumann((p, t) => t), BoundaryCondition.Dirichlet((p, t) => t).On("left")],
    };

    private sealed class Square : CompiledReaction
    {
        protected override void Evaluate(double t, ReadOnlySpan<double> u, Span<double> f) =>
            u.ToArray().Select(v => t * v * v).ToArray().CopyTo(f);

        protected override void Differentiate(double t, ReadOnlySpan<double> u, Span<double> f) =>
            u.ToArray().Select(v => 2 * t * v).ToArray().CopyTo(f);
    }
}
