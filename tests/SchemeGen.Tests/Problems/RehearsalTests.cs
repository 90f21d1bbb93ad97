using SchemeGen.Fem;
using SchemeGen.Numerics;
using SchemeGen.Problems;
using SchemeGen.Schemes;
using SchemeGen.Stepping;
using static SchemeGen.Tests.Stepping.Refinement;

namespace SchemeGen.Tests.Problems;

public partial class RehearsalTests
{
    [Theory]
    [InlineData(0.01), InlineData(0.5), InlineData(1), InlineData(1.5), InlineData(1.99), InlineData(2)]
    public void ASchemeThatTakesARunTakesItsRehearsal(double alpha)
    {
        var relaxation = new FractionalOde(alpha, 1.0, (_, u) => -u) { InitialRate = alpha > 1 ? [0.0] : null };
        Scheme[] schemes = [.. Catalogue.Values, new Dg0(), new Dg3(), new SmallOrders(), new Unstable()];
        var serving = schemes
            .Where(scheme => Record.Exception(() => scheme.Solve(relaxation, TimeGrid.Uniform(0.1, 8))) is null);

        Assert.True(serving.Count() > 10);
        Assert.All(serving, scheme => Rehearsal.Hold(scheme, alpha));
    }

    [Fact]
    public void ASchemeNeedServeOnlyTheCallersOrder() => Rehearsal.Hold(new SmallOrders(), 0.2);

    [Theory]
    [InlineData(false), InlineData(true)]
    public void AFaultIsThrownByTheRunThatBeganTheRehearsal(bool afterLastStep)
    {
        var fault = new ConvergenceException("A planted fault.");
        using var due = new ManualResetEventSlim(!afterLastStep);
        var problem = new Rehearsed(() =>
        {
            due.Wait();
            throw fault;
        });

        var error = Assert.Throws<InvalidOperationException>(
            () => new Fbdf1().Solve(problem, TimeGrid.Uniform(1, 8), onStep: Release));
        Assert.Same(fault, error.InnerException);
        Assert.Equal(8, new Fbdf1().Solve(new Rehearsed(() => { }), TimeGrid.Uniform(1, 8)).Statistics.Steps);

        bool Release(Step<Field> step)
        {
            if (step.Index == 8)
            {
                due.Set();
            }

            return true;
        }
    }

    [GeneratingFunction("(1 - z)^alpha"), Parameter("alpha", Max = 0.25)]
    internal sealed partial class SmallOrders;

    [GeneratingFunction("(1 - z)^alpha * ((1 + z)/2)^3")]
    internal sealed partial class Unstable;

    private sealed class Rehearsed(Action work) : Problem<Field>
    {
        private readonly Subdiffusion heat = new(new LagrangeSpace(Mesh.UnitSquare(4), 1), 0.5) { Initial = p => p.X };

        internal override Semidiscrete<Field> Discretise(double start, LinearSolver solver, Team team) =>
            heat.Discretise(start, solver, team);

        internal override void Rehearse(Scheme scheme, Team team) => Rehearsal.Begin(work, team);
    }
}
