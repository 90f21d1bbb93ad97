using System.ComponentModel;
using SchemeGen.Numerics;
using SchemeGen.Stepping;

namespace SchemeGen.CompilerServices;

/// <summary>
/// The base of generated convolution schemes, which replace D^alpha u at t_n by tau^-alpha sum omega_(n-j) v^j with
/// v = u - u(0). The members also take a negative alpha, for which nothing has been checked at compile time.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class ConvolutionScheme : Scheme
{
    /// <summary>For generated code.</summary>
    protected ConvolutionScheme()
    {
    }

    /// <summary>Which terms the generated loop adds beside the memory and the source.</summary>
    protected virtual SchemeTraits Traits => SchemeTraits.None;

    /// <summary>Whether the scheme is known to be stable at any step and to damp stiff modes.</summary>
    internal bool IsStable => Has(SchemeTraits.Stable | SchemeTraits.PiecewiseLinear);

    /// <inheritdoc/>
    public sealed override double[] Weights(double alpha, int count)
    {
        RequireServed(alpha);
        var weights = new double[Require.AtLeast(count, 0)];
        if (count > 0)
        {
            FillWeights(alpha, weights);
        }

        return weights;
    }

    /// <summary>Whether the declaration has a trait.</summary>
    internal bool Has(SchemeTraits trait) => (Traits & trait) != 0;

    /// <inheritdoc cref="FillSteppingWeights"/>
    internal void SteppingWeights(double alpha, Span<double> w) => FillSteppingWeights(alpha, w);

    /// <summary>The first Taylor coefficients of the averaging; at least one.</summary>
    internal double[] Averaging(double alpha, int count)
    {
        var b = new double[count];
        FillAveraging(alpha, b);
        return b;
    }

    /// <inheritdoc cref="ExpandSymbol"/>
    internal SymbolBranch[] Branches(double alpha, int terms) => IfFinite(ExpandSymbol(alpha, terms));

    /// <inheritdoc cref="ExpandUnaveragedSymbol"/>
    internal SymbolBranch[] UnaveragedBranches(double alpha, int terms) =>
        IfFinite(ExpandUnaveragedSymbol(alpha, terms));

    /// <inheritdoc cref="CorrectionExponents"/>
    internal double[] Exponents(double alpha) => CorrectionExponents(alpha);

    /// <inheritdoc cref="CreateStartingSolver"/>
    internal StartingSolver StartingSolverFor(ReadOnlySpan<double> sigma) => CreateStartingSolver(sigma);

    /// <summary>Runs the stepping loop on a stepper.</summary>
    internal void Drive(IStepper stepper) => Advance(ref stepper);

    /// <inheritdoc/>
    internal sealed override void Execute(Run run)
    {
        if (IsStable && !run.Options.IsExplicitOn(run.System))
        {
            TakeSteps(run);
        }
        else
        {
            TakeWatchedSteps(run);
        }
    }

    private void TakeSteps(Run run)
    {
        if (!run.Grid.IsUniform)
        {
            var graded = Has(SchemeTraits.PiecewiseLinear)
                ? new PiecewiseLinearStepper(run)
                : throw new ArgumentException(
                    $"{Name} needs a uniform grid. L1 and the DG schemes, Dg0 to Dg3, take any grid.");
            using var memory = graded;
            graded.Resume();
            Advance(ref graded);
            return;
        }

        using var terms = new StepTerms(this, run);
        if (run.System.AsScalar is { } reaction && run.Options.Linearisation == Linearisation.Implicit)
        {
            var stepper = new ScalarStepper(run, terms, reaction);
            Advance(ref stepper);
        }
        else
        {
            var stepper = new VectorStepper(run, terms);
            Advance(ref stepper);
        }
    }

    /// <summary>Writes omega_0, omega_1, ... into a span that is not empty.</summary>
    /// <param name="alpha">The order of the derivative.</param>
    /// <param name="w">The weights.</param>
    protected abstract void FillWeights(double alpha, Span<double> w);

    /// <summary>
    /// Writes the Taylor coefficients of omega(z) / b(z), where b is the averaging of the right-hand side. Steps are
    /// taken with these, which moves the averaging into the memory. Without averaging they are the weights.
    /// </summary>
    /// <param name="alpha">The order of the derivative.</param>
    /// <param name="w">The coefficients; not empty.</param>
    protected virtual void FillSteppingWeights(double alpha, Span<double> w) => FillWeights(alpha, w);

    /// <summary>Writes the Taylor coefficients of the averaging b(z), which is 1 unless declared.</summary>
    /// <param name="alpha">The order of the derivative.</param>
    /// <param name="b">The coefficients; not empty.</param>
    protected virtual void FillAveraging(double alpha, Span<double> b)
    {
        b.Clear();
        b[0] = 1;
    }

    /// <summary>
    /// Expands omega(z) / b(z) about z = 1, and about z = -1 if it is singular there. The expansions give the weights
    /// at large n, the compressed history and the starting weights at large n. The runtime checks them against
    /// <see cref="FillSteppingWeights"/>, and uses exact methods if they disagree or there are none.
    /// </summary>
    /// <param name="alpha">The order of the derivative.</param>
    /// <param name="terms">The number of coefficients wanted in each branch, at most 40.</param>
    protected abstract SymbolBranch[] ExpandSymbol(double alpha, int terms);

    /// <summary>Expands omega(z) alone in the same way, for <see cref="SchemeTraits.AveragingMayVanish"/>.</summary>
    /// <param name="alpha">The order of the derivative.</param>
    /// <param name="terms">The number of coefficients wanted in each branch, at most 40.</param>
    protected virtual SymbolBranch[] ExpandUnaveragedSymbol(double alpha, int terms) => [];

    /// <summary>The declared correction exponents, in the declared order.</summary>
    /// <param name="alpha">The order of the derivative.</param>
    protected virtual double[] CorrectionExponents(double alpha) => [];

    /// <summary>The solver unrolled for this many exponents, from 1 to the number declared.</summary>
    /// <param name="sigma">The exponents in use: distinct and positive.</param>
    protected virtual StartingSolver CreateStartingSolver(ReadOnlySpan<double> sigma) =>
        throw new InvalidOperationException($"{Name} declares no correction exponents.");

    /// <summary>
    /// The stepping loop. A run that resumes from a checkpoint enters it at a later step than the first.
    /// </summary>
    /// <typeparam name="TStepper">The kind of system; the loop is compiled anew for each.</typeparam>
    /// <param name="step">The run.</param>
    protected abstract void Advance<TStepper>(ref TStepper step)
        where TStepper : IStepper;

    // Where two branches meet in a logarithm, as those of weights in closed form may at a whole alpha, there are none.
    private static SymbolBranch[] IfFinite(SymbolBranch[] branches) =>
        Array.TrueForAll(branches, branch => Array.TrueForAll(branch.Coefficients, double.IsFinite)) ? branches : [];

    private void TakeWatchedSteps(Run run)
    {
        var stability = new StabilityWatch(
            this, run.System, run.Grid, run.Options, run.Statistics, run.Tempering, run.OnStep is not null, run.Warn);
        run.Watch(stability);
        try
        {
            TakeSteps(run);
        }
        catch (ConvergenceException failure)
        {
            if (stability.Explain(failure) is { } explained)
            {
                throw explained;
            }

            throw;
        }
    }
}
